//! Files that would parse as an edge list, and give a wrong graph.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};

use super::{
    decide_all::Decisions,
    decision::AS_EDGES,
    header::Place,
    sample::{Row, leading_rows},
};
use crate::{
    error::{Error, InputFault, Result},
    format::Format,
    ingest::{
        bytes::{
            cursor::{is_any_of, is_numeric},
            numbers::whole_number,
        },
        formats::adjacency_list::is_from_networkx,
        options::ReadOptions,
    },
    interpretation::Doubt,
    setting::Setting,
    text::{parse_number, quoted},
};

/// No edge list of two rows has this many columns.
const LONG_ROW: usize = 16;
/// Two rows with fewer columns than this are two edges.
const SHORT_ROW: usize = 4;
pub const TOTALS: &[&str] = &["total", "totals", "total:", "grand total", "sum"];

/// Another kind of file that the rows look like.
struct Lookalike {
    kind: &'static str,
    advice: String,
    /// The format that reads them.
    format: Option<Format>,
}

impl Lookalike {
    fn unread(kind: &'static str, advice: &str) -> Self {
        Self {
            kind,
            advice: advice.to_owned(),
            format: None,
        }
    }

    fn of_format(kind: &'static str, format: Format, condition: &str) -> Self {
        Self {
            kind,
            advice: format!("pass {} if {condition}", Setting::Format(format)),
            format: Some(format),
        }
    }

    fn refusal(self, row: &Row<'_>) -> Error {
        let Self {
            kind,
            advice,
            format,
        } = self;
        let message = format!(
            "{} looks like part of {kind}; {advice}, or pass {AS_EDGES} if it is an edge",
            quoted(row.text)
        );
        let error = match format {
            Some(format) => Error::ambiguous(message, [Setting::Format(format)]),
            None => Error::refusal(InputFault::Unsupported, message),
        };
        error.cured_by([AS_EDGES]).on_line(row.line)
    }
}

/// Refuses rows that are clearly not edges, and returns a warning for those that may not be.
pub fn check(
    decided: &Decisions<'_>,
    text: &[u8],
    first_row_stands_out: bool,
    options: &ReadOptions,
) -> Result<Option<Doubt>> {
    // Such a row may be a line of counts.
    let rows = &leading_rows(decided.rows())[usize::from(first_row_stands_out)..];
    let Some(widest) = rows.iter().rev().max_by_key(|row| row.width()) else {
        return Ok(None);
    };
    if options.format.is_some() || options.columns.is_some() {
        return Ok(None);
    }
    let has_header = decided.header.value.place == Place::Row;
    let has_blanks = decided.sample.syntax.delimiter.is_blanks();
    let is_bare = !has_header && decided.ends.value.columns == [0, 1];

    let lookalike = if has_blanks && rows.iter().any(has_split_names) {
        let advice = "write it with a tab as the delimiter (NetworkX: delimiter=\"\\t\")";
        Some(Lookalike::unread("a list whose labels hold spaces", advice))
    } else if is_bare {
        among_bare_rows(rows, is_from_networkx(text))
    } else {
        return Ok(None);
    };
    match lookalike {
        Some(lookalike) => Err(lookalike.refusal(widest)),
        None if has_blanks => Ok(may_be_two_rows(rows).or_else(|| may_hold_spaces(rows))),
        None => Ok(may_be_two_rows(rows)),
    }
}

