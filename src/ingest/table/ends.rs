//! Which two columns hold an edge's ends.
//!
//! By convention they are the columns with known names, or else the first two. That pair is read
//! unless it is obviously wrong. If another pair has a clearly better [`score`](super::score), the
//! user gets a warning that suggests it.

use foldhash::HashSet;

use super::{
    column_names::{self, Naming},
    decision::{Decision, GIVEN},
    header::Header,
    profile::Kind,
    sample::{Row, leading_rows},
    score::{Evidence, MARGIN, Score},
};
use crate::{
    csr::EndCounts,
    error::{Error, Result},
    ingest::{
        bytes::cursor::{is_any_of, is_numeric},
        options::{Column, ReadOptions},
    },
    interpretation::Doubt,
    setting::Setting,
    text::quoted,
};

const ARROWS: &[&str] = &["->", "--", "-", "<->", "=>", "→"];
/// Fewer rows than this cannot show that other columns are the ends, only that they may be.
const CONVINCING_ROWS: usize = 8;
/// With the first overlap, two columns may be the ends; above the second, they very likely are.
const CREDIBLE_OVERLAP: f64 = 0.3;
const CONVINCING_OVERLAP: f64 = 0.5;

pub struct Ends {
    /// Counted from 0.
    pub columns: [usize; 2],
    /// Whether they are neither the first columns nor named so that anyone would expect them.
    pub is_surprising: bool,
}

/// The positions that the options give by number, and otherwise the first two.
pub fn given_by_number(options: &ReadOptions) -> Result<[usize; 2]> {
    let mut positions = [0, 1];
    for (position, column) in positions.iter_mut().zip(options.columns.iter().flatten()) {
        match *column {
            Column::Number(0) => return Err(Error::Options("⟨columns⟩ counts from 1".to_owned())),
            Column::Number(number) => *position = number - 1,
            Column::Name(_) => {}
        }
    }
    Ok(positions)
}

