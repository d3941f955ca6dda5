//! Unnamed temporary files, which vanish however the process ends.

use std::{
    fs::File,
    io::{self, Read, Seek, SeekFrom, Write},
    path::{Path, PathBuf},
};

use bytemuck::Pod;

use crate::{
    error::{Error, Result},
    text::printable,
};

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

    pub fn append<T: Pod>(&mut self, items: &[T]) -> Result<()> {
        let bytes: &[u8] = bytemuck::cast_slice(items);
        let written = self
            .file
            .seek(SeekFrom::End(0))
            .and_then(|_| self.file.write_all(bytes));
        self.len += bytes.len() as u64;
        written.map_err(|error| blame(&self.folder, error))
    }

    /// Fills `items` from the file, starting at its item number `first`.
    pub fn read<T: Pod>(&mut self, first: u64, items: &mut [T]) -> Result<()> {
        let place = SeekFrom::Start(first * size_of::<T>() as u64);
        let read = self
            .file
            .seek(place)
            .and_then(|_| self.file.read_exact(bytemuck::cast_slice_mut(items)));
        read.map_err(|error| blame(&self.folder, error))
    }

    /// Shows the whole file to `visit`, a piece at a time.
    pub fn replay<T: Pod>(&mut self, mut visit: impl FnMut(&[T]) -> Result<()>) -> Result<()> {
        let len = self.len / size_of::<T>() as u64;
        let mut buffer = vec![T::zeroed(); (1 << 19) / size_of::<T>()];
        for first in (0..len).step_by(buffer.len()) {
            buffer.truncate((len - first).min(buffer.len() as u64) as usize);
            self.read(first, &mut buffer)?;
            visit(&buffer)?;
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
