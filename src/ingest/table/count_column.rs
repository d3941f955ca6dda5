//! Which column says how many parallel edges a row stands for.

use super::{column_names, decision::Decision, ends::Ends};
use crate::{
    error::{Error, Result},
    ingest::options::{Column, ReadOptions},
    interpretation::Doubt,
    setting::Setting,
    text::quoted,
};

/// The column that the options name, from 0. If it was taken for an end and only two others are
/// left, those become the `ends`.
pub fn decide(
    names: &[Vec<u8>],
    ends: &mut Decision<Ends>,
    width: usize,
    options: &ReadOptions,
) -> Result<Option<usize>> {
    let refuse = |message: &str| Error::Options(message.to_owned());
    let column = match &options.count {
        None => return Ok(None),
        Some(Column::Number(0)) => return Err(refuse("⟨count⟩ counts from 1")),
        Some(Column::Number(number)) => number - 1,
        Some(Column::Name(name)) => column_names::position(name, names).ok_or_else(|| {
            let name = quoted(name.as_bytes());
            refuse(&format!(
                "⟨count⟩ asks for {name}, but no column has that name"
            ))
        })?,
    };
    if !ends.value.columns.contains(&column) {
        return Ok(Some(column));
    }
    let mut others = (0..width).filter(|&other| other != column);
    let (Some(first), Some(second), None, None) = (
        others.next(),
        others.next(),
        others.next(),
        &options.columns,
    ) else {
        return Err(refuse(
            "⟨count⟩ names a column that holds an edge's end; choose the ends with ⟨columns⟩",
        ));
    };
    let rest = Ends {
        columns: [first, second],
        is_surprising: false,
    };
    *ends = Decision::sure(rest, "the only other column is the count");
    Ok(Some(column))
}

/// Whether a warning suggests the `count` column as an end.
pub fn is_among_suggested_ends(count: Option<usize>, doubt: &Doubt) -> bool {
    match (count, doubt.cure) {
        (Some(column), Some(Setting::Columns(numbers))) => numbers.contains(&(column + 1)),
        _ => false,
    }
}
