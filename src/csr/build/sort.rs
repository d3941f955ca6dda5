//! Sorting edges and labels.

use std::{ops::Range, slice};

use crate::{
    context::{Context, Stage},
    error::Result,
    support::{memory, parallel, sort},
};

const BUCKET_BITS: u32 = 10;
const BUCKETS: usize = 1 << BUCKET_BITS;
/// Fewer edges than this are not worth dealing into buckets.
const MIN_RADIX_EDGES: usize = 1 << 14;
/// The bytes of a text that are compared at once, as one integer.
const KEY_BYTES: usize = 8;
/// Fewer texts than this are not worth making keys for.
const MIN_KEYED_TEXTS: usize = 8;

/// Sorts packed edges: one radix pass into buckets that fit the cache, then each bucket on its own.
pub fn sort_edges(edges: &mut Vec<u64>, vertices: u32, context: &Context) -> Result<()> {
    if edges.len() < MIN_RADIX_EDGES {
        edges.sort_unstable();
        return Ok(());
    }
    if sort::is_sorted(edges, context)? {
        return Ok(());
    }
    let total = edges.len();
    let threads = context.threads_for(total);
    let sizes = deal_into_buckets(edges, vertices, context)?;
    let mut jobs = Vec::new();
    let mut start = 0;
    for bucket in parallel::split(edges, sizes) {
        let end = start + bucket.len();
        jobs.push((start, bucket));
        start = end;
    }
    parallel::try_map(threads, jobs, |(start, bucket)| {
        context.advance(Stage::Build, start, total);
        sort::by_key(bucket, |&edge| edge, context)
    })?;
    Ok(())
}

/// Groups the edges by the top bits of their lower end. Returns the size of each group.
fn deal_into_buckets(edges: &mut Vec<u64>, vertices: u32, context: &Context) -> Result<Vec<usize>> {
    let vertex_bits = u32::BITS - vertices.leading_zeros();
    let shift = u32::BITS + vertex_bits.saturating_sub(BUCKET_BITS);
    let bucket_of = |edge: u64| (edge >> shift) as usize % BUCKETS;
    let threads = context.threads_for(edges.len());
    let parts: Vec<&[u64]> = edges.chunks(edges.len().div_ceil(threads)).collect();
    let counts = parallel::try_map(threads, &parts, |part| {
        let mut counts = vec![0_usize; BUCKETS];
        for places in context.steps(0..part.len()) {
            for &edge in &part[places?] {
                counts[bucket_of(edge)] += 1;
            }
        }
        Ok(counts)
    })?;

    // Each part gets a stretch of every bucket to itself.
    let mut dealt = memory::zeroed::<u64>(edges.len())?;
    let mut rest = dealt.as_mut_slice();
    let mut sizes = vec![0; BUCKETS];
    let mut stretches: Vec<Vec<slice::IterMut<'_, u64>>> = Vec::new();
    stretches.resize_with(parts.len(), Vec::new);
    for (bucket, size) in sizes.iter_mut().enumerate() {
        for (stretches, counts) in stretches.iter_mut().zip(&counts) {
            let (stretch, later) = rest.split_at_mut(counts[bucket]);
            stretches.push(stretch.iter_mut());
            rest = later;
            *size += counts[bucket];
        }
    }
    let jobs = parts.into_iter().zip(stretches);
    parallel::try_map(threads, jobs, |(part, mut stretches)| {
        for places in context.steps(0..part.len()) {
            for &edge in &part[places?] {
                let slot = stretches[bucket_of(edge)].next();
                *slot.expect("every edge was counted") = edge;
            }
        }
        Ok(())
    })?;
    *edges = dealt;
    Ok(sizes)
}

/// Texts that agree in their first `depth` bytes, by their places in the sorted order.
struct Ties {
    places: Range<usize>,
    depth: usize,
}

/// A text by its index, with some of its bytes.
struct Keyed {
    key: u64,
    index: u32,
}

/// Sorts texts bytewise, and the number that goes with each. It compares a few bytes at a time as
/// integers, to stay out of the texts' memory. No text holds a NUL.
pub fn sort_texts(texts: &mut Vec<(&str, u32)>, context: &Context) -> Result<()> {
    let text = |item: &Keyed| texts[item.index as usize].0.as_bytes();
    let mut order = memory::with_capacity(texts.len())?;
    order.extend((0..texts.len() as u32).map(|index| Keyed { key: 0, index }));
    let mut unsorted = vec![Ties {
        places: 0..order.len(),
        depth: 0,
    }];
    while let Some(Ties { places, depth }) = unsorted.pop() {
        context.check()?;
        let group = &mut order[places.clone()];
        let have_ended = || group.iter().all(|item| text(item).len() <= depth);
        if group.len() < MIN_KEYED_TEXTS || have_ended() {
            group.sort_unstable_by_key(text);
            continue;
        }
        for (step, item) in group.iter_mut().enumerate() {
            context.check_at(step)?;
            item.key = key_at(text(item), depth);
        }
        sort::by_key(group, |item| item.key, context)?;
        let mut start = places.start;
        for equal in group.chunk_by(|a, b| a.key == b.key) {
            let places = start..start + equal.len();
            start = places.end;
            if equal.len() > 1 {
                let depth = depth + KEY_BYTES;
                memory::push(&mut unsorted, Ties { places, depth })?;
            }
        }
    }
    let mut sorted = memory::with_capacity(texts.len())?;
    for places in context.steps(0..order.len()) {
        sorted.extend(order[places?].iter().map(|item| texts[item.index as usize]));
    }
    *texts = sorted;
    Ok(())
}

/// The bytes of `text` from `depth` on, padded with zeros, as a number that sorts as they do.
fn key_at(text: &[u8], depth: usize) -> u64 {
    let mut key = [0; KEY_BYTES];
    for (slot, &byte) in key.iter_mut().zip(text.iter().skip(depth)) {
        *slot = byte;
    }
    u64::from_be_bytes(key)
}
