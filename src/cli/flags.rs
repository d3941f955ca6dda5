//! Flags that several commands share.

use std::path::PathBuf;

use vizing::{Column, ReadOptions};

use super::formats::InputFormat;

#[derive(clap::Args)]
#[command(next_help_heading = "Reading the graph")]
pub struct ReadFlags {
    /// The graph's format [default: recognized by content]
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    from: Option<InputFormat>,
    /// Keep parallel edges, each with a color of its own, instead of merging them
    #[arg(long)]
    multigraph: bool,
    /// Keep the order of each row's ends, as for home and away: `a b` and `b a` are two edges, and
    /// a pin or a forbidden color holds for the one that it names; implies --multigraph
    #[arg(long)]
    directed: bool,
    /// The column that says how many parallel edges a row stands for; `value` for a matrix and
    /// KONECT
    #[arg(long, value_name = "COLUMN", value_parser = parse_column)]
    count: Option<Column>,
    /// Treat the first and second ids as separate sets, so that `1 1` is an edge
    #[arg(long)]
    bipartite: bool,
    /// Treat the first and second ids as one set, even if they look like two
    #[arg(long, conflicts_with = "bipartite")]
    no_bipartite: bool,
    /// The two columns with an edge's ends, by name or by number from 1
    #[arg(long, value_name = "A,B", value_parser = parse_columns)]
    columns: Option<[Column; 2]>,
    /// The character between columns: any one, `tab` or `space`
    #[arg(long, value_name = "CHAR", value_parser = parse_delimiter)]
    delimiter: Option<u8>,
    /// Take the first row, or a comment above it, as the names of the columns
    #[arg(long, conflicts_with = "no_header")]
    header: bool,
    /// Take the first row as an edge, not as a header
    #[arg(long)]
    no_header: bool,
    /// The text encoding, such as cp1251 or gbk [default: UTF-8, UTF-16 or Latin-1, by content]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// Take the Nth graph, sheet or zipped file; the last two also by name
    #[arg(long, value_name = "N|NAME", value_parser = parse_pick)]
    pick: Option<String>,
    /// Refuse a file that can be read in more than one way, instead of warning
    #[arg(long)]
    no_guess: bool,
    /// Refuse loops, repeated edges and header counts that do not match exactly
    #[arg(long, conflicts_with = "ignore_counts")]
    strict: bool,
    /// Go on when the file holds less than its header declares
    #[arg(long)]
    ignore_counts: bool,
    /// Stay within this much memory, such as 512M or 4G; what does not fit goes to disk [default:
    /// the free memory]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    memory: Option<u64>,
    /// Where to put temporary files [default: $TMPDIR or /tmp]
    #[arg(long, value_name = "DIR")]
    temp_dir: Option<PathBuf>,
}

impl ReadFlags {
    pub fn into_options(self) -> ReadOptions {
        let pick = self.pick.as_deref().and_then(|text| text.parse().ok());
        ReadOptions {
            format: self.from.map(Into::into),
            columns: self.columns,
            delimiter: self.delimiter,
            header: (self.header || self.no_header).then_some(self.header),
            encoding: self.encoding,
            pick,
            pick_name: self.pick.filter(|_| pick.is_none()),
            multigraph: self.multigraph || self.count.is_some(),
            directed: self.directed,
            count: self.count,
            bipartite: self.bipartite,
            no_bipartite: self.no_bipartite,
            no_guess: self.no_guess,
            strict: self.strict,
            ignore_counts: self.ignore_counts,
            memory: self.memory,
            temp_dir: self.temp_dir,
            ..ReadOptions::default()
        }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Colors in files")]
pub struct ColorCellFlags {
    /// Count colors from N, in what is read and what is written
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub first_color: u32,
    /// The column that holds the color: a name, a number from 1, or `last` for each row's last cell
    #[arg(long, value_name = "COLUMN", value_parser = parse_column)]
    color_column: Option<Column>,
}

impl ColorCellFlags {
    pub fn add_to(self, mut options: ReadOptions) -> ReadOptions {
        options.first_color = self.first_color;
        options.color_column = self.color_column;
        options
    }
}

#[derive(clap::Args)]
pub struct WriteFlags {
    /// Where to write; a name ending in .gz is compressed [default: stdout]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Also write statistics about the run to FILE, as JSON
    #[arg(long, value_name = "FILE")]
    pub report: Option<PathBuf>,
}

fn parse_pick(text: &str) -> Result<String, String> {
    match text.parse::<u64>() {
        Ok(0) => Err("expected a number from 1, or a name".to_owned()),
        _ => Ok(text.to_owned()),
    }
}

fn parse_column(text: &str) -> Result<Column, String> {
    match text.trim() {
        "" => Err("expected a column, such as `lessons` or `3`".to_owned()),
        name => Ok(column(name)),
    }
}

fn column(name: &str) -> Column {
    name.parse()
        .map_or_else(|_| Column::Name(name.to_owned()), Column::Number)
}

fn parse_columns(text: &str) -> Result<[Column; 2], String> {
    match text.split(',').map(str::trim).collect::<Vec<_>>()[..] {
        [from, to] if !from.is_empty() && !to.is_empty() => Ok([column(from), column(to)]),
        _ => Err("expected two columns, such as `source,target` or `2,3`".to_owned()),
    }
}

pub fn parse_delimiter(text: &str) -> Result<u8, String> {
    match (text, text.as_bytes()) {
        ("tab" | "\\t", _) => Ok(b'\t'),
        ("space", _) => Ok(b' '),
        (_, &[byte]) => Ok(byte),
        _ => Err("expected one ASCII character, `tab` or `space`".to_owned()),
    }
}

/// K, M, G and T are powers of 1024, with or without `B` or `iB`.
pub fn parse_size(text: &str) -> Result<u64, String> {
    let (number, unit) = text.split_at(
        text.find(|c: char| c.is_ascii_alphabetic())
            .unwrap_or(text.len()),
    );
    let unit = unit.to_ascii_uppercase();
    let prefix = unit
        .strip_suffix("IB")
        .or(unit.strip_suffix('B'))
        .unwrap_or(&unit);
    let power = ["", "K", "M", "G", "T"]
        .iter()
        .position(|&known| known == prefix);
    let bytes = number
        .trim()
        .parse::<f64>()
        .ok()
        .zip(power)
        .map(|(number, power)| number * (1_u64 << (10 * power)) as f64);
    bytes
        .filter(|&bytes| bytes >= 1.0)
        .map(|bytes| bytes as u64)
        .ok_or_else(|| "expected a size, such as 512M or 4G".to_owned())
}

/// A message of the library, with each option that it names written as a flag.
pub fn with_flags(message: &str) -> String {
    vizing::rename_options(message, |name, value| {
        let flag = match name {
            "format" => "--from".to_owned(),
            _ => format!("--{}", name.replace('_', "-")),
        };
        match value {
            None | Some("true") => flag,
            Some("false") => flag.replacen("--", "--no-", 1),
            Some(value) => format!("{flag} {value}"),
        }
    })
}
