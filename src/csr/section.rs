//! An array that is either owned or a view of a map.

use std::{
    fmt,
    fs::File,
    io,
    ops::{Deref, Range},
    sync::Arc,
};

use bytemuck::Pod;
use memmap2::Mmap;

/// Touching one byte of a file can map the whole aligned block of this size around it,
#[cfg(unix)]
const MAX_BLOCK: usize = 2 << 20;
/// and so much on either side.
#[cfg(unix)]
const FAULT_AROUND: usize = 64 << 10;

/// Read-only memory: a file, or a private copy of one.
pub struct Map {
    bytes: Mmap,
    /// Whether it is a file, whose pages are given back to the system after use.
    is_paged: bool,
}

impl Map {
    /// Maps a whole file for reading.
    #[allow(unsafe_code)]
    pub fn of_file(file: &File, is_paged: bool) -> io::Result<Self> {
        // SAFETY: the map is sound as long as nobody changes or shortens the file under it. This crate
        // never does, since it replaces files by rename; `read_graph` asks the same of other
        // programs.
        let bytes = unsafe { Mmap::map(file) }?;
        Ok(Self { bytes, is_paged })
    }

    pub fn of_copy(bytes: Mmap) -> Self {
        Self {
            bytes,
            is_paged: false,
        }
    }

    /// Takes the pages that reading these bytes has brought in out of this process's memory.
    /// They come back when they are read again.
    #[allow(unsafe_code)]
    pub fn release(&self, bytes: Range<usize>) {
        if !self.is_paged || bytes.is_empty() {
            return;
        }
        #[cfg(unix)]
        {
            let start = bytes.start.saturating_sub(FAULT_AROUND) / MAX_BLOCK * MAX_BLOCK;
            let end = (bytes.end + FAULT_AROUND).next_multiple_of(MAX_BLOCK);
            let len = end.min(self.len()).saturating_sub(start);
            let advice = memmap2::UncheckedAdvice::DontNeed;
            // SAFETY: a paged map is a shared, read-only map of a file, so a dropped page comes back
            // with the same contents. The range lies within the map.
            let _ = unsafe { self.bytes.unchecked_advise_range(advice, start, len) };
        }
    }
}

impl Deref for Map {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.bytes
    }
}

pub enum Section<T> {
    Owned(Vec<T>),
    /// A byte range whose alignment and length were checked by [`Section::view`].
    Mapped(Arc<Map>, Range<usize>),
}

impl<T: Pod> Section<T> {
    /// `None` unless the range lies in the map and holds whole, aligned items.
    pub fn view(map: &Arc<Map>, bytes: Range<usize>) -> Option<Self> {
        bytemuck::try_cast_slice::<u8, T>(map.get(bytes.clone())?).ok()?;
        Some(Self::Mapped(Arc::clone(map), bytes))
    }

    /// [Releases](Map::release) the pages of these items.
    pub fn release(&self, items: Range<usize>) {
        if let Self::Mapped(map, bytes) = self {
            let place = |item: usize| bytes.start + item * size_of::<T>();
            map.release(place(items.start)..place(items.end));
        }
    }

    /// The bytes that stay in memory.
    pub fn held_bytes(&self) -> u64 {
        match self {
            Self::Mapped(map, _) if map.is_paged => 0,
            _ => size_of_val::<[T]>(self) as u64,
        }
    }
}

impl<T: Pod> Deref for Section<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match self {
            Self::Owned(items) => items,
            Self::Mapped(map, bytes) => bytemuck::cast_slice(&map[bytes.clone()]),
        }
    }
}

impl<T: Pod> fmt::Debug for Section<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Section of {} items", self.len())
    }
}
