//! Closes the holes, one [slice](super::slice) after another.
//!
//! A hole can be closed only in a slice that has a missing color of each of its ends. So a slice is
//! chosen to suit a sample of the holes, and closes its share of the others by luck.

use foldhash::HashMap;

use super::{
    Holes,
    file::ColorFile,
    missing::{Bits, UsedAt},
    slice::{HoleChoice, Slice},
    whole_chain,
};
use crate::{
    color::{
        algorithms::fewest::search::search,
        engine::{
            Hole,
            chain::{Chains, guaranteed_colors},
            kempe::{flip_shorter_side, random_line},
            path::Path,
            table::Table,
        },
    },
    context::Stage,
    csr::Graph,
    error::Result,
    support::random::Random,
};

/// At effort 1, so many slices may be spent on having no more colors than the lower bound,
const SLICES_PER_EFFORT: u64 = 96;
/// and so many on each wider palette of a multigraph.
const SLICES_PER_WIDER_PALETTE: u64 = 12;
/// A palette is given up after so many slices in a row that close nothing.
const MOST_IDLE_SLICES: u64 = 6;
/// A line's two colors, and a third.
const NARROWEST: u32 = 3;
/// Finding a missing color would take too long in a wider table.
const WIDEST: u32 = 1 << 16;
/// Paths shorter than this are flipped before any others.
const SHORT_PATH: usize = 4;
/// The search in a slice may take a step for each so many edges of the graph, and some more.
const EDGES_PER_SEARCH_STEP: u64 = 4;
const LEAST_SEARCH_STEPS: u64 = 1 << 12;
/// The holes of a slice, and the colors at the sample's ends, each take one of so many parts of the room.
const SIDE_PARTS: u64 = 16;
/// A path can run through all vertices.
const PATH_BYTES_PER_VERTEX: u64 = 4;
/// About what a table with short rows takes.
const SHORT_BYTES_PER_VERTEX: u64 = 17;
const SHORT_BYTES_PER_EDGE: u64 = 24;

pub struct Repair<'r, 'a> {
    file: &'r mut ColorFile<'a>,
    graph: &'a Graph,
    holes: Holes,
    holes_at_first: u64,
    /// The colors at the ends of the sample.
    used: UsedAt,
    /// The bytes for a table, and for each smaller thing beside it.
    table_room: u64,
    side_room: u64,
    /// The most colors in a table of direct rows, and in one of short rows.
    direct_width: u32,
    short_width: u32,
    /// Whether a hole's line has been a cycle, which shows that the graph is not bipartite.
    has_odd_cycle: bool,
    random: &'r mut Random,
}

impl<'r, 'a> Repair<'r, 'a> {
    pub fn new(
        file: &'r mut ColorFile<'a>,
        mut holes: Holes,
        room: u64,
        random: &'r mut Random,
    ) -> Result<Self> {
        let graph = file.graph;
        let info = &graph.info;
        let palette = u64::from(guaranteed_colors(info));
        let side_room = room / SIDE_PARTS;
        let place_bytes = size_of::<u32>() as u64 * palette;
        let beside = 2 * side_room + PATH_BYTES_PER_VERTEX * info.vertices + place_bytes;
        let table_room = room.saturating_sub(beside);
        let direct_width = table_room / Table::bytes_of_slots(info.vertices);
        let for_edges = table_room.saturating_sub(SHORT_BYTES_PER_VERTEX * info.vertices);
        let short_edges = (for_edges / SHORT_BYTES_PER_EDGE).min(info.edges);
        let short_width = short_edges * palette / info.edges;

        holes
            .sample
            .truncate(UsedAt::capacity(graph, side_room) / 2);
        let used = UsedAt::read(file, ends_of(&holes.sample))?;
        Ok(Self {
            file,
            graph,
            holes_at_first: holes.count,
            holes,
            used,
            table_room,
            side_room,
            direct_width: direct_width.clamp(NARROWEST.into(), WIDEST.into()) as u32,
            short_width: short_width.min(WIDEST.into()) as u32,
            has_odd_cycle: false,
            random,
        })
    }

