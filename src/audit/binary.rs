//! The binary coloring file. `formats/coloring.md` specifies it.

use std::io::Write;

use bytemuck::{Pod, Zeroable};

use super::{Audited, Verification, audit, claims::wrong_graph, findings::Findings};
use crate::{
    context::Context,
    csr::{Graph, header::require_little_endian},
    error::{Error, Result},
};

pub const BINARY_MAGIC: [u8; 8] = *b"\x89VZCOL\r\n";
const VERSION: u32 = 1;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Header {
    magic: [u8; 8],
    version: u32,
    color_count: u32,
    edges: u64,
    fingerprint: u64,
    checksum: u64,
    reserved: [u64; 3],
}

pub struct BinaryColoring {
    header: Header,
    colors: Vec<u32>,
    /// What is wrong with the file as a file.
    damage: Option<&'static str>,
}

impl BinaryColoring {
    pub fn write(coloring: &Audited<'_>, out: &mut dyn Write) -> Result<()> {
        require_little_endian()?;
        let header = Header {
            magic: BINARY_MAGIC,
            version: VERSION,
            color_count: coloring.color_count,
            edges: coloring.graph.info.edges,
            fingerprint: coloring.graph.info.fingerprint,
            checksum: coloring.checksum,
            reserved: [0; 3],
        };
        let mut crc = crc32fast::Hasher::new();
        for bytes in [
            bytemuck::bytes_of(&header),
            bytemuck::cast_slice(coloring.colors),
        ] {
            crc.update(bytes);
            out.write_all(bytes)?;
        }
        Ok(out.write_all(&crc.finalize().to_le_bytes())?)
    }

    pub fn decode(bytes: &[u8]) -> Result<Self> {
        require_little_endian()?;
        let damaged = |damage| {
            Ok(Self {
                header: Header::zeroed(),
                colors: Vec::new(),
                damage: Some(damage),
            })
        };
        let Some((covered, crc)) = bytes
            .split_last_chunk::<4>()
            .filter(|(covered, _)| covered.len() >= size_of::<Header>())
        else {
            return damaged("the file is cut off inside its header");
        };
        let (header, colors) = covered.split_at(size_of::<Header>());
        let header: Header = bytemuck::pod_read_unaligned(header);
        if header.version != VERSION {
            let version = header.version;
            return Err(Error::input(format!(
                "this coloring has format version {version}, which this vizing does not know: upgrade vizing"
            )));
        }
        if Some(colors.len() as u64) != header.edges.checked_mul(4) {
            return damaged("the file is cut off, or longer than its header says");
        }
        if crc32fast::hash(covered).to_le_bytes() != *crc {
            return damaged("the file does not match its CRC, so it is damaged");
        }
        Ok(Self {
            header,
            colors: bytemuck::pod_collect_to_vec(colors),
            damage: None,
        })
    }

    pub fn verify<'g>(self, graph: &'g Graph, context: &Context) -> Result<Verification<'g>> {
        let Self {
            header,
            colors,
            damage,
        } = self;
        let mut findings = Findings::default();
        if let Some(damage) = damage {
            findings.add(None, || damage.to_owned());
        } else if header.fingerprint != graph.info.fingerprint {
            findings.add(None, || wrong_graph(header.fingerprint, graph));
        } else {
            match audit(graph, &colors, None, context) {
                Ok(audited)
                    if (audited.checksum, audited.color_count)
                        == (header.checksum, header.color_count) =>
                {
                    return Ok(Verification::new(
                        graph.into(),
                        colors,
                        header.checksum,
                        true,
                        findings,
                    ));
                }
                Ok(_) => findings.add(None, || {
                    "the colors do not match the header's checksum and count".to_owned()
                }),
                Err(Error::Audit(problems)) => problems
                    .into_iter()
                    .for_each(|problem| findings.add_with(|| problem)),
                Err(error) => return Err(error),
            }
        }
        Ok(Verification::new(
            graph.into(),
            Vec::new(),
            header.checksum,
            true,
            findings,
        ))
    }
}
