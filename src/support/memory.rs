//! Large allocations, which fail with an error instead of ending the process.

use std::sync::atomic::{AtomicUsize, Ordering};

use bytemuck::Zeroable;

use super::{available::available_memory, hints::use_huge_pages};
use crate::error::{Error, Result};

/// A need below this is not worth asking the system about.
const TRIVIAL_BYTES: u64 = 8 << 20;
/// The smallest page that systems use.
const PAGE_BYTES: usize = 4096;

/// The command's allocator counts the refusals of the system, and [`refused`] takes off those that
/// become errors. Any that is left ends in an abort.
pub static UNHANDLED_REFUSALS: AtomicUsize = AtomicUsize::new(0);

/// Refuses work that cannot fit in `limit`, or in the memory that the system has left.
pub fn require(purpose: &str, needed: u64, limit: Option<u64>) -> Result<()> {
    let system = if needed > TRIVIAL_BYTES {
        available_memory()
    } else {
        None
    };
    match limit.into_iter().chain(system).min() {
        Some(available) if needed > available => Err(Error::Memory {
            purpose: purpose.to_owned(),
            needed,
            available: Some(available),
        }),
        _ => Ok(()),
    }
}

/// A vector of zeros, whose pages cost nothing until they are touched.
pub fn zeroed<T: Zeroable>(len: usize) -> Result<Vec<T>> {
    let mut vector = bytemuck::try_zeroed_vec(len).map_err(|()| refused::<T>(len))?;
    use_huge_pages(&mut vector);
    Ok(vector)
}

pub fn with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    let mut vector = Vec::new();
    reserve(&mut vector, capacity)?;
    Ok(vector)
}

pub fn filled<T: Clone>(value: T, len: usize) -> Result<Vec<T>> {
    let mut vector = with_capacity(len)?;
    vector.resize(len, value);
    Ok(vector)
}

/// Makes room for `extra` more items, growing by at least half.
#[inline]
pub fn reserve<T>(vector: &mut Vec<T>, extra: usize) -> Result<()> {
    if vector.capacity() - vector.len() < extra {
        let extra = extra.max(vector.len() / 2);
        vector
            .try_reserve_exact(extra)
            .map_err(|_| refused::<T>(vector.len().saturating_add(extra)))?;
        use_huge_pages(vector);
    }
    Ok(())
}

#[inline]
pub fn push<T>(vector: &mut Vec<T>, item: T) -> Result<()> {
    reserve(vector, 1)?;
    vector.push(item);
    Ok(())
}

pub fn resize<T: Clone>(vector: &mut Vec<T>, len: usize, value: T) -> Result<()> {
    reserve(vector, len.saturating_sub(vector.len()))?;
    vector.resize(len, value);
    Ok(())
}

pub fn append<T: Copy>(vector: &mut Vec<T>, items: &[T]) -> Result<()> {
    reserve(vector, items.len())?;
    vector.extend_from_slice(items);
    Ok(())
}

/// Has the system back `zeros` with memory now.
/// Clearing fresh pages is slow, and this lets another thread do it.
pub fn touch(zeros: &mut [u32]) {
    for zero in zeros.iter_mut().step_by(PAGE_BYTES / size_of::<u32>()) {
        *std::hint::black_box(zero) = 0;
    }
}

/// The error for `len` items that the system would not give.
pub fn refused<T>(len: usize) -> Error {
    // At zero, nobody is counting.
    let _ = UNHANDLED_REFUSALS.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |count| {
        count.checked_sub(1)
    });
    let needed = (len as u64).saturating_mul(size_of::<T>() as u64);
    Error::Memory {
        purpose: "one array for this graph".to_owned(),
        needed,
        available: None,
    }
}
