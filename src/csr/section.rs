//! An array that is either owned or a view of a mapped file.

use std::{fs::File, io, ops::Deref, ops::Range, sync::Arc};

use bytemuck::Pod;
use memmap2::Mmap;

pub enum Section<T> {
    Owned(Vec<T>),
    /// A byte range whose alignment and length were checked by [`Section::view`].
    Mapped(Arc<Mmap>, Range<usize>),
}

impl<T: Pod> Section<T> {
    /// `None` unless the range lies in the map and holds whole, aligned items.
    pub fn view(map: &Arc<Mmap>, bytes: Range<usize>) -> Option<Self> {
        bytemuck::try_cast_slice::<u8, T>(map.get(bytes.clone())?).ok()?;
        Some(Self::Mapped(Arc::clone(map), bytes))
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

/// Maps a whole file for reading.
#[allow(unsafe_code)]
pub fn map(file: &File) -> io::Result<Mmap> {
    // SAFETY: the map is sound as long as nobody changes or shortens the file under it. This crate
    // never does, since it replaces files by rename; `read_graph` asks the same of other programs.
    unsafe { Mmap::map(file) }
}