/// NetworkX stamps only its adjacency lists with the time.
fn among_bare_rows(rows: &[Row<'_>], is_stamped: bool) -> Option<Lookalike> {
    Some(
        if is_stamped && rows.iter().any(|row| row.text.ends_with(b"}")) {
            Lookalike::unread(
                "a multiline adjacency list",
                "write it with NetworkX's write_adjlist",
            )
        } else if rows[0].width() >= LONG_ROW && are_two_rows_of_ends(rows) {
            Lookalike::of_format(
                "two rows of ends",
                Format::EdgeIndex,
                "each column is an edge",
            )
        } else if (is_stamped && rows.iter().any(|row| row.width() != 2)) || is_adjacency_list(rows)
        {
            Lookalike::of_format(
                "an adjacency list",
                Format::AdjacencyList,
                "each row has a vertex and its neighbors",
            )
        } else if rows.iter().all(|row| is_split_tuple(row.get(0))) {
            Lookalike::unread(
                "a row of tuples or lists",
                "remove the brackets, or separate the two ends by a tab",
            )
        } else {
            return None;
        },
    )
}

/// Whether there are just two rows, and all their cells are numbers or all are words that recur.
fn are_two_rows_of_ends(rows: &[Row<'_>]) -> bool {
    let [first, second] = rows else {
        return false;
    };
    let width = first.width();
    let cells = || {
        rows.iter()
            .flat_map(|row| (0..width).map(|column| row.get(column)))
    };
    let are_numbers = cells().all(|cell| whole_number(cell).is_some());
    // In two edges, the words of one column do not turn up in another.
    let are_words_that_recur =
        || !cells().any(is_numeric) && cells().collect::<HashSet<_>>().len() <= width;
    width >= SHORT_ROW && second.width() == width && (are_numbers || are_words_that_recur())
}

/// Two short rows may be two edges with attributes, or an edge index with an edge in each column.
/// If all numbers are small, as ids in a tiny graph are, this warns of the second.
fn may_be_two_rows(rows: &[Row<'_>]) -> Option<Doubt> {
    let width = rows[0].width();
    let is_large = |cell: &[u8]| whole_number(cell).is_some_and(|id| id > 2 * width as u64);
    let has_large_numbers = rows
        .iter()
        .any(|row| row.fields.list.iter().any(|cell| is_large(cell)));
    let cure = Setting::Format(Format::EdgeIndex);
    (are_two_rows_of_ends(rows) && (width >= 2 * SHORT_ROW || !has_large_numbers)).then(|| Doubt {
        line: None,
        message: format!(
            "took each of the two rows for an edge; if each column is one, pass {cure}"
        ),
        summary: "each column may be an edge",
        cure: Some(cure),
        confirmation: Some(AS_EDGES),
    })
}

/// A spreadsheet's last row may hold the sums of its columns.
pub fn row_of_totals(decided: &Decisions<'_>, options: &ReadOptions) -> Option<Doubt> {
    let (last, above) = decided.rows().split_last()?;
    let word = last.get(0);
    let is_a_label = above
        .iter()
        .any(|row| row.fields.list.iter().any(|cell| **cell == *word));
    let is_open = decided.sample.is_whole && options.format.is_none();
    (is_open && is_any_of(word, TOTALS) && !is_a_label).then(|| Doubt {
        line: Some(last.line),
        message: format!(
            "took {} for an edge; if it is a row of totals, remove it",
            quoted(last.text)
        ),
        summary: "the last edge may be a row of totals",
        cure: None,
        confirmation: Some(AS_EDGES),
    })
}

/// NetworkX writes `New York Boston {}` for the edge between New York and Boston.
fn has_split_names(row: &Row<'_>) -> bool {
    let attributes = row
        .fields
        .list
        .iter()
        .position(|field| field.starts_with(b"{"));
    // Two ends and at most a weight come before the attributes.
    match attributes {
        None | Some(..=2) => false,
        _ if row.has_numbers_in([0, 1]) => false,
        Some(3) => !is_numeric(row.get(2)),
        Some(_) => true,
    }
}

/// Rows of more and fewer words, where the extra ones are also labels or come before a weight.
fn may_hold_spaces(rows: &[Row<'_>]) -> Option<Doubt> {
    let narrowest = rows.iter().map(Row::width).min()?;
    let is_split = |row: &&Row<'_>| {
        row.width() > narrowest && !row.has_numbers_in([0, 1]) && !is_numeric(row.get(2))
    };
    let torn = rows
        .iter()
        .find(is_split)
        .filter(|row| !row.get(2).starts_with(b"{"))?;
    let ends: HashSet<&[u8]> = rows
        .iter()
        .flat_map(|row| [row.get(0), row.get(1)])
        .collect();
    let all_end_in_a_weight =
        narrowest > 2 && rows.iter().all(|row| is_numeric(row.get(row.width() - 1)));
    let has_a_third_label = rows
        .iter()
        .filter(is_split)
        .any(|row| ends.contains(row.get(2)));
    (all_end_in_a_weight || has_a_third_label).then(|| Doubt {
        line: Some(torn.line),
        message: format!(
            "took the first two words of {} for the ends; if labels hold spaces, quote them or make a tab the delimiter",
            quoted(torn.text)
        ),
        summary: "labels may hold spaces",
        cure: None,
        confirmation: Some(AS_EDGES),
    })
}

/// Several ids in one field, as in `1<TAB>2,3,4`.
fn is_id_list(field: &[u8]) -> bool {
    let mut ids = field
        .split(|byte| b" ,;[]".contains(byte))
        .filter(|id| !id.is_empty());
    ids.clone().count() > 1 && ids.all(|id| parse_number(id).is_some())
}

fn is_split_tuple(field: &[u8]) -> bool {
    matches!(field, [b'(' | b'[', ..]) && !field.iter().any(|byte| b")]".contains(byte))
}

/// In an adjacency list the "extra columns" hold vertices too.
fn is_adjacency_list(rows: &[Row<'_>]) -> bool {
    if rows
        .iter()
        .all(|row| row.get(0).ends_with(b":") || row.get(1) == b":")
    {
        return true;
    }
    let widths: BTreeSet<usize> = rows.iter().map(Row::width).collect();
    if widths.last() <= Some(&2) {
        let is_a_list =
            |row: &&Row<'_>| parse_number(row.get(0)).is_some() && is_id_list(row.get(1));
        return 2 * rows.iter().filter(is_a_list).count() >= rows.len();
    }
    let by_head: HashMap<&[u8], &Row<'_>> = rows.iter().map(|row| (row.get(0), row)).collect();
    let has_one_row_per_head = by_head.len() == rows.len();
    if widths.len() == 1 {
        return has_one_row_per_head && rows.len() > 2 && extras_are_mutual(rows, &by_head);
    }

    let ends: HashSet<&[u8]> = rows
        .iter()
        .flat_map(|row| [row.get(0), row.get(1)])
        .collect();
    let largest = ends.iter().filter_map(|end| parse_number(end)).max();
    let is_vertex = |field: &[u8]| {
        ends.contains(field) || parse_number(field).is_some_and(|id| Some(id) <= largest)
    };
    let extras: Vec<&[u8]> = rows
        .iter()
        .flat_map(|row| (2..row.width()).map(|column| row.get(column)))
        .collect();
    let vertices = extras.iter().filter(|field| is_vertex(field)).count();
    if widths.iter().eq(&[2, 3]) {
        // One optional column is more likely a weight, unless it goes on from the second like a
        // sorted list.
        let goes_on = |row: &Row<'_>| {
            row.width() == 2 || parse_number(row.get(2)) >= parse_number(row.get(1))
        };
        return has_one_row_per_head && vertices == extras.len() && rows.iter().all(goes_on);
    }
    let are_all_ids = extras.iter().all(|field| parse_number(field).is_some());
    let are_all_words = !extras.iter().any(|field| is_numeric(field));
    (largest.is_none() || are_all_ids || are_all_words) && 2 * vertices >= extras.len()
}

/// Whether each vertex that a row names, and that has a row itself, names the first one back.
fn extras_are_mutual(rows: &[Row<'_>], by_head: &HashMap<&[u8], &Row<'_>>) -> bool {
    let mut arcs = HashSet::default();
    let mut checked_extras = 0;
    for row in rows {
        for (column, neighbor) in row.fields.list.iter().enumerate().skip(1) {
            if by_head.contains_key(&**neighbor) {
                arcs.insert((row.get(0), &**neighbor));
                checked_extras += usize::from(column > 1);
            }
        }
    }
    checked_extras >= 3
        && arcs
            .iter()
            .all(|&(from, to)| from != to && arcs.contains(&(to, from)))
}
