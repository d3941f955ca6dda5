//! Closes the holes, one [slice](super::slice) after another.

use super::{
    Holes,
    color_file::ColorFile,
    missing::UsedAt,
    slice::{HoleChoice, Slice},
    slice_choice::{Choice, most_missing_last},
    slice_solver::SliceSolver,
    whole_chain,
};
use crate::{
    color::engine::{
        Hole,
        chain::{Chains, guaranteed_colors},
        table::Table,
    },
    context::Stage,
    csr::Graph,
    error::Result,
    support::{hints::return_freed_memory, random::Random},
};

/// At effort 1, this many slices may be spent on having no more colors than the lower bound,
const SLICES_PER_EFFORT: u64 = 96;
/// and this many on each wider palette of a multigraph.
const SLICES_PER_WIDER_PALETTE: u64 = 12;
/// A palette is given up after this many slices in a row that close nothing.
const MAX_IDLE_SLICES: u64 = 6;
/// Only so many slices gather, since later ones must be sure to make progress.
const MAX_GATHERING_SLICES: u64 = 96;
/// A Kempe chain's two colors, and a third.
const MIN_WIDTH: u32 = 3;
/// Finding a missing color would take too long in a wider table.
const MAX_WIDTH: u32 = 1 << 16;
/// The holes of a slice may take 1/16 of the memory.
const SIDE_PARTS: u64 = 16;
/// A path can run through all vertices. Before that, the same room holds those of a gathering.
const PATH_BYTES_PER_VERTEX: u64 = 4;
/// The meeting step runs only if, beside its own memory, the table still has room for 5 colors.
const MEETING_BYTES_PER_VERTEX: u64 = 8;
const MIN_MEETING_WIDTH: u64 = 5;
/// A hole that meets others has a record, a walker and a claim on two colors.
const BYTES_PER_MOVED_HOLE: u64 = 64;
/// Watching the ends of the sample is cheap while it has one hole for this many vertices, or is
/// small.
const VERTICES_PER_SAMPLED_HOLE: usize = 32;
const SMALL_SAMPLE: usize = 256;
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
    solver: SliceSolver,
    max_sample_size: usize,
    random: &'r mut Random,
    /// The work so far: the steps in all slices, and every edge for each slice that was loaded.
    pub steps: u64,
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
        let sample_room = side_room / 2;
        let place_bytes = size_of::<u32>() as u64 * palette;
        let beside = side_room + sample_room + PATH_BYTES_PER_VERTEX * info.vertices + place_bytes;
        let mut table_room = room.saturating_sub(beside);
        let color_bytes = Table::bytes_of_slots(info.vertices);
        let meeting_bytes = MEETING_BYTES_PER_VERTEX * info.vertices + side_room;
        let can_meet = table_room >= meeting_bytes + MIN_MEETING_WIDTH * color_bytes;
        if can_meet {
            table_room -= meeting_bytes;
        }
        let direct_width = table_room / color_bytes;
        let for_edges = table_room.saturating_sub(SHORT_BYTES_PER_VERTEX * info.vertices);
        let short_edges = (for_edges / SHORT_BYTES_PER_EDGE).min(info.edges);
        let short_width = short_edges * palette / info.edges;

        let cheap_sample = SMALL_SAMPLE.max(info.vertices as usize / VERTICES_PER_SAMPLED_HOLE);
        let max_sample_size = cheap_sample.min(UsedAt::capacity(graph, sample_room) / 2);
        holes.sample.truncate(max_sample_size);
        let used = UsedAt::read(file, ends_of(&holes.sample))?;
        Ok(Self {
            file,
            graph,
            holes_at_first: holes.count,
            holes,
            used,
            table_room,
            side_room,
            direct_width: direct_width.clamp(MIN_WIDTH.into(), MAX_WIDTH.into()) as u32,
            short_width: short_width.min(MAX_WIDTH.into()) as u32,
            solver: SliceSolver {
                can_meet,
                max_moved: Holes::MAX_SAMPLE_SIZE.max((side_room / BYTES_PER_MOVED_HOLE) as usize),
                has_odd_cycle: false,
            },
            max_sample_size,
            random,
            steps: 0,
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

    /// Closes all holes with the colors that Vizing and Shannon guarantee, and returns their
    /// number.
    pub fn close_all(&mut self) -> Result<u32> {
        let palette = guaranteed_colors(&self.graph.info);
        while self.holes.count > 0 {
            let closed = self.work_on_slice(palette, true, false)?;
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

    /// Whether this many `slices` close all holes. While the graph may be bipartite there is no
    /// limit, as then each slice that does not gather closes some.
    fn try_palette(&mut self, palette: u32, is_widened: bool, slices: u64) -> Result<bool> {
        let mut spent = 0;
        let mut idle = 0;
        while self.holes.count > 0 {
            if self.solver.has_odd_cycle && (spent >= slices || idle >= MAX_IDLE_SLICES) {
                return Ok(false);
            }
            // With a color to spare, nearly every end misses that one already.
            let may_gather = !is_widened && spent < MAX_GATHERING_SLICES;
            let closed = self.work_on_slice(palette, is_widened, may_gather)?;
            spent += 1;
            idle = if closed == 0 { idle + 1 } else { 0 };
        }
        Ok(true)
    }

    /// Returns by how many the holes have become fewer.
    fn work_on_slice(&mut self, palette: u32, is_widened: bool, may_gather: bool) -> Result<u64> {
        let context = self.file.context;
        let done = self.holes_at_first.saturating_sub(self.holes.count);
        context.report(Stage::Repair, done, Some(self.holes_at_first));
        return_freed_memory();
        let (slice, mut table) = self.next_slice(palette, is_widened)?;
        let mut holes = slice.load(self.file, &mut table)?;
        let loaded = holes.len() as u64;
        let mut chains = Chains::new(table, context)?;
        self.solver.run(
            &self.graph.info,
            &mut chains,
            &mut holes,
            may_gather,
            self.random,
        )?;
        let left = holes.len() as u64;
        self.holes.count = self.holes.count - loaded + left;
        self.steps += chains.steps + self.graph.info.edges;

        self.random.shuffle(&mut holes, context)?;
        holes.truncate(self.max_sample_size);
        self.holes.sample.clear();
        self.holes.add_to_sample(&holes);
        self.used = slice.store(self.file, &chains.table, ends_of(&self.holes.sample))?;
        Ok(loaded.saturating_sub(left))
    }

    /// The widest slice that fits, and an empty table for it.
    fn next_slice(&mut self, palette: u32, is_widened: bool) -> Result<(Slice, Table)> {
        let max_holes = self.side_room / size_of::<Hole>() as u64;
        let holes = HoleChoice {
            stride: self
                .holes
                .count
                .div_ceil(max_holes.max(Holes::MAX_SAMPLE_SIZE as u64)),
            salt: self.random.bits(),
        };
        let widest = self.direct_width.max(self.short_width).min(palette);
        let context = self.file.context;
        let mut choice = Choice::new(palette, widest)?;
        if is_widened {
            // The newest color is missing nearly everywhere.
            choice.add(palette - 1);
        }
        let mut colors = choice.complete(&self.holes.sample, &self.used, self.random, context)?;
        let used = std::mem::take(&mut self.used);
        let slice_of = |colors: &[u32]| {
            let colors = most_missing_last(colors, ends_of(&self.holes.sample), &used);
            Slice::new(self.graph, colors, holes)
        };
        while colors.len() > self.direct_width as usize {
            let slice = slice_of(&colors)?;
            let degrees = slice.degrees(self.file)?;
            if let Some(table) =
                Table::for_degrees(degrees, slice.width(), self.table_room, context)?
            {
                return Ok((slice, table));
            }
            // These classes are larger than most.
            self.short_width = slice.width() / 2;
            colors.truncate(self.short_width.max(self.direct_width) as usize);
        }
        let slice = slice_of(&colors)?;
        let table = Table::direct(self.graph.info.vertices as usize, slice.width())?;
        Ok((slice, table))
    }
}

fn ends_of(holes: &[Hole]) -> impl Iterator<Item = u32> {
    holes.iter().flat_map(|&(u, v)| [u, v])
}
