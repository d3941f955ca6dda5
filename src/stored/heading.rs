//! The comment lines by which our text files describe themselves. `formats/coloring.md` specifies
//! them.

use std::fmt;

use crate::{
    csr::GraphInfo,
    error::{Error, InputFault, Result},
};

const VERSION: u64 = 1;
const HASH_DIGITS: usize = 16;
const CHECKSUM_PREFIX: &str = "# checksum=";
/// The header of the CSV form, with one id space and with two.
pub const CSV_HEADERS: [&str; 2] = ["source,target,color", "row,column,color"];
/// The same for a coloring with empty colors. To any reader of CSV, the names are the same.
pub const CSV_HEADERS_WITH_GAPS: [&str; 2] = [r#"source,target,"color""#, r#"row,column,"color""#];
/// How the comment starts that marks such a coloring in DIMACS.
pub const DIMACS_GAPS_PREFIX: &str = "c empty_colors=";

/// The line `# vizing coloring 1 key=value …`. It is one line so that sorting cannot take it apart.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Heading {
    pub version: u64,
    pub vertices: Option<u64>,
    pub edges: Option<u64>,
    pub max_degree: Option<u64>,
    /// Absent above a graph without colors.
    pub colors: Option<u64>,
    /// How many of those have no edge.
    pub empty_colors: u64,
    /// The number that color 0 is written as.
    pub first_color: u32,
    pub fingerprint: Option<u64>,
    pub two_spaces: bool,
    pub multigraph: bool,
    pub directed: bool,
    /// Whether these are the figures that open our JSON form, which does not count its edges.
    pub is_json: bool,
}

impl Heading {
    pub fn new(info: &GraphInfo, colors: Option<u32>) -> Self {
        Self {
            version: VERSION,
            vertices: Some(info.vertices),
            edges: Some(info.edges),
            max_degree: Some(info.max_degree.into()),
            colors: colors.map(u64::from),
            empty_colors: 0,
            first_color: 0,
            fingerprint: Some(info.fingerprint),
            two_spaces: info.rows.is_some(),
            multigraph: info.multigraph,
            directed: info.directed,
            is_json: false,
        }
    }

    /// One without figures yet.
    pub fn of_json() -> Self {
        Self {
            version: VERSION,
            is_json: true,
            ..Self::default()
        }
    }

    /// Reads a comment line. Unknown keys are skipped, and damaged values count as absent.
    pub fn parse(line: &[u8]) -> Option<Self> {
        let text = line
            .strip_prefix(b"# vizing ")
            .or_else(|| line.strip_prefix(b"% vizing "))?;
        let mut words = str::from_utf8(text).ok()?.split_whitespace();
        if !matches!(words.next()?, "coloring" | "graph") {
            return None;
        }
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
                ("empty_colors", value) => heading.empty_colors = value.parse().unwrap_or(0),
                ("first_color", value) => heading.first_color = value.parse().unwrap_or(0),
                ("fingerprint", value) => heading.fingerprint = parse_hash(value),
                ("id_spaces", value) => heading.two_spaces = value == "2",
                ("multigraph", value) => heading.multigraph = value == "yes",
                ("directed", value) => heading.directed = value == "yes",
                _ => {}
            }
        }
        Some(heading)
    }

    /// The first heading in a text. It opens the text, unless that was sorted.
    pub fn find(text: &[u8]) -> Option<Self> {
        let is_line_end = |byte: &u8| matches!(byte, b'\r' | b'\n');
        for start in memchr::memmem::find_iter(text, b"# vizing ") {
            let opens_a_line = start == 0 || is_line_end(&text[start - 1]);
            if opens_a_line
                && let Some(line) = text[start..].split(is_line_end).next()
                && let Some(heading) = Self::parse(line)
            {
                return Some(heading);
            }
        }
        None
    }

    pub fn require_known_version(&self, line: u64) -> Result<()> {
        if self.version == VERSION {
            return Ok(());
        }
        let message = format!(
            "this file has format version {}, which this vizing does not know: upgrade vizing",
            self.version
        );
        Err(Error::refusal(InputFault::OtherVersion, message).on_line(line))
    }
}

/// The line without its comment mark.
impl fmt::Display for Heading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = match self.colors {
            Some(_) => "coloring",
            None => "graph",
        };
        write!(f, "vizing {kind} {}", self.version)?;
        for (key, count) in [
            ("vertices", self.vertices),
            ("edges", self.edges),
            ("max_degree", self.max_degree),
            ("colors", self.colors),
        ] {
            if let Some(count) = count {
                write!(f, " {key}={count}")?;
            }
        }
        if self.empty_colors > 0 {
            write!(f, " empty_colors={}", self.empty_colors)?;
        }
        if self.first_color > 0 {
            write!(f, " first_color={}", self.first_color)?;
        }
        if let Some(fingerprint) = self.fingerprint {
            write!(f, " fingerprint={fingerprint:016x}")?;
        }
        if self.two_spaces {
            f.write_str(" id_spaces=2")?;
        }
        if self.multigraph {
            f.write_str(" multigraph=yes")?;
        }
        if self.directed {
            f.write_str(" directed=yes")?;
        }
        Ok(())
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

pub fn parse_hash(text: &str) -> Option<u64> {
    if text.len() != HASH_DIGITS {
        return None;
    }
    u64::from_str_radix(text, 16).ok()
}