/// `rows` are those below the header.
pub fn decide(
    header: &Header,
    rows: &[Row<'_>],
    evidence: &Evidence<'_>,
    options: &ReadOptions,
) -> Result<Decision<Ends>> {
    let mut decision = match &options.columns {
        Some(columns) => given(columns, header, options)?,
        None => by_convention(header, rows, evidence),
    };
    let columns = decision.value.columns;
    if columns[0] == columns[1] {
        return Err(Error::Options(
            "⟨columns⟩ names one column twice".to_owned(),
        ));
    }
    if options.columns.is_none()
        && let Some(flaw) = obvious_flaw(&decision.value, header, rows, evidence, options)
    {
        return replace(columns, flaw, rows, evidence);
    }
    // This only serves as a hint if reading fails. `review` decides again from the whole file.
    decision.doubt = doubt(columns, header, evidence, None, options);
    Ok(decision)
}

fn given(columns: &[Column; 2], header: &Header, options: &ReadOptions) -> Result<Decision<Ends>> {
    let mut positions = given_by_number(options)?;
    for (position, column) in positions.iter_mut().zip(columns) {
        if let Column::Name(name) = column
            && let Some(found) = column_names::position(name, &header.names)
        {
            *position = found;
        }
    }
    Ok(Decision::sure(
        Ends {
            columns: positions,
            is_surprising: false,
        },
        GIVEN,
    ))
}

fn by_convention(header: &Header, rows: &[Row<'_>], evidence: &Evidence<'_>) -> Decision<Ends> {
    let sure = |columns, is_surprising, reason| {
        Decision::sure(
            Ends {
                columns,
                is_surprising,
            },
            reason,
        )
    };
    let names = &header.names;
    let has_index = names.len() > 2 && column_names::is_index(&names[0]);
    match column_names::known_ends(names) {
        Some((columns, naming)) if header.is_declared() || naming == Naming::Standard => {
            let come_first = columns[0].max(columns[1]) <= 1 + usize::from(has_index);
            let is_expected = come_first || (naming == Naming::Standard && header.is_declared());
            return sure(columns, !is_expected, "their names say so");
        }
        _ => {}
    }
    let are_indented = !rows.is_empty() && rows.iter().all(|row| row.get(0).is_empty());
    if has_index && names[0].is_empty() && header.is_declared() {
        sure([1, 2], false, "they follow a column of row names")
    } else if !header.is_declared() && are_arrows(leading_rows(rows)) {
        sure([0, 2], false, "an arrow stands between them")
    } else if evidence.profile.columns.len() > 2 && are_indented {
        sure([1, 2], false, "the first column is empty")
    } else {
        sure([0, 1], false, "they come first")
    }
}

/// As in `a -> b`. A row that lacks its arrow is then refused, not read with the others.
fn are_arrows(rows: &[Row<'_>]) -> bool {
    let has_an_arrow = |row: &&Row<'_>| is_any_of(row.get(1), ARROWS) && row.width() > 2;
    2 * rows.iter().filter(has_an_arrow).count() > rows.len()
}

/// Why the first two columns cannot be the ends, if they plainly cannot.
fn obvious_flaw(
    ends: &Ends,
    header: &Header,
    rows: &[Row<'_>],
    evidence: &Evidence<'_>,
    options: &ReadOptions,
) -> Option<&'static str> {
    if ends.columns != [0, 1] || evidence.profile.columns.len() < 3 {
        return None;
    }
    if !header.is_declared() {
        let is_open = options.format.is_none();
        return (is_open && are_triples(leading_rows(rows)))
            .then_some("column 2 seems to name a relation");
    }
    let is_named_index = header.names.len() > 2 && column_names::is_index(&header.names[0]);
    let is_index = is_named_index && evidence.profile.columns[0].never_repeats();
    (is_index && column_names::known_ends(&header.names).is_none())
        .then_some("column 1 seems to number the rows")
}

/// As in SIF and N-Triples: the third column shares its labels with the first, and the second does
/// not.
fn are_triples(rows: &[Row<'_>]) -> bool {
    let firsts: HashSet<&[u8]> = rows.iter().map(|row| row.get(0)).collect();
    let shared = |column: usize| {
        rows.iter()
            .filter(|row| firsts.contains(row.get(column)))
            .count()
    };
    let thirds_are_words = rows
        .iter()
        .all(|row| row.width() > 2 && !is_numeric(row.get(2)));
    // NetworkX ends each edge with its attributes, so extra words before those are labels with
    // spaces.
    let has_attributes = rows.iter().all(|row| row.text.ends_with(b"}"));
    !has_attributes && thirds_are_words && shared(1) == 0 && 3 * shared(2) >= rows.len()
}

/// Takes the best other pair if it is convincing, and otherwise refuses the file and suggests that
/// pair.
fn replace(
    usual: [usize; 2],
    flaw: &'static str,
    rows: &[Row<'_>],
    evidence: &Evidence<'_>,
) -> Result<Decision<Ends>> {
    // Two columns of numbers can be alike by chance.
    let is_text = |&column: &usize| evidence.profile.columns[column].kind == Kind::Text;
    let alternative = evidence.best_alternative(usual);
    if let Some(alternative) = alternative
        && beats(&alternative, evidence.score(usual, None))
        && alternative.overlap > CONVINCING_OVERLAP
        && alternative.columns.iter().all(is_text)
        && rows.len() >= CONVINCING_ROWS
    {
        let ends = Ends {
            columns: alternative.columns,
            is_surprising: true,
        };
        return Ok(Decision::sure(
            ends,
            "they share their values, and the first two do not",
        ));
    }
    let cures = [
        alternative.map_or([1, 2], |alternative| alternative.columns),
        usual,
    ]
    .map(setting);
    let message = format!(
        "cannot tell which columns hold the ends of an edge: {flaw}; pass {}, or {} for the first two",
        cures[0], cures[1]
    );
    Err(Error::ambiguous(message, cures).on_line(rows.first().map_or(1, |row| row.line)))
}

/// A warning, if a pair other than the chosen `columns` is more likely the ends. `in_whole_file`
/// counts the labels of the chosen pair in all rows.
pub fn doubt(
    columns: [usize; 2],
    header: &Header,
    evidence: &Evidence<'_>,
    in_whole_file: Option<&EndCounts>,
    options: &ReadOptions,
) -> Option<Doubt> {
    let none_is_given_by_number = options
        .columns
        .iter()
        .flatten()
        .all(|column| matches!(column, Column::Name(_)));
    let usual = evidence.score(columns, in_whole_file)?;
    let best = evidence
        .best_alternative(columns)
        .filter(|alternative| beats(alternative, Some(usual)));
    let alternative = match shifted_by_row_names(&usual, header, evidence) {
        Some(shifted) if none_is_given_by_number => shifted,
        _ if options.columns.is_some() => return None,
        _ => match best.or_else(|| named_first_two(columns, header, evidence)) {
            Some(alternative) => alternative,
            None => return may_be_no_graph(columns, evidence),
        },
    };

    let shown = |columns: [usize; 2]| {
        columns
            .map(|column| shown_column(column, &header.names))
            .join(" and ")
    };
    let objection = usual.objection.map_or(String::new(), |objection| {
        format!(
            "column {} looks like {}, and ",
            objection.column + 1,
            objection.role
        )
    });
    let cure = setting(alternative.columns);
    Some(Doubt {
        line: None,
        message: format!(
            "took columns {} for the ends, but {objection}columns {} look like ends; if they are, pass {cure}",
            shown(columns),
            shown(alternative.columns)
        ),
        summary: "the ends may be other columns",
        cure: Some(cure),
        confirmation: Some(setting(columns)),
    })
}

/// The first two columns, if their names make a pair too, as in `client,server,src_port,dst_port`.
fn named_first_two(columns: [usize; 2], header: &Header, evidence: &Evidence<'_>) -> Option<Score> {
    let [first, second] = header.declared_names([0, 1])?;
    if columns.iter().any(|&column| column < 2) || column_names::naming(first, second).is_none() {
        return None;
    }
    evidence.score([0, 1], None)
}

/// A column of fractions beside one of ids is more likely a value for each vertex.
fn may_be_no_graph(columns: [usize; 2], evidence: &Evidence<'_>) -> Option<Doubt> {
    let [first, second] = columns.map(|column| &evidence.profile.columns[column]);
    let number = 1 + columns[usize::from(second.has_fractions)];
    (first.has_fractions != second.has_fractions).then(|| Doubt {
        line: None,
        message: format!("took the fractions in column {number} for vertices, but they look like weights; are these rows edges?"),
        summary: "one end may be a weight",
        cure: None,
        confirmation: Some(setting(columns)),
    })
}

fn beats(alternative: &Score, usual: Option<Score>) -> bool {
    // If the usual pair overlaps, a pair that does not is never better.
    let is_credible = alternative.overlap >= CREDIBLE_OVERLAP
        || usual.is_none_or(|usual| usual.overlap < CREDIBLE_OVERLAP);
    is_credible && usual.is_none_or(|usual| alternative.points > usual.points + MARGIN)
}

/// The next columns, if the header may be short because the rows start with their own names.
fn shifted_by_row_names(usual: &Score, header: &Header, evidence: &Evidence<'_>) -> Option<Score> {
    let columns = &evidence.profile.columns;
    if !header.is_declared()
        || header.names.len() + 1 != columns.len()
        || !columns[0].never_repeats()
    {
        return None;
    }
    // The header's names would shift too, so they count for neither pair.
    let unnamed = Evidence {
        names: &[],
        ..*evidence
    };
    let usual = unnamed.score(usual.columns, None)?;
    let shifted = unnamed.score(usual.columns.map(|column| column + 1), None)?;
    let is_a_measure = |&column: &usize| columns[column].kind == Kind::Measure;
    (shifted.points >= usual.points && !shifted.columns.iter().any(is_a_measure)).then_some(shifted)
}

/// A column by its number from 1, and its name if it has one.
pub fn shown_column(column: usize, names: &[Vec<u8>]) -> String {
    match names.get(column) {
        Some(name) if !name.is_empty() => format!("{} ({})", column + 1, quoted(name)),
        _ => (column + 1).to_string(),
    }
}

fn setting(columns: [usize; 2]) -> Setting {
    Setting::Columns(columns.map(|column| column + 1))
}
