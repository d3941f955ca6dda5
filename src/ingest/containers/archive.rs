//! Zip archives: workbooks, SciPy's sparse matrices, and plain archives with a data file.

use std::io::{self, BufReader, Read};

use flate2::{CrcReader, read::DeflateDecoder};
use zip::{CompressionMethod, ZipArchive};

use super::{
    Content, Opening, Typed,
    guard::{damaged, guarded},
    workbook,
};
use crate::{
    context::Context,
    error::{Error, InputFault, Result},
    format::Format,
    ingest::{
        bytes::{seekable::Seekable, stream::Stream},
        formats::pick::pick_by_name,
    },
    text::quoted,
};

pub const MAGIC: &[u8] = b"PK\x03\x04";
const KIND: &str = "zip archive";
/// What archivers and file managers add, and how the names of files for people start.
const CLUTTER: [&str; 3] = ["__macosx", "thumbs.db", "desktop.ini"];
const PROSE: [&str; 5] = ["readme", "license", "licence", "copying", "citation"];

#[derive(Clone)]
pub struct Archive {
    pub file: Seekable,
    pub members: Vec<Member>,
}

#[derive(Clone)]
pub struct Member {
    pub name: String,
    pub len: u64,
    start: u64,
    packed_len: u64,
    checksum: u32,
    /// `None` if it is encrypted.
    method: Option<CompressionMethod>,
}

pub fn open(file: Seekable, opening: &mut Opening<'_>) -> Result<Content> {
    let archive = Archive::list(file)?;
    if let Some(format) = workbook::format_of(&archive)? {
        let transcript = workbook::transcribe(&archive, format, opening)?;
        return Ok(Content::Sheet(format, transcript));
    }
    if archive.find("format.npy").is_some() && archive.find("shape.npy").is_some() {
        return Ok(Content::Typed(Format::Npz, Typed::Sparse(archive)));
    }
    let member = archive.data_file(opening)?;
    Ok(Content::Member {
        name: member.name.clone(),
        stream: archive.unpack(member, opening.context)?,
    })
}

impl Archive {
    fn list(file: Seekable) -> Result<Self> {
        let mut members = Vec::new();
        guarded(KIND, || -> zip::result::ZipResult<()> {
            let mut archive = ZipArchive::new(BufReader::new(file.at(0)))?;
            for index in 0..archive.len() {
                let entry = archive.by_index_raw(index)?;
                if entry.is_dir() {
                    continue;
                }
                members.push(Member {
                    name: entry.name()?.into_owned(),
                    len: entry.size(),
                    start: entry.data_start().unwrap_or_default(),
                    packed_len: entry.compressed_size(),
                    checksum: entry.crc32(),
                    method: (!entry.encrypted()).then(|| entry.compression()),
                });
            }
            Ok(())
        })?;
        Ok(Self { file, members })
    }

    pub fn find(&self, name: &str) -> Option<&Member> {
        self.members.iter().find(|member| member.name == name)
    }

    fn data_file(&self, opening: &mut Opening<'_>) -> Result<&Member> {
        let mut files: Vec<&Member> = self.members.iter().collect();
        files.retain(|member| !member.is_clutter());
        if files.iter().any(|member| !member.is_prose()) {
            files.retain(|member| !member.is_prose());
        }
        if files.is_empty() {
            return Err(Error::input("this zip archive holds no data file"));
        }
        let options = &mut opening.options;
        // The number of a graph or the name of a sheet is then meant for the only file.
        if let [file] = files[..]
            && (options.pick_name.is_none() || file.is_workbook())
        {
            return Ok(file);
        }
        let parts = files.iter().filter(|file| file.name.ends_with(".parquet"));
        if !options.picks() && parts.count() > 1 {
            let message = "this holds several Parquet files; if they are parts of one table, \
                           unpack them and name the folder, or else choose one with ⟨pick⟩";
            return Err(Error::refusal(InputFault::Ambiguous, message));
        }
        let names: Vec<&str> = files.iter().map(|member| member.name.as_str()).collect();
        Ok(files[pick_by_name("file", &names, options)?])
    }

    /// Its length and checksum are checked as it is read.
    pub fn unpack(&self, member: &Member, context: &Context) -> Result<Stream<'static>> {
        let packed = self.file.at(member.start).take(member.packed_len);
        let content: Box<dyn Read + Send> = match member.method {
            Some(CompressionMethod::Stored) => Box::new(packed),
            Some(CompressionMethod::Deflated) => Box::new(DeflateDecoder::new(packed)),
            _ => {
                let message = format!(
                    "{} in this zip archive is encrypted, or packed by a rare method; \
                     unpack it in a pipe: `7z x -so FILE MEMBER | vizing …`",
                    quoted(member.name.as_bytes())
                );
                return Err(Error::refusal(InputFault::Unsupported, message));
            }
        };
        Ok(Stream::new(Checked {
            content: CrcReader::new(content),
            left: member.len,
            checksum: member.checksum,
            context: context.clone(),
        }))
    }
}

impl Member {
    fn is_clutter(&self) -> bool {
        let is_hidden = |part: &str| part.starts_with('.') && !matches!(part, "." | "..");
        let name = self.name.to_lowercase();
        let mut parts = name.split(['/', '\\']);
        parts.any(|part| is_hidden(part) || CLUTTER.contains(&part))
    }

    fn is_workbook(&self) -> bool {
        let name = self.name.to_lowercase();
        name.ends_with(".xlsx") || name.ends_with(".ods")
    }

    fn is_prose(&self) -> bool {
        let name = self.name.to_lowercase();
        let base = name.rsplit(['/', '\\']).next().unwrap_or_default();
        PROSE.iter().any(|start| base.starts_with(start))
    }
}

struct Checked {
    content: CrcReader<Box<dyn Read + Send>>,
    left: u64,
    checksum: u32,
    context: Context,
}

impl Checked {
    fn read_and_check(&mut self, buffer: &mut [u8]) -> Result<usize> {
        self.context.check()?;
        let count = self
            .content
            .read(buffer)
            .map_err(|error| damaged(KIND, error))?;
        let has_ended = count == 0 && !buffer.is_empty();
        if count as u64 > self.left || (has_ended && self.left > 0) {
            return Err(damaged(KIND, "a file has another length than is declared"));
        }
        self.left -= count as u64;
        if self.left == 0 && self.content.crc().sum() != self.checksum {
            return Err(damaged(KIND, "a file fails its checksum"));
        }
        Ok(count)
    }
}

impl Read for Checked {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.read_and_check(buffer).map_err(io::Error::other)
    }
}
