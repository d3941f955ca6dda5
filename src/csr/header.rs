//! The header of a CSR file, as `formats/csr.md` lays it out.

use std::{cmp::Ordering, fmt::Display};

use bytemuck::{Pod, Zeroable};

use super::{
    graph::{DEGREE_BUCKETS, GraphInfo},
    limits::{MAX_COUNT, MAX_DEGREE},
};
use crate::{
    error::{Error, InputFault, Result},
    format::Format,
};

pub const MAGIC: [u8; 8] = *b"\x89VZCSR\r\n";
const VERSION: u32 = 1;
const MULTIGRAPH: u32 = 1;
const TWO_ID_SPACES: u32 = 2;
/// A section flag: a reader that does not know the section's kind must refuse the file.
pub const REQUIRED: u32 = 1;
/// The length of a CRC-32.
pub const CRC_BYTES: usize = 4;
const MAX_SECTIONS: usize = 1024;
/// Enough of a file's start to hold any header.
pub const MAX_HEADER_LEN: usize = Header::length(MAX_SECTIONS);

/// The part of the header that precedes the section table.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Fixed {
    magic: [u8; 8],
    version: u32,
    flags: u32,
    file_length: u64,
    vertices: u64,
    edges: u64,
    rows: u64,
    first_labels: [u64; 2],
    fingerprint: u64,
    self_loops: u64,
    duplicates: u64,
    max_degree: u32,
    max_multiplicity: u32,
    degree_buckets: [u32; DEGREE_BUCKETS],
    section_count: u64,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct SectionEntry {
    pub kind: u32,
    pub flags: u32,
    pub start: u64,
    pub length: u64,
}

pub struct Header {
    pub info: GraphInfo,
    pub file_length: u64,
    pub first_labels: [u64; 2],
    pub sections: Vec<SectionEntry>,
}

pub fn damaged(what: impl Display) -> Error {
    Error::input(format!(
        "this CSR file is damaged: {what}; convert the original graph again"
    ))
}

/// Sections are used in place, so the machine's byte order must be the file's.
pub fn require_little_endian() -> Result<()> {
    if cfg!(target_endian = "big") {
        return Err(Error::Options(
            "binary files are supported on little-endian machines only".to_owned(),
        ));
    }
    Ok(())
}

impl Header {
    /// The header's length in bytes, its checksum included.
    pub const fn length(sections: usize) -> usize {
        size_of::<Fixed>() + sections * size_of::<SectionEntry>() + CRC_BYTES
    }

    pub fn encode(&self) -> Vec<u8> {
        let info = &self.info;
        let mut flags = 0;
        if info.multigraph {
            flags |= MULTIGRAPH;
        }
        if info.rows.is_some() {
            flags |= TWO_ID_SPACES;
        }
        let fixed = Fixed {
            magic: MAGIC,
            version: VERSION,
            flags,
            file_length: self.file_length,
            vertices: info.vertices,
            edges: info.edges,
            rows: info.rows.unwrap_or(0),
            first_labels: self.first_labels,
            fingerprint: info.fingerprint,
            self_loops: info.self_loops,
            duplicates: info.duplicates,
            max_degree: info.max_degree,
            max_multiplicity: info.max_multiplicity,
            degree_buckets: info.degree_buckets,
            section_count: self.sections.len() as u64,
        };
        let mut bytes = bytemuck::bytes_of(&fixed).to_vec();
        bytes.extend_from_slice(bytemuck::cast_slice(&self.sections));
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        bytes
    }

    /// Reads and checks the header at the start of `bytes`.
    pub fn decode(bytes: &[u8]) -> Result<Self> {
        require_little_endian()?;
        if !bytes.starts_with(&MAGIC) {
            return Err(Error::refusal(
                InputFault::Unsupported,
                "this is not a CSR file: it does not start with the CSR magic number",
            ));
        }
        let cut_off = || damaged("it is cut off inside its header");
        let fixed_bytes = bytes.get(..size_of::<Fixed>()).ok_or_else(cut_off)?;
        let fixed: Fixed = bytemuck::pod_read_unaligned(fixed_bytes);
        if fixed.version != VERSION {
            return Err(too_new(format!("has format version {}", fixed.version)));
        }
        if fixed.section_count > MAX_SECTIONS as u64 {
            return Err(damaged("its header lists too many sections"));
        }
        let header = bytes
            .get(..Self::length(fixed.section_count as usize))
            .ok_or_else(cut_off)?;
        let (covered, checksum) = header.split_at(header.len() - CRC_BYTES);
        if crc32fast::hash(covered).to_le_bytes() != checksum {
            return Err(damaged("its header does not match its checksum"));
        }
        if fixed.flags & !(MULTIGRAPH | TWO_ID_SPACES) != 0 {
            return Err(too_new(format_args!(
                "has the feature flags {:#x}",
                fixed.flags
            )));
        }
        if !fixed.has_possible_counts() {
            return Err(damaged("the counts in its header are impossible"));
        }
        let info = GraphInfo {
            format: Format::Csr,
            vertices: fixed.vertices,
            edges: fixed.edges,
            max_degree: fixed.max_degree,
            max_multiplicity: fixed.max_multiplicity,
            self_loops: fixed.self_loops,
            duplicates: fixed.duplicates,
            fingerprint: fixed.fingerprint,
            multigraph: fixed.flags & MULTIGRAPH != 0,
            directed: false,
            rows: fixed.has_two_spaces().then_some(fixed.rows),
            degree_buckets: fixed.degree_buckets,
        };
        let sections = bytemuck::pod_collect_to_vec(&covered[size_of::<Fixed>()..]);
        Ok(Self {
            info,
            file_length: fixed.file_length,
            first_labels: fixed.first_labels,
            sections,
        })
    }

    pub fn check_length(&self, actual: u64) -> Result<()> {
        let expected = self.file_length;
        let fault = match actual.cmp(&expected) {
            Ordering::Equal => return Ok(()),
            Ordering::Less => format!("it is cut off after {actual} of {expected} bytes"),
            Ordering::Greater => format!("it goes on past its {expected} bytes"),
        };
        Err(damaged(fault))
    }
}

impl Fixed {
    fn has_two_spaces(&self) -> bool {
        self.flags & TWO_ID_SPACES != 0
    }

    fn has_possible_counts(&self) -> bool {
        let max_degree = u64::from(self.max_degree);
        let max_rows = if self.has_two_spaces() {
            self.vertices
        } else {
            0
        };
        let in_buckets: u64 = self.degree_buckets.iter().copied().map(u64::from).sum();
        let within_limits =
            self.vertices <= MAX_COUNT && self.edges <= MAX_COUNT && max_degree <= MAX_DEGREE;
        let degrees_fit = max_degree <= self.edges && self.max_multiplicity <= self.max_degree;
        let vertices_fit = self.rows <= max_rows && in_buckets == self.vertices;
        within_limits && degrees_fit && vertices_fit
    }
}

pub fn too_new(what: impl Display) -> Error {
    let message = format!(
        "this CSR file {what}, which this vizing does not know: \
         upgrade vizing, or the file is damaged"
    );
    Error::refusal(InputFault::OtherVersion, message)
}