    /// Closes all holes, starting with `fewest` colors. Returns the palette that it took.
    pub fn close_with_few_colors(&mut self, fewest: u32, effort: u32) -> Result<u32> {
        let guaranteed = guaranteed_colors(&self.graph.info);
        let mut palette = fewest;
        let mut slices = SLICES_PER_EFFORT * u64::from(effort);
        while palette < guaranteed {
            if self.try_palette(palette, palette > fewest, slices)? {
                return Ok(palette);
            }
            // A color takes at most half as many edges as there are vertices.
            let sure_shortage = self.holes.count / (self.graph.info.vertices / 2);
            let step = sure_shortage.max(u64::from(palette - fewest) / 2).max(1);
            palette = (u64::from(palette) + step).min(guaranteed.into()) as u32;
            slices = SLICES_PER_WIDER_PALETTE;
        }
        self.close_all()
    }

    /// Closes all holes with the colors that Vizing and Shannon guarantee, and returns their number.
    pub fn close_all(&mut self) -> Result<u32> {
        let palette = guaranteed_colors(&self.graph.info);
        while self.holes.count > 0 {
            let closed = self.work_on_slice(palette, true)?;
            if closed == 0
                && let Some(hole) = self.holes.sample.pop()
            {
                whole_chain::fill(self.file, hole, self.side_room)?;
                self.holes.count -= 1;
                self.used = UsedAt::read(self.file, ends_of(&self.holes.sample))?;
            }
        }
        Ok(palette)
    }

    /// Whether so many `slices` close all holes. While the graph may be bipartite there is no
    /// limit, as then each slice closes some.
    fn try_palette(&mut self, palette: u32, is_widened: bool, slices: u64) -> Result<bool> {
        let mut spent = 0;
        let mut idle = 0;
        while self.holes.count > 0 {
            if self.has_odd_cycle && (spent >= slices || idle >= MOST_IDLE_SLICES) {
                return Ok(false);
            }
            let closed = self.work_on_slice(palette, is_widened)?;
            spent += 1;
            idle = if closed == 0 { idle + 1 } else { 0 };
        }
        Ok(true)
    }

    /// Returns how many holes it closed.
    fn work_on_slice(&mut self, palette: u32, is_widened: bool) -> Result<u64> {
        let context = self.file.context;
        let done = self.holes_at_first - self.holes.count;
        context.report(Stage::Repair, done, Some(self.holes_at_first));
        let (slice, mut table) = self.next_slice(palette, is_widened)?;
        let mut holes = slice.load(self.file, &mut table)?;
        let loaded = holes.len();
        let mut chains = Chains::new(table, context)?;
        self.close_in_table(&mut chains, &mut holes)?;
        let closed = (loaded - holes.len()) as u64;
        self.holes.count -= closed;

        self.random.shuffle(&mut holes, context)?;
        holes.truncate(UsedAt::capacity(self.graph, self.side_room) / 2);
        self.holes.sample.clear();
        self.holes.add_to_sample(&holes);
        self.used = slice.store(self.file, &chains.table, ends_of(&self.holes.sample))?;
        Ok(closed)
    }

    /// The widest slice that fits, and an empty table for it.
    fn next_slice(&mut self, palette: u32, is_widened: bool) -> Result<(Slice, Table)> {
        let most_holes = self.side_room / size_of::<Hole>() as u64;
        let holes = HoleChoice {
            stride: self
                .holes
                .count
                .div_ceil(most_holes.max(Holes::LARGEST_SAMPLE as u64)),
            salt: self.random.bits(),
        };
        let widest = self.direct_width.max(self.short_width).min(palette);
        let mut colors = self.choose_colors(palette, is_widened, widest)?;
        self.used = UsedAt::default();
        while colors.len() > self.direct_width as usize {
            let slice = Slice::new(self.graph, colors.clone(), holes)?;
            let degrees = slice.degrees(self.file)?;
            let context = self.file.context;
            if let Some(table) =
                Table::for_degrees(degrees, slice.width(), self.table_room, context)?
            {
                return Ok((slice, table));
            }
            // These classes are larger than most.
            self.short_width = slice.width() / 2;
            colors.truncate(self.short_width.max(self.direct_width) as usize);
        }
        let slice = Slice::new(self.graph, colors, holes)?;
        let table = Table::direct(self.graph.info.vertices as usize, slice.width())?;
        Ok((slice, table))
    }

