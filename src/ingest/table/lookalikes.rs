//! Files that would parse as an edge list, and give a wrong graph.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::sniff::SampleRow;
use crate::{
    error::{Error, Result},
    ingest::bytes::{cursor::is_numeric, numbers::whole_number},
    text::{parse_number, quoted},
};

/// Refuses a headerless table whose `rows` are not edges.
pub fn refuse(rows: &[SampleRow<'_>]) -> Result<()> {
    let Some(widest) = rows.iter().rev().max_by_key(|row| row.fields.width()) else {
        return Ok(());
    };
    let (kind, advice) = if is_matrix(rows) {
        ("an adjacency matrix", "write it as an edge list")
    } else if is_adjacency_list(rows) {
        (
            "an adjacency list without a header",
            "add a METIS header or write one edge a line",
        )
    } else if is_triples(rows) {
        (
            "a list of triples",
            "pass ⟨columns = 1,3⟩ if the middle column names a relation",
        )
    } else if rows.iter().all(|row| is_torn_tuple(row.fields.get(0))) {
        (
            "a row of tuples or lists",
            "remove the brackets, or separate the two ends by a tab",
        )
    } else {
        return Ok(());
    };
    let message = format!(
        "{} looks like part of {kind}; {advice}, or pass ⟨format = edgelist⟩ if the first two columns are the ends",
        quoted(widest.text)
    );
    Err(Error::at_line(widest.line, message))
}

/// As in SIF and N-Triples: the third column shares its labels with the first, and the second does not.
fn is_triples(rows: &[SampleRow<'_>]) -> bool {
    let firsts: HashSet<&[u8]> = rows.iter().map(|row| row.fields.get(0)).collect();
    let shared = |column: usize| {
        rows.iter()
            .filter(|row| firsts.contains(row.fields.get(column)))
            .count()
    };
    rows.iter()
        .all(|row| row.fields.width() > 2 && !is_numeric(row.fields.get(2)))
        && shared(1) == 0
        && 3 * shared(2) >= rows.len()
}

/// Several ids in one field, as in `1<TAB>2,3,4`.
fn is_id_list(field: &[u8]) -> bool {
    let mut ids = field
        .split(|byte| b" ,;[]".contains(byte))
        .filter(|id| !id.is_empty());
    ids.clone().count() > 1 && ids.all(|id| parse_number(id).is_some())
}

fn is_torn_tuple(field: &[u8]) -> bool {
    matches!(field, [b'(' | b'[', ..]) && !field.iter().any(|byte| b")]".contains(byte))
}

/// Square, or wider than the sample is long, with a zero diagonal or nothing but zeros and ones.
fn is_matrix(rows: &[SampleRow<'_>]) -> bool {
    let size = rows[0].fields.list.len();
    let is_bit = |cell: &[u8]| whole_number(cell).is_some_and(|value| value <= 1);
    let is_symmetric = || {
        let mirrors = |i: usize| (0..i).all(|j| rows[i].fields.get(j) == rows[j].fields.get(i));
        (0..rows.len()).all(|i| whole_number(rows[i].fields.get(i)) == Some(0) && mirrors(i))
    };
    size >= 3
        && (rows.len() == size || (size > 100 && rows.len() < size))
        && rows.iter().all(|row| row.fields.list.len() == size)
        && (rows
            .iter()
            .all(|row| row.fields.list.iter().all(|cell| is_bit(cell)))
            || is_symmetric())
}

/// In an adjacency list the "extra columns" hold vertices too.
fn is_adjacency_list(rows: &[SampleRow<'_>]) -> bool {
    let widths: BTreeSet<usize> = rows.iter().map(|row| row.fields.width()).collect();
    if rows
        .iter()
        .all(|row| row.fields.get(0).ends_with(b":") || row.fields.get(1) == b":")
    {
        return true;
    }
    if widths.last() <= Some(&2) {
        let lists = rows.iter().filter(|row| {
            parse_number(row.fields.get(0)).is_some() && is_id_list(row.fields.get(1))
        });
        return 2 * lists.count() >= rows.len();
    }
    let by_head: HashMap<&[u8], &SampleRow<'_>> =
        rows.iter().map(|row| (row.fields.get(0), row)).collect();
    let one_row_per_head = by_head.len() == rows.len();
    if widths.len() == 1 {
        return one_row_per_head && rows.len() > 2 && extras_are_mutual(rows, &by_head);
    }
    let ends: HashSet<&[u8]> = rows
        .iter()
        .flat_map(|row| [row.fields.get(0), row.fields.get(1)])
        .collect();
    let largest = ends.iter().filter_map(|end| parse_number(end)).max();
    let is_vertex = |field: &[u8]| {
        ends.contains(field) || parse_number(field).is_some_and(|id| Some(id) <= largest)
    };
    let extras = || {
        rows.iter()
            .flat_map(|row| row.fields.list.iter().take(row.fields.width()).skip(2))
    };
    let all_alike = largest.is_none()
        || extras().all(|field| parse_number(field).is_some())
        || !extras().any(|field| is_numeric(field));
    let vertices = extras().filter(|field| is_vertex(field)).count();
    if !widths.iter().eq(&[2, 3]) {
        return all_alike && 2 * vertices >= extras().count();
    }
    // One optional column is more likely a weight, unless it goes on from the second like a sorted list.
    let goes_on = |row: &SampleRow<'_>| {
        row.fields.width() == 2
            || parse_number(row.fields.get(2)) >= parse_number(row.fields.get(1))
    };
    one_row_per_head && vertices == extras().count() && rows.iter().all(goes_on)
}

/// Whether each vertex that a row names, and that has a row itself, names the first one back.
fn extras_are_mutual(rows: &[SampleRow<'_>], by_head: &HashMap<&[u8], &SampleRow<'_>>) -> bool {
    let arcs = || {
        rows.iter().flat_map(|row| {
            row.fields
                .list
                .iter()
                .enumerate()
                .skip(1)
                .map(move |(column, to)| (row.fields.get(0), &**to, column))
        })
    };
    let all: HashSet<_> = arcs().map(|(from, to, _)| (from, to)).collect();
    let checked = || arcs().filter(|(_, to, _)| by_head.contains_key(to));
    checked().all(|(from, to, _)| from != to && all.contains(&(to, from)))
        && checked().filter(|&(_, _, column)| column > 1).count() >= 3
}
