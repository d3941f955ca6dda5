//! The binary coloring file. `formats/coloring.md` specifies it.

use std::io::Write;

use bytemuck::{Pod, Zeroable};

use crate::{
    context::{Context, Stage},
    csr::header::{CRC_BYTES, require_little_endian},
    error::{Error, InputFault, Result},
    support::memory,
};

pub const BINARY_MAGIC: [u8; 8] = *b"\x89VZCOL\r\n";
const VERSION: u32 = 1;
/// Few enough to be still in the cache just after their CRC.
const COLORS_AT_A_TIME: usize = 1 << 17;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct BinaryHeader {
    magic: [u8; 8],
    version: u32,
    pub color_count: u32,
    edges: u64,
    pub fingerprint: u64,
    pub checksum: u64,
    reserved: [u64; 3],
}

/// What a binary coloring file holds. Damage is no error here: it fails the audit.
pub enum BinaryColoring {
    Whole {
        header: BinaryHeader,
        colors: Vec<u32>,
    },
    Damaged(&'static str),
}

impl BinaryHeader {
    pub fn new(color_count: u32, edges: u64, fingerprint: u64, checksum: u64) -> Self {
        Self {
            magic: BINARY_MAGIC,
            version: VERSION,
            color_count,
            edges,
            fingerprint,
            checksum,
            reserved: [0; 3],
        }
    }
}

pub fn write(
    header: &BinaryHeader,
    colors: &[u32],
    out: &mut dyn Write,
    context: &Context,
) -> Result<()> {
    require_little_endian()?;
    let mut crc = crc32fast::Hasher::new();
    crc.update(bytemuck::bytes_of(header));
    out.write_all(bytemuck::bytes_of(header))?;
    for (index, piece) in colors.chunks(COLORS_AT_A_TIME).enumerate() {
        context.advance(Stage::Write, index * COLORS_AT_A_TIME, colors.len());
        context.check()?;
        crc.update(bytemuck::cast_slice(piece));
        out.write_all(bytemuck::cast_slice(piece))?;
    }
    Ok(out.write_all(&crc.finalize().to_le_bytes())?)
}

impl BinaryColoring {
    pub fn decode(bytes: &[u8], context: &Context) -> Result<Self> {
        require_little_endian()?;
        if bytes.len() < size_of::<BinaryHeader>() + CRC_BYTES {
            return Ok(Self::Damaged("the file is cut off inside its header"));
        }
        let (header_bytes, rest) = bytes.split_at(size_of::<BinaryHeader>());
        let (color_bytes, stored_crc) = rest.split_at(rest.len() - CRC_BYTES);
        let header: BinaryHeader = bytemuck::pod_read_unaligned(header_bytes);
        if header.version != VERSION {
            let message = format!(
                "this coloring has format version {}, which this vizing does not know: \
                 upgrade vizing",
                header.version
            );
            return Err(Error::refusal(InputFault::OtherVersion, message));
        }
        if header.edges.checked_mul(size_of::<u32>() as u64) != Some(color_bytes.len() as u64) {
            return Ok(Self::Damaged(
                "the file is cut off, or longer than its header says",
            ));
        }

        let mut crc = crc32fast::Hasher::new();
        crc.update(header_bytes);
        let mut colors = memory::zeroed::<u32>(header.edges as usize)?;
        let copy: &mut [u8] = bytemuck::cast_slice_mut(&mut colors);
        for piece in context.steps(0..color_bytes.len()) {
            let piece = piece?;
            crc.update(&color_bytes[piece.clone()]);
            copy[piece.clone()].copy_from_slice(&color_bytes[piece]);
        }
        if crc.finalize().to_le_bytes() != stored_crc {
            return Ok(Self::Damaged(
                "the file does not match its CRC, so it is damaged",
            ));
        }
        Ok(Self::Whole { header, colors })
    }
}
