//! Sorting edges and labels.

use crate::{
    context::{Context, Stage},
    error::Result,
    support::{memory, parallel},
};

const BUCKET_BITS: u32 = 10;

/// Sorts packed edges: one radix pass into buckets that fit the cache, then each bucket on its own.
pub fn sort_edges(edges: &mut Vec<u64>, vertices: u32, context: &Context) -> Result<()> {
    if edges.len() < 1 << 14 {
        edges.sort_unstable();
        return Ok(());
    }
    let threads = context.threads_for(edges.len());
    let shift = 32 + (u32::BITS - vertices.leading_zeros()).saturating_sub(BUCKET_BITS);
    let bucket_of = |edge: u64| (edge >> shift) as usize % (1 << BUCKET_BITS);
    let shares = || edges.chunks(edges.len().div_ceil(threads));
    let counts = parallel::map(threads, shares(), |share| {
        let mut counts = vec![0_usize; 1 << BUCKET_BITS];
        share.iter().for_each(|&edge| counts[bucket_of(edge)] += 1);
        counts
    });
    let sizes = |bucket: usize| counts.iter().map(move |counts| counts[bucket]);

    let mut sorted = memory::zeroed::<u64>(edges.len())?;
    let mut outlets: Vec<Vec<_>> = counts.iter().map(|_| Vec::new()).collect();
    for (index, piece) in parallel::split(&mut sorted, (0..1 << BUCKET_BITS).flat_map(sizes))
        .into_iter()
        .enumerate()
    {
        outlets[index % counts.len()].push(piece.iter_mut());
    }
    parallel::map(threads, shares().zip(outlets), |(share, mut outlets)| {
        for &edge in share {
            *outlets[bucket_of(edge)]
                .next()
                .expect("every edge was counted") = edge;
        }
    });
    *edges = sorted;

    let total = edges.len();
    let buckets = parallel::split(
        edges,
        (0..1 << BUCKET_BITS).map(|bucket| sizes(bucket).sum()),
    );
    let mut done = 0;
    let buckets = buckets.into_iter().inspect(|bucket| {
        context.advance(Stage::Build, done, total);
        done += bucket.len();
    });
    parallel::map(threads, buckets, <[u64]>::sort_unstable);
    Ok(())
}

/// Sorts texts bytewise, comparing eight bytes at a time as integers to stay out of the texts' memory.
pub fn sort_texts(texts: &mut Vec<(&str, u32)>) {
    let mut keyed: Vec<(u64, u32)> = (0..texts.len() as u32).map(|place| (0, place)).collect();
    let text = |place: u32| texts[place as usize].0.as_bytes();
    let mut unsorted = vec![(0..keyed.len(), 0)];
    while let Some((range, depth)) = unsorted.pop() {
        let group = &mut keyed[range.clone()];
        if group.len() < 8 || group.iter().all(|&(_, place)| text(place).len() <= depth) {
            group.sort_unstable_by_key(|&(_, place)| text(place));
            continue;
        }
        for (key, place) in group.iter_mut() {
            let bytes = text(*place)
                .iter()
                .skip(depth)
                .chain(std::iter::repeat(&0))
                .take(8);
            *key = bytes.fold(0, |key, &byte| key << 8 | u64::from(byte));
        }
        group.sort_unstable_by_key(|&(key, _)| key);
        let mut start = range.start;
        for ties in group.chunk_by(|a, b| a.0 == b.0) {
            if ties.len() > 1 {
                unsorted.push((start..start + ties.len(), depth + 8));
            }
            start += ties.len();
        }
    }
    *texts = keyed
        .iter()
        .map(|&(_, place)| texts[place as usize])
        .collect();
}
