//! How messages name options, so that each front end can show them in its own words.
//!
//! The library writes an option as `⟨name⟩` or `⟨name = value⟩`. Text from a file never has that
//! form in a message, because [`printable`](crate::text::printable) escapes it.

use std::fmt;

use crate::format::Format;

/// The name by which the color's column is each row's last cell.
pub const LAST_CELL: &str = "last";

/// A value for one of the [`ReadOptions`](crate::ReadOptions), as suggested for an ambiguous input.
///
/// ```
/// use vizing::{Context, Input, ReadOptions, Setting, read_graph};
///
/// let contacts = || Input::reader("contacts", "20 al bo\n40 bo cy\n40 cy al\n".as_bytes());
/// let mut options = ReadOptions::default();
/// options.no_guess = true;
/// let error = read_graph(contacts(), &options, &Context::default()).unwrap_err();
/// assert_eq!(error.cures()[0], Setting::Columns([2, 3]));
///
/// options.set(error.cures()[0]);
/// let graph = read_graph(contacts(), &options, &Context::default())?;
/// assert_eq!(graph.info().vertices, 3);
/// # Ok::<(), vizing::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Setting {
    /// The format of the input.
    Format(Format),
    /// The columns of an edge's ends, counted from 1.
    Columns([usize; 2]),
    /// The byte between columns; a space stands for any run of blanks.
    Delimiter(u8),
    /// Whether a row names the columns.
    Header(bool),
    /// Whether the two ends of an edge are separate id spaces.
    Bipartite(bool),
    /// Which graph to take from a file of many, counted from 1.
    Pick(u64),
    /// Go on when a file holds less than its header declares.
    IgnoreCounts,
    /// The column that holds the color, counted from 1.
    ColorColumn(usize),
    /// The color is each row's last cell, however many it has.
    ColorInLastCell,
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Format(format) => write!(f, "⟨format = {format}⟩"),
            Self::Columns([first, second]) => write!(f, "⟨columns = {first},{second}⟩"),
            Self::Delimiter(b'\t') => f.write_str("⟨delimiter = tab⟩"),
            Self::Delimiter(b' ') => f.write_str("⟨delimiter = space⟩"),
            Self::Delimiter(byte) => write!(f, "⟨delimiter = '{}'⟩", char::from(byte)),
            Self::Header(is_there) => write!(f, "⟨header = {is_there}⟩"),
            Self::Bipartite(true) => f.write_str("⟨bipartite⟩"),
            Self::Bipartite(false) => f.write_str("⟨no_bipartite⟩"),
            Self::ColorColumn(number) => write!(f, "⟨color_column = {number}⟩"),
            Self::ColorInLastCell => write!(f, "⟨color_column = {LAST_CELL}⟩"),
            Self::Pick(number) => write!(f, "⟨pick = {number}⟩"),
            Self::IgnoreCounts => f.write_str("⟨ignore_counts⟩"),
        }
    }
}

/// Puts the options that an error or a note names into your program's own words.
///
/// Messages name an option as `⟨name⟩` or `⟨name = value⟩`, by the name of its field or parameter.
/// `rename` gets the name and any value, and returns what to show instead.
///
/// ```
/// let note = "if the first row is a header, pass ⟨header = true⟩";
/// let shown = vizing::rename_options(note, |name, value| match value {
///     Some(value) => format!("{name}: {value}"),
///     None => name.to_owned(),
/// });
/// assert_eq!(shown, "if the first row is a header, pass header: true");
/// ```
pub fn rename_options(message: &str, rename: impl Fn(&str, Option<&str>) -> String) -> String {
    let mut pieces = message.split('⟨');
    let mut renamed = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let starts_like_a_name = piece.starts_with(|c: char| c.is_ascii_lowercase());
        match piece.split_once('⟩') {
            Some((option, rest)) if starts_like_a_name => {
                renamed += &match option.split_once(" = ") {
                    Some((name, value)) => rename(name, Some(value)),
                    None => rename(option, None),
                };
                renamed += rest;
            }
            _ => {
                renamed.push('⟨');
                renamed += piece;
            }
        }
    }
    renamed
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::quoted;

    #[test]
    fn text_from_a_file_is_never_taken_for_an_option() {
        let label = quoted("⟨0|1⟩ ⟨strict⟩".as_bytes());
        let renamed = rename_options(&format!("{label}: see ⟨strict⟩"), |_, _| {
            "it".to_owned()
        });
        assert_eq!(renamed, "`⟨0|1⟩ \\u{27e8}strict⟩`: see it");
    }
}
