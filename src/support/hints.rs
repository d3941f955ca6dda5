//! Advice to the processor and the kernel. It changes speed, never results.
#![allow(unsafe_code)]

/// An array up to this size stays in the cache, so that prefetching from it only costs time.
pub const CACHED_BYTES: usize = 1 << 20;
#[cfg(target_os = "linux")]
const HUGE_PAGE_BYTES: usize = 2 << 20;

/// Starts loading `slice[index]` into the cache. An index out of range is harmless.
#[inline(always)]
pub fn prefetch<T>(slice: &[T], index: usize) {
    let address = slice.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has SSE, and a prefetch never faults, whatever the address.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

/// The same for a line that is needed much later. It stops short of the innermost cache, which
/// lets more loads from memory be under way at once.
#[inline(always)]
pub fn prefetch_early<T>(slice: &[T], index: usize) {
    let address = slice.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: as in `prefetch`.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T2, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T2>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

/// Asks for huge pages behind a large vector: fewer page faults, and far fewer TLB misses.
pub fn use_huge_pages<T>(vector: &mut Vec<T>) {
    let bytes = vector.capacity() * size_of::<T>();
    #[cfg(target_os = "linux")]
    if bytes >= 2 * HUGE_PAGE_BYTES {
        // Covering the allocator's whole mapping keeps it in one piece, so it can grow in place.
        let start = vector.as_mut_ptr().cast::<std::ffi::c_void>();
        let lead = start.addr() % rustix::param::page_size();
        // SAFETY: this advice changes how pages are backed, never their contents or protection.
        let _ = unsafe {
            rustix::mm::madvise(
                start.wrapping_byte_sub(lead),
                lead + bytes,
                rustix::mm::Advice::LinuxHugepage,
            )
        };
    }
    #[cfg(not(target_os = "linux"))]
    let _ = bytes;
}

/// Has the allocator give freed memory back. glibc keeps tens of megabytes for later, which would
/// count against the budget of the next stage.
pub fn return_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        // SAFETY: this is glibc's signature, and the call is sound at any time, on any thread.
        unsafe extern "C" {
            safe fn malloc_trim(pad: usize) -> std::ffi::c_int;
        }
        malloc_trim(0);
    }
}
