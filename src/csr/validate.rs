//! Checks the structure of a graph from a file, so that no later stage has to distrust it.

use std::ops::Range;

use super::{
    fingerprint::VertexHashes,
    graph::Graph,
    header::damaged,
    labels::{Labels, Store},
    limits::MAX_LABEL_BYTES,
    pair::pack,
    section::Section,
    tally::Tally,
};
use crate::{
    context::Context,
    error::Result,
    support::{parallel, random::secret},
};

/// Decoding Latin-1 can make a label of the longest size three times as long.
const MAX_STORED_LABEL_LEN: usize = 3 * MAX_LABEL_BYTES;

pub fn validate(graph: &Graph, context: &Context) -> Result<()> {
    let arcs = graph.neighbor_array().len();
    if !are_offsets_into(&graph.offsets, arcs, context)? {
        return Err(damaged(
            "its offsets do not ascend from 0 to the number of neighbors",
        ));
    }
    if !labels_are_sound(&graph.labels, context)? {
        return Err(damaged(
            "its labels are malformed, repeated or out of order",
        ));
    }
    let hashes = VertexHashes::new(&graph.labels, context)?;
    let key = [(); 4].map(|()| secret());
    let jobs = graph.window_rows(graph.all_vertices());
    let parts = parallel::try_map(graph.readers(context), jobs, |rows| {
        let vertices = rows.start as usize..rows.end as usize;
        let part = check_rows(graph, vertices, &hashes, key, context);
        graph.release(rows);
        part
    })?;
    let mut tally = Tally::default();
    let mut imbalance = 0_u64;
    for (part, part_imbalance) in parts {
        tally.merge(&part);
        imbalance = imbalance.wrapping_add(part_imbalance);
    }
    if imbalance != 0 {
        return Err(damaged("an arc lacks its reverse"));
    }
    check_figures(graph, &tally)
}

fn check_figures(graph: &Graph, tally: &Tally) -> Result<()> {
    let multigraph = graph.info.multigraph;
    // A tally past the limits contradicts the header too, which is within them.
    let Ok(mut actual) = tally.info(&graph.labels, multigraph) else {
        return Err(damaged("its header does not describe its edges"));
    };
    // What was dropped from the original input cannot be recounted.
    actual.self_loops = graph.info.self_loops;
    actual.duplicates = graph.info.duplicates;
    if actual != graph.info || (actual.max_multiplicity > 1 && !multigraph) {
        return Err(damaged("its header does not describe its edges"));
    }
    Ok(())
}

/// Returns the rows' figures and their imbalance: a sum to which each arc adds a hash and its
/// reverse takes it away. That needs no random access, and no file can aim for zero without the
/// secret key.
fn check_rows(
    graph: &Graph,
    vertices: Range<usize>,
    hashes: &VertexHashes,
    key: [u64; 4],
    context: &Context,
) -> Result<(Tally, u64)> {
    let offsets = graph.offsets();
    let neighbors = graph.neighbor_array();
    let [first_space, second_space] = graph.labels.spaces();
    let arc_hash =
        |low: u32, high: u32| fold(fold(pack(low, high) ^ key[0], key[1]) ^ key[2], key[3]);
    let mut tally = Tally::default();
    let mut imbalance = 0_u64;
    for index in vertices {
        context.check()?;
        let u = index as u32;
        let row = &neighbors[offsets[index] as usize..offsets[index + 1] as usize];
        let (lower, upper) = row.split_at(row.partition_point(|&v| v < u));
        let is_in_first_of_two = graph.labels.rows.is_some_and(|rows| u < rows);
        let allowed = if is_in_first_of_two {
            &second_space
        } else {
            &first_space
        };
        let is_allowed = |v: &u32| allowed.contains(v);
        let is_in_range = row.first().is_none_or(is_allowed) && row.last().is_none_or(is_allowed);
        let has_loop = upper.first() == Some(&u);
        if !row.is_sorted() || !is_in_range || has_loop {
            return Err(damaged(format_args!(
                "the neighbors in row {u} are out of order, out of range or a loop"
            )));
        }
        hashes.prefetch(upper.iter().copied());
        tally.add_degree(row.len() as u64);
        for &v in lower {
            imbalance = imbalance.wrapping_sub(arc_hash(v, u));
        }
        for &v in upper {
            imbalance = imbalance.wrapping_add(arc_hash(u, v));
            tally.admit(pack(u, v), true);
            tally.fingerprint = tally.fingerprint.wrapping_add(hashes.of_edge(u, v));
        }
    }
    Ok((tally, imbalance))
}

/// The two halves of a product, one laid over the other: a round of hashing in one multiplication.
#[inline]
fn fold(one: u64, other: u64) -> u64 {
    let product = u128::from(one) * u128::from(other);
    product as u64 ^ (product >> u64::BITS) as u64
}

fn are_offsets_into(offsets: &Section<u64>, len: usize, context: &Context) -> Result<bool> {
    let mut are_sound = offsets.first() == Some(&0);
    let mut last = 0;
    offsets.paged().for_each_piece(context, |_, piece| {
        are_sound &= last <= piece[0] && piece.is_sorted();
        last = piece[piece.len() - 1];
        Ok(())
    })?;
    Ok(are_sound && last == len as u64)
}

fn labels_are_sound(labels: &Labels, context: &Context) -> Result<bool> {
    match &labels.store {
        Store::Range(firsts) => {
            let fits = |(first, space): (&u64, Range<u32>)| {
                let last_step = space.len().saturating_sub(1) as u64;
                first.checked_add(last_step).is_some()
            };
            Ok(firsts.iter().zip(labels.spaces()).all(fits))
        }
        Store::Numbers(_) => labels_ascend(labels, context),
        Store::Text { offsets, bytes } => {
            Ok(texts_are_labels(offsets, bytes, context)? && labels_ascend(labels, context)?)
        }
    }
}

fn texts_are_labels(offsets: &Section<u64>, bytes: &[u8], context: &Context) -> Result<bool> {
    if !are_offsets_into(offsets, bytes.len(), context)? {
        return Ok(false);
    }
    for ends in offsets.windows(2) {
        context.check()?;
        let text = &bytes[ends[0] as usize..ends[1] as usize];
        let has_label_length = (1..=MAX_STORED_LABEL_LEN).contains(&text.len());
        if !has_label_length || text.contains(&0) || str::from_utf8(text).is_err() {
            return Ok(false);
        }
    }
    Ok(true)
}

fn labels_ascend(labels: &Labels, context: &Context) -> Result<bool> {
    for space in labels.spaces() {
        let mut previous = None;
        for v in space {
            context.check_at(v as usize)?;
            let label = Some(labels.get(v));
            if label <= previous {
                return Ok(false);
            }
            previous = label;
        }
    }
    Ok(true)
}