    /// So many colors, the most wanted first.
    fn choose_colors(&mut self, palette: u32, is_widened: bool, width: u32) -> Result<Vec<u32>> {
        let mut is_chosen = Bits::new(guaranteed_colors(&self.graph.info))?;
        let mut colors = Vec::new();
        if is_widened {
            // The newest color is missing nearly everywhere.
            is_chosen.insert(palette - 1);
            colors.push(palette - 1);
        }
        // First each end gets one color. Then each gets another, as it may have more holes.
        for is_first_round in [true, false] {
            for used in ends_of(&self.holes.sample).filter_map(|end| self.used.get(end)) {
                let is_served = is_first_round && is_chosen.exceeds(used);
                if is_served || colors.len() == width as usize {
                    continue;
                }
                let from = self.random.color(palette);
                let missing = |from| used.first_outside(&is_chosen, from, palette);
                if let Some(color) = missing(from).or_else(|| missing(0)) {
                    is_chosen.insert(color);
                    colors.push(color);
                }
            }
        }
        let from = self.random.color(palette);
        let others = (from..palette).chain(0..from);
        let wanted = width as usize - colors.len();
        colors.extend(
            others
                .filter(|&color| !is_chosen.contains(color))
                .take(wanted),
        );
        Ok(colors)
    }

    /// Closes what it can of the `holes`, in ever costlier ways. It may move the others.
    fn close_in_table(&mut self, chains: &mut Chains<'_>, holes: &mut Vec<Hole>) -> Result<()> {
        chains.fill_each(holes, |chains, hole| {
            Ok(has_line(&chains.table, hole) && chains.fill_quickly(hole, SHORT_PATH)?)
        })?;
        let mut scratch = Path::default();
        chains.fill_each(holes, |chains, hole| {
            if !has_line(&chains.table, hole) {
                return Ok(false);
            }
            let colors = random_line(&chains.table, hole, self.random);
            let is_closed = flip_shorter_side(chains, hole, colors, &mut scratch)?;
            self.has_odd_cycle |= !is_closed;
            Ok(is_closed)
        })?;
        drop(scratch);

        let mut stuck = take_searchable(chains, holes)?;
        let steps = LEAST_SEARCH_STEPS + self.graph.info.edges / EDGES_PER_SEARCH_STEP;
        search(chains, &mut stuck, steps, self.random)?;
        holes.append(&mut stuck);
        Ok(())
    }
}

fn ends_of(holes: &[Hole]) -> impl Iterator<Item = u32> {
    holes.iter().flat_map(|&(u, v)| [u, v])
}

/// Whether both ends of a hole miss a color of the slice.
#[inline]
fn has_line(table: &Table, (u, v): Hole) -> bool {
    table.missing(u, 0).is_some() && table.missing(v, 0).is_some()
}

/// Takes out some holes that each have a missing color of their own at both ends, as the search needs.
fn take_searchable(chains: &mut Chains<'_>, holes: &mut Vec<Hole>) -> Result<Vec<Hole>> {
    let mut taken = Vec::new();
    // At each end of those, the lowest color that none of them has claimed.
    let mut unclaimed: HashMap<u32, u32> = HashMap::default();
    chains.fill_each(holes, |chains, (u, v)| {
        let claim = |end| {
            chains
                .table
                .missing(end, *unclaimed.get(&end).unwrap_or(&0))
        };
        if taken.len() < Holes::LARGEST_SAMPLE
            && let Some(at_u) = claim(u)
            && let Some(at_v) = claim(v)
        {
            unclaimed.extend([(u, at_u + 1), (v, at_v + 1)]);
            taken.push((u, v));
            return Ok(true);
        }
        Ok(false)
    })?;
    Ok(taken)
}
