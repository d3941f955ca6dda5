//! The binary coloring file. `formats/coloring.md` specifies it.

use std::io::{self, Read, Write};

use bytemuck::{Pod, Zeroable};

use crate::{
    context::{Context, Stage},
    csr::{
        Budget, Paged, Section, Spool,
        header::{CRC_BYTES, require_little_endian},
    },
    error::{Error, InputFault, Result},
};

pub const BINARY_MAGIC: [u8; 8] = *b"\x89VZCOL\r\n";
const VERSION: u32 = 1;
const WRONG_LENGTH: &str = "the file is cut off, or longer than its header says";
/// Few enough to be still in the cache just after their CRC.
const COLORS_AT_A_TIME: usize = 1 << 17;
/// The colors that are read stay in memory if they take at most 1/3 of the budget.
const HELD_PARTS: u64 = 3;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct BinaryHeader {
    magic: [u8; 8],
    version: u32,
    pub color_count: u32,
    edges: u64,
    pub fingerprint: u64,
    pub checksum: u64,
    pub empty_colors: u64,
    /// As [`Graph::directions_hash`](crate::Graph::directions_hash) gives it.
    pub directions: u64,
    reserved: u64,
}

/// What a binary coloring file holds. Damage is no error here: it fails the audit.
pub enum BinaryColoring {
    Whole {
        header: BinaryHeader,
        colors: Section<u32>,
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
            empty_colors: 0,
            directions: 0,
            reserved: 0,
        }
    }
}

pub fn write(
    header: &BinaryHeader,
    colors: Paged<'_, u32>,
    out: &mut dyn Write,
    context: &Context,
) -> Result<()> {
    require_little_endian()?;
    let mut crc = crc32fast::Hasher::new();
    crc.update(bytemuck::bytes_of(header));
    out.write_all(bytemuck::bytes_of(header))?;
    colors.for_each_piece(context, |first, piece| {
        context.advance(Stage::Write, first, colors.len());
        crc.update(bytemuck::cast_slice(piece));
        Ok(out.write_all(bytemuck::cast_slice(piece))?)
    })?;
    Ok(out.write_all(&crc.finalize().to_le_bytes())?)
}

impl BinaryColoring {
    pub fn read(stream: &mut dyn Read, budget: &Budget, context: &Context) -> Result<Self> {
        require_little_endian()?;
        let mut start = Vec::new();
        let shortest = size_of::<BinaryHeader>() + CRC_BYTES;
        if stream.take(shortest as u64).read_to_end(&mut start)? < shortest {
            return Ok(Self::Damaged("the file is cut off inside its header"));
        }
        let (header_bytes, after_header) = start.split_at(size_of::<BinaryHeader>());
        let header: BinaryHeader = bytemuck::pod_read_unaligned(header_bytes);
        if header.version != VERSION {
            let message = format!(
                "this coloring has format version {}, which this vizing does not know: \
                 upgrade vizing",
                header.version
            );
            return Err(Error::refusal(InputFault::OtherVersion, message));
        }

        let mut rest = after_header.chain(stream);
        let mut crc = crc32fast::Hasher::new();
        crc.update(header_bytes);
        let mut colors = Spool::new(budget, HELD_PARTS);
        let mut buffer = vec![0_u32; COLORS_AT_A_TIME];
        let mut left = header.edges;
        while left > 0 {
            context.check()?;
            let piece = &mut buffer[..left.min(COLORS_AT_A_TIME as u64) as usize];
            let mut bytes: &mut [u8] = bytemuck::cast_slice_mut(piece);
            let wanted = bytes.len() as u64;
            if io::copy(&mut (&mut rest).take(wanted), &mut bytes)? < wanted {
                return Ok(Self::Damaged(WRONG_LENGTH));
            }
            crc.update(bytemuck::cast_slice(piece));
            colors.append(piece)?;
            left -= piece.len() as u64;
        }

        // One byte more shows a file that goes on too long.
        let mut stored_crc = Vec::new();
        rest.take(CRC_BYTES as u64 + 1)
            .read_to_end(&mut stored_crc)?;
        if stored_crc.len() != CRC_BYTES {
            return Ok(Self::Damaged(WRONG_LENGTH));
        }
        if stored_crc != crc.finalize().to_le_bytes() {
            return Ok(Self::Damaged(
                "the file does not match its CRC, so it is damaged",
            ));
        }
        let colors = colors.finish()?;
        Ok(Self::Whole { header, colors })
    }
}
