//! The comment lines by which our text files describe themselves. `formats/coloring.md` specifies them.

use std::fmt;

use crate::{
    csr::GraphInfo,
    error::{Error, Result},
};

const VERSION: u64 = 1;
const CHECKSUM_PREFIX: &str = "# checksum=";
/// The header of the CSV form, with one id space and with two.
pub const CSV_HEADERS: [&str; 2] = ["source,target,color", "row,column,color"];

/// The line `# vizing coloring 1 key=value …`. It is one line so that sorting cannot take it apart.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Heading {
    version: u64,
    pub vertices: Option<u64>,
    pub edges: Option<u64>,
    pub max_degree: Option<u64>,
    /// Absent above a graph without colors.
    pub colors: Option<u64>,
    pub fingerprint: Option<u64>,
    pub two_spaces: bool,
    pub multigraph: bool,
}

impl Heading {
    pub fn new(info: &GraphInfo, colors: Option<u32>) -> Self {
        Self {
            version: VERSION,
            vertices: Some(info.vertices),
            edges: Some(info.edges),
            max_degree: Some(info.max_degree.into()),
            colors: colors.map(u64::from),
            fingerprint: Some(info.fingerprint),
            two_spaces: info.rows.is_some(),
            multigraph: info.multigraph,
        }
    }

    /// Reads a comment line. Unknown keys are skipped, and damaged values count as absent.
    pub fn parse(line: &[u8]) -> Option<Self> {
        let text = line
            .strip_prefix(b"# vizing ")
            .or_else(|| line.strip_prefix(b"% vizing "))?;
        let mut words = str::from_utf8(text).ok()?.split_whitespace();
        words
            .next()
            .filter(|kind| ["coloring", "graph"].contains(kind))?;
        let mut heading = Self {
            version: words.next()?.parse().ok()?,
            ..Self::default()
        };
        for word in words {
            match word.split_once('=').unwrap_or((word, "")) {
                ("vertices", value) => heading.vertices = value.parse().ok(),
                ("edges", value) => heading.edges = value.parse().ok(),
                ("max_degree", value) => heading.max_degree = value.parse().ok(),
                ("colors", value) => heading.colors = value.parse().ok(),
                ("fingerprint", value) => heading.fingerprint = parse_hash(value),
                ("id_spaces", value) => heading.two_spaces = value == "2",
                ("multigraph", value) => heading.multigraph = value == "yes",
                _ => {}
            }
        }
        Some(heading)
    }

    /// The first heading in a text. It opens the text, unless that was sorted.
    pub fn find(text: &[u8]) -> Option<Self> {
        let mut starts = memchr::memmem::find_iter(text, b"# vizing ")
            .filter(|&at| at == 0 || b"\r\n".contains(&text[at - 1]));
        starts.find_map(|at| Self::parse(text[at..].split(|byte| b"\r\n".contains(byte)).next()?))
    }

    pub fn require_known_version(&self, line: u64) -> Result<()> {
        match self.version {
            VERSION => Ok(()),
            version => Err(Error::at_line(
                line,
                format!(
                    "this file has format version {version}, which this vizing does not know: upgrade vizing"
                ),
            )),
        }
    }
}

/// The line without its comment mark.
impl fmt::Display for Heading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "vizing {} {}",
            if self.colors.is_some() {
                "coloring"
            } else {
                "graph"
            },
            self.version
        )?;
        for (key, count) in [
            ("vertices", self.vertices),
            ("edges", self.edges),
            ("max_degree", self.max_degree),
            ("colors", self.colors),
        ] {
            count.map_or(Ok(()), |count| write!(f, " {key}={count}"))?;
        }
        self.fingerprint.map_or(Ok(()), |fingerprint| {
            write!(f, " fingerprint={fingerprint:016x}")
        })?;
        f.write_str(if self.two_spaces { " id_spaces=2" } else { "" })?;
        f.write_str(if self.multigraph {
            " multigraph=yes"
        } else {
            ""
        })
    }
}

pub fn checksum_line(checksum: u64) -> String {
    format!("{CHECKSUM_PREFIX}{checksum:016x}")
}

pub fn parse_checksum(line: &[u8]) -> Option<u64> {
    parse_hash(str::from_utf8(line).ok()?.strip_prefix(CHECKSUM_PREFIX)?)
}

/// If `names` are the header of our CSV form, whether it is the one for two id spaces.
pub fn csv_header_spaces(names: &[impl AsRef<[u8]>]) -> Option<bool> {
    let matches = |header: &&str| {
        header
            .split(',')
            .map(str::as_bytes)
            .eq(names.iter().map(AsRef::as_ref))
    };
    CSV_HEADERS.iter().position(matches).map(|index| index == 1)
}

fn parse_hash(text: &str) -> Option<u64> {
    u64::from_str_radix(text, 16)
        .ok()
        .filter(|_| text.len() == 16)
}
