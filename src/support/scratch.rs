//! Unnamed temporary files, which vanish however the process ends.

use std::{
    fs::File,
    io::{self, Read, Seek, SeekFrom, Write},
    path::{Path, PathBuf},
};

use bytemuck::Pod;

use super::memory;
use crate::{
    error::{Error, Result},
    text::printable,
};

const PIECE_BYTES: usize = 1 << 19;

/// A temporary file whose errors name its folder, so that a full disk is not blamed on the input.
pub struct Scratch {
    file: File,
    folder: PathBuf,
    len: u64,
}

impl Scratch {
    pub fn new(folder: &Path) -> Result<Self> {
        let file = tempfile::tempfile_in(folder).map_err(|error| blame(folder, error))?;
        Ok(Self {
            file,
            folder: folder.to_owned(),
            len: 0,
        })
    }

    /// The length in bytes.
    pub fn len(&self) -> u64 {
        self.len
    }

    /// The length in items.
    pub fn count<T>(&self) -> u64 {
        self.len / size_of::<T>() as u64
    }

    pub fn append<T: Pod>(&mut self, items: &[T]) -> Result<()> {
        let bytes: &[u8] = bytemuck::cast_slice(items);
        let blame = |error| blame(&self.folder, error);
        self.file.seek(SeekFrom::End(0)).map_err(blame)?;
        self.file.write_all(bytes).map_err(blame)?;
        self.len += bytes.len() as u64;
        Ok(())
    }

    /// Replaces the file's items from number `first` on.
    pub fn overwrite<T: Pod>(&mut self, first: u64, items: &[T]) -> Result<()> {
        let place = SeekFrom::Start(first * size_of::<T>() as u64);
        let bytes = bytemuck::cast_slice(items);
        let blame = |error| blame(&self.folder, error);
        self.file.seek(place).map_err(blame)?;
        self.file.write_all(bytes).map_err(blame)
    }

    /// Fills `items` from the file, starting at its item number `first`.
    pub fn read<T: Pod>(&mut self, first: u64, items: &mut [T]) -> Result<()> {
        let place = SeekFrom::Start(first * size_of::<T>() as u64);
        let bytes = bytemuck::cast_slice_mut(items);
        let blame = |error| blame(&self.folder, error);
        self.file.seek(place).map_err(blame)?;
        self.file.read_exact(bytes).map_err(blame)
    }

    /// Shows the whole file to `visit`, a piece at a time.
    pub fn replay<T: Pod>(&mut self, mut visit: impl FnMut(&[T]) -> Result<()>) -> Result<()> {
        let count = self.count::<T>();
        let mut piece = memory::zeroed::<T>(PIECE_BYTES / size_of::<T>())?;
        for first in (0..count).step_by(piece.len()) {
            let left = count - first;
            if left < piece.len() as u64 {
                piece.truncate(left as usize);
            }
            self.read(first, &mut piece)?;
            visit(&piece)?;
        }
        Ok(())
    }

    pub fn into_file(self) -> File {
        self.file
    }
}

fn blame(folder: &Path, error: io::Error) -> Error {
    let folder = printable(&folder.display().to_string());
    Error::Io {
        name: Some(format!("a temporary file in {folder} (see ⟨temp_dir⟩)")),
        source: error,
    }
}
