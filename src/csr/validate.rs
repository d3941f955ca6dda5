//! Checks the structure of a graph from a file, so that no later stage has to distrust it.

use std::ops::Range;

use super::{
    Graph, GraphInfo, Labels, MAX_LABEL_BYTES, fingerprint::VertexHashes, header::damaged,
    labels::Store, pack, tally::Tally,
};
use crate::{
    context::Context,
    error::Result,
    support::{
        parallel,
        random::{mix, secret},
    },
};

const VERTICES_AT_A_TIME: usize = 1 << 10;

pub fn validate(graph: &Graph, context: &Context) -> Result<()> {
    let offsets = graph.offsets();
    let neighbors = graph.neighbor_array();
    if !are_offsets_into(offsets, neighbors.len()) {
        return Err(damaged(
            "its offsets do not ascend from 0 to the number of neighbors",
        ));
    }
    if !labels_are_sound(&graph.labels) {
        return Err(damaged(
            "its labels are malformed, repeated or out of order",
        ));
    }
    let (hashes, key) = (VertexHashes::new(&graph.labels, context)?, secret());
    let shares = parallel::chunks(
        offsets.len() - 1,
        VERTICES_AT_A_TIME.max(offsets.len() / 256),
    );
    let parts = parallel::map(context.threads_for(neighbors.len()), shares, |share| {
        check_rows(graph, share, &hashes, key)
    });
    let (mut tally, mut imbalance) = (Tally::default(), 0_u64);
    for part in parts {
        let (part, part_imbalance) = part?;
        tally.merge(&part);
        imbalance = imbalance.wrapping_add(part_imbalance);
    }
    if imbalance != 0 {
        return Err(damaged("an arc lacks its reverse"));
    }
    let GraphInfo {
        self_loops,
        duplicates,
        multigraph,
        ..
    } = graph.info;
    let actual = GraphInfo {
        self_loops,
        duplicates,
        ..tally.info(&graph.labels, multigraph)?
    };
    if actual != graph.info || (actual.max_multiplicity > 1 && !multigraph) {
        return Err(damaged("its header does not describe its edges"));
    }
    Ok(())
}

/// Returns the rows' figures and their imbalance: a sum to which each arc adds a hash and its reverse
/// takes it away. That needs no random access, and no file can aim for zero without the secret key.
fn check_rows(
    graph: &Graph,
    vertices: Range<usize>,
    hashes: &VertexHashes,
    key: u64,
) -> Result<(Tally, u64)> {
    let offsets = graph.offsets();
    let neighbors = graph.neighbor_array();
    let [first_space, second_space] = graph.labels.spaces();
    let arc_hash = |low: u32, high: u32| mix(mix(pack(low, high) ^ key).wrapping_add(key));
    let (mut tally, mut imbalance) = (Tally::default(), 0_u64);
    for index in vertices {
        let (u, row) = (
            index as u32,
            &neighbors[offsets[index] as usize..offsets[index + 1] as usize],
        );
        let allowed = if graph.labels.rows.is_some_and(|rows| u < rows) {
            &second_space
        } else {
            &first_space
        };
        let (lower, upper) = row.split_at(row.partition_point(|&v| v < u));
        let in_range = [row.first(), row.last()]
            .into_iter()
            .flatten()
            .all(|v| allowed.contains(v));
        if !row.is_sorted() || !in_range || upper.first() == Some(&u) {
            return Err(damaged(format_args!(
                "the neighbors in row {u} are out of order, out of range or a loop"
            )));
        }
        tally.add_degree(row.len() as u64);
        imbalance = lower
            .iter()
            .fold(imbalance, |sum, &v| sum.wrapping_sub(arc_hash(v, u)));
        for &v in upper {
            imbalance = imbalance.wrapping_add(arc_hash(u, v));
            tally.admit(pack(u, v), true);
            tally.fingerprint = tally.fingerprint.wrapping_add(hashes.of_edge(u, v));
        }
    }
    Ok((tally, imbalance))
}

fn are_offsets_into(offsets: &[u64], len: usize) -> bool {
    offsets.first() == Some(&0) && offsets.last() == Some(&(len as u64)) && offsets.is_sorted()
}

fn labels_are_sound(labels: &Labels) -> bool {
    let well_formed = match &labels.store {
        Store::Range(firsts) => {
            let mut spaces = firsts.iter().zip(labels.spaces());
            return spaces.all(|(first, space)| {
                first
                    .checked_add(space.len().saturating_sub(1) as u64)
                    .is_some()
            });
        }
        Store::Numbers(_) => true,
        Store::Text { offsets, bytes } => {
            // Decoding Latin-1 can make a label of the longest size three times as long.
            let is_label = |text: &[u8]| {
                (1..=3 * MAX_LABEL_BYTES).contains(&text.len())
                    && !text.contains(&0)
                    && str::from_utf8(text).is_ok()
            };
            are_offsets_into(offsets, bytes.len())
                && offsets
                    .windows(2)
                    .all(|ends| is_label(&bytes[ends[0] as usize..ends[1] as usize]))
        }
    };
    well_formed
        && labels
            .spaces()
            .into_iter()
            .all(|space| space.map(|v| labels.get(v)).is_sorted_by(|a, b| a < b))
}
