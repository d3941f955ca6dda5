//! Rows that stand for several parallel edges each.

use super::{
    bytes::numbers::whole_number,
    options::{Column, ReadOptions},
};
use crate::{
    context::Context,
    csr::{Builder, DegreesByCounts, MAX_COPIES, Numbering, total_of_counts},
    error::{Error, InputFault, Result},
    format::Format,
    setting::Setting,
    text::quoted,
};

/// Where Matrix Market and KONECT have an entry's value, from 0.
pub const VALUE_COLUMN: usize = 2;
const PAIRS_AT_A_TIME: usize = 1 << 14;

/// Refuses a column of counts that the format cannot have.
pub fn check_format(format: Format, options: &ReadOptions) -> Result<()> {
    if options.count.is_none() {
        return Ok(());
    }
    let is_the_value = options.counts_by_value() || options.count == Some(Column::VALUE);
    let has_values = matches!(
        format,
        Format::MatrixMarket | Format::Konect | Format::Matrix | Format::Npz
    );
    let refusal = |message| Error::refusal(InputFault::Unsupported, message);
    match format {
        _ if format.is_table() => Ok(()),
        _ if has_values && is_the_value => Ok(()),
        _ if has_values => Err(refusal(format!(
            "the only count that {format} has is an entry's value; pass ⟨count = value⟩"
        ))),
        Format::Csr => Err(refusal(
            "a CSR file has no columns; pass ⟨count⟩ when you convert the original graph"
                .to_owned(),
        )),
        _ => {
            let cure = Setting::Format(Format::EdgeList);
            let message = format!(
                "⟨count⟩ applies to tables, matrices and KONECT, not to {format}; \
                 if need be, pass {cure}"
            );
            Err(refusal(message).cured_by([cure]))
        }
    }
}

/// A row's count, or what is wrong with it.
#[inline]
pub fn parse(cell: &[u8]) -> std::result::Result<u32, String> {
    match whole_number(cell) {
        Some(count) if count <= MAX_COPIES => Ok(count as u32),
        _ if cell.is_empty() => Err("this row has no count; fill it in, or see ⟨count⟩".to_owned()),
        _ => Err(format!(
            "a count must be a whole number from 0 to {MAX_COPIES}, not {}",
            quoted(cell)
        )),
    }
}

/// How often the rows list an edge.
#[derive(Clone, Copy)]
pub enum Listed {
    Once = 1,
    /// An entry of a matrix and its mirror image may be merged later.
    OnceOrTwice = 2,
}

/// A builder that has each pair of `rows` as often as `counts` says.
pub fn multiply(
    rows: &mut Builder,
    counts: &[u32],
    numbering: &Numbering,
    listed: Listed,
    options: &ReadOptions,
    context: &Context,
) -> Result<Builder> {
    let total = total_of_counts(counts)?;
    if let Some(mut degrees) = DegreesByCounts::if_needed(total) {
        let mut counts = counts.iter();
        rows.for_each(context, |pair| {
            let sure_edges = counts.next().map_or(0, |count| count / listed as u32);
            degrees.add(numbering.vertices(pair), sure_edges);
        })?;
        degrees.check()?;
    }
    let mut builder = Builder::new(options.budget());
    builder.expect(total);
    let mut pending = Vec::with_capacity(PAIRS_AT_A_TIME);
    let mut add_copies = |pair: u64, count: u32| -> Result<()> {
        for _ in 0..count {
            pending.push(pair);
            if pending.len() == PAIRS_AT_A_TIME {
                context.check()?;
                builder.add(&pending)?;
                pending.clear();
            }
        }
        Ok(())
    };
    let mut counts = counts.iter();
    let mut outcome = Ok(());
    rows.for_each(context, |pair| {
        if outcome.is_ok()
            && let Some(&count) = counts.next()
        {
            outcome = add_copies(pair, count);
        }
    })?;
    outcome?;
    builder.add(&pending)?;
    Ok(builder)
}
