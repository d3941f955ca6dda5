//! A Vizing chain on the file itself, for a hole whose fan has more colors than any slice.
//!
//! The fan needs only the colors at the pivot and at its leaves, and the path needs only two
//! classes. That is a few passes for one hole, so this is the last resort.

use foldhash::{HashMap, HashSet};

use super::{
    color_file::{ColorFile, Page},
    missing::UsedAt,
    slice::{HoleChoice, Slice},
};
use crate::{
    color::engine::{
        Hole, UNCOLORED,
        chain::{UNLIMITED, guaranteed_colors},
        path::Path,
        table::Table,
    },
    error::Result,
    support::{memory, sort},
};

/// An edge at the pivot.
#[derive(Clone, Copy)]
struct PivotEdge {
    color: u32,
    vertex: u32,
}

#[derive(Clone, Copy)]
struct Leaf {
    edge: PivotEdge,
    /// The number of the leaf that offered this edge's color.
    parent: usize,
}

/// The leaf numbered `last` misses α. So does the pivot, or else the `earlier` leaf.
struct FanEnd {
    last: usize,
    alpha: u32,
    earlier: Option<usize>,
}

/// Colors a hole with one of the [guaranteed colors](guaranteed_colors).
/// The colors at the fan's leaves may take `room` bytes.
pub fn fill(file: &mut ColorFile<'_>, (pivot, first): Hole, room: u64) -> Result<()> {
    let pivot_edges = read_pivot_edges(file, pivot)?;
    let edge = PivotEdge {
        color: UNCOLORED,
        vertex: first,
    };
    let mut leaves = vec![Leaf { edge, parent: 0 }];
    let end = grow_fan(file, &pivot_edges, &mut leaves, room)?;
    let mut last = end.last;
    let mut color = end.alpha;
    if let Some(earlier) = end.earlier {
        // The pivot's edges are sorted, so the first gap in their colors is missing at the pivot.
        let beta = (0..)
            .zip(&pivot_edges)
            .take_while(|(color, edge)| edge.color == *color);
        color = beta.count() as u32;
        let starts = [earlier, last].map(|leaf| leaves[leaf].edge.vertex);
        if flip_one_path(file, pivot, starts, [color, end.alpha])? == starts[0] {
            last = earlier;
        }
    }

    // Each edge from the last to the hole takes the color that the one before has given up.
    let mut new_colors = HashMap::default();
    while last != 0 {
        let leaf = leaves[last];
        new_colors.insert(leaf.edge.color, color);
        color = leaf.edge.color;
        last = leaf.parent;
    }
    shift(file, (pivot, first), color, &new_colors)
}

/// The colored edges at the pivot, by ascending color.
fn read_pivot_edges(file: &mut ColorFile<'_>, pivot: u32) -> Result<Vec<PivotEdge>> {
    let graph = file.graph;
    let mut pivot_edges = Vec::new();
    let find = |page: &mut Page, found: &mut Vec<PivotEdge>| {
        found.clear();
        page.for_each_batch(graph, |lower, upper, colors| {
            for ((&u, &v), &color) in lower.iter().zip(upper).zip(colors) {
                if (u == pivot || v == pivot) && color != UNCOLORED {
                    let vertex = if u == pivot { v } else { u };
                    found.push(PivotEdge { color, vertex });
                }
            }
        });
        false
    };
    file.pass(find, |found| memory::append(&mut pivot_edges, found))?;
    sort::by_key(&mut pivot_edges, |edge| edge.color, file.context)?;
    Ok(pivot_edges)
}

/// Lets each vertex of the fan offer all colors that it misses, until one is missing at the pivot
/// or has been offered before.
fn grow_fan(
    file: &mut ColorFile<'_>,
    pivot_edges: &[PivotEdge],
    leaves: &mut Vec<Leaf>,
    room: u64,
) -> Result<FanEnd> {
    let palette = guaranteed_colors(&file.graph.info);
    let capacity = UsedAt::capacity(file.graph, room);
    let mut offerers = HashMap::default();
    let mut asked = HashSet::default();
    let mut used = UsedAt::default();
    let mut last = 0;
    // By the theorems of Vizing and Shannon, the fan ends before it runs out of leaves.
    loop {
        let vertex = leaves[last].edge.vertex;
        if !asked.insert(vertex) {
            last += 1;
            continue;
        }
        if !used.has(vertex) {
            let coming = leaves[last..].iter().take(capacity);
            used = UsedAt::read(file, coming.map(|leaf| leaf.edge.vertex))?;
        }
        for alpha in used.at(vertex).absent(0..palette) {
            file.context.check_at(alpha as usize)?;
            let earlier = offerers.insert(alpha, last);
            match pivot_edges.binary_search_by_key(&alpha, |edge| edge.color) {
                Ok(index) if earlier.is_none() => leaves.push(Leaf {
                    edge: pivot_edges[index],
                    parent: last,
                }),
                _ => {
                    return Ok(FanEnd {
                        last,
                        alpha,
                        earlier,
                    });
                }
            }
        }
        last += 1;
    }
}

/// Both `starts` miss α, and the pivot misses β. Flips the βα-path from the first of them whose
/// path does not end at the pivot, and returns that vertex, which then misses β.
fn flip_one_path(
    file: &mut ColorFile<'_>,
    pivot: u32,
    starts: [u32; 2],
    beta_and_alpha: [u32; 2],
) -> Result<u32> {
    const PLACES: [u32; 2] = [0, 1];
    let context = file.context;
    let slice = Slice::new(file.graph, beta_and_alpha.to_vec(), HoleChoice::NONE)?;
    let mut table = Table::direct(file.graph.info.vertices as usize, slice.width())?;
    slice.load(file, &mut table)?;
    let mut path = Path::default();
    let mut start = starts[0];
    path.walk(&table, start, PLACES, UNLIMITED, context)?;
    if path.end() == pivot {
        start = starts[1];
        path.walk(&table, start, PLACES, UNLIMITED, context)?;
    }
    path.flip(&mut table, context)?;
    slice.store(file, &table, std::iter::empty())?;
    Ok(start)
}

/// Gives the pivot's edges their `new_colors`, which go by their old ones, and the hole its own.
fn shift(
    file: &mut ColorFile<'_>,
    (pivot, first): Hole,
    hole_color: u32,
    new_colors: &HashMap<u32, u32>,
) -> Result<()> {
    let graph = file.graph;
    let adjacency = graph.adjacency();
    let recolor = |page: &mut Page, (): &mut ()| {
        let mut is_changed = false;
        let mut is_hole_open = true;
        for u in page.window.vertices.clone() {
            for (&v, color) in adjacency
                .upper_neighbors(u)
                .iter()
                .zip(page.row_mut(graph, u))
            {
                if u != pivot && v != pivot {
                    continue;
                }
                if *color == UNCOLORED && is_hole_open && (u == first || v == first) {
                    *color = hole_color;
                    is_hole_open = false;
                } else if let Some(&new_color) = new_colors.get(color) {
                    *color = new_color;
                }
                is_changed = true;
            }
        }
        is_changed
    };
    file.pass(recolor, |()| Ok(()))
}
