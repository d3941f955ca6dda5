//! How our Parquet files describe themselves: the heading and the checksum of the text form, as
//! values in the footer.

use super::heading::{Heading, parse_hash};

pub const COLUMNS: [&str; 3] = ["source", "target", "color"];
const HEADING_KEY: &str = "vizing";
const CHECKSUM_KEY: &str = "vizing.checksum";

pub fn write(heading: &Heading, checksum: Option<u64>) -> Vec<(&'static str, String)> {
    let mut pairs = vec![(HEADING_KEY, heading.to_string())];
    pairs.extend(checksum.map(|checksum| (CHECKSUM_KEY, format!("{checksum:016x}"))));
    pairs
}

/// Other programs copy the keys, so they count only while the columns have our `names`.
pub fn read<'a>(
    names: &[String],
    value_of: impl Fn(&str) -> Option<&'a str>,
) -> Option<(Heading, Option<u64>)> {
    let heading = Heading::parse(format!("# {}", value_of(HEADING_KEY)?).as_bytes())?;
    let width = 2 + usize::from(heading.colors.is_some());
    let checksum = value_of(CHECKSUM_KEY).and_then(parse_hash);
    (names == &COLUMNS[..width]).then_some((heading, checksum))
}
