//! Which of a table's first rows are titles, and which line names the columns.

use super::{
    column_names,
    decision::{Decision, GIVEN},
    header_evidence::HeaderEvidence,
    profile::{MAX_COLUMNS, shape},
    sample::{Comment, Row, Sample, leading_rows},
};
use crate::{
    error::{Error, Result},
    format::Format,
    ingest::{
        bytes::{cursor::is_numeric, fields::Fields},
        options::ReadOptions,
    },
    interpretation::Doubt,
    setting::Setting,
    text::quoted,
};

const MAX_TITLE_ROWS: usize = 10;

#[derive(Default)]
pub struct Header {
    /// How many rows come first that are neither header nor edge.
    pub titles: usize,
    pub place: Place,
    /// A name for each column of the rows; empty for a column that has none.
    pub names: Vec<Vec<u8>>,
    /// Whether a later row that equals the header is the header again, as in joined files.
    pub may_recur: bool,
}

#[derive(Default, Clone, Copy, PartialEq)]
pub enum Place {
    #[default]
    Nowhere,
    /// The row below the titles.
    Row,
    /// The comment on this line, as the options ask.
    Comment(u64),
    /// The comment on this line is as wide as the rows, so its words may be names.
    PerhapsComment(u64),
}

impl Header {
    /// Whether the names are surely meant as those of the columns.
    pub fn is_declared(&self) -> bool {
        matches!(self.place, Place::Row | Place::Comment(_))
    }

    pub fn declared_names(&self, [first, second]: [usize; 2]) -> Option<[&[u8]; 2]> {
        if !self.is_declared() {
            return None;
        }
        Some([self.names.get(first)?, self.names.get(second)?])
    }

    /// How many of the sample's rows are no edges.
    pub fn rows(&self) -> usize {
        self.titles + usize::from(self.place == Place::Row)
    }
}

pub fn decide(
    sample: &Sample<'_>,
    ends: [usize; 2],
    options: &ReadOptions,
) -> Result<Decision<Header>> {
    let rows = leading_rows(&sample.rows);
    let first_rows = rows.iter().take(MAX_TITLE_ROWS);
    let text_rows = first_rows
        .take_while(|row| !row.has_numbers_in(ends))
        .count();
    let evidence = HeaderEvidence {
        sample,
        rows,
        ends,
        text_rows,
        is_sheet: matches!(options.container, Some(Format::Xlsx | Format::Ods)),
    };

    let wanted = options.column_names();
    if wanted.is_empty() && !rows.is_empty() {
        match options.container {
            Some(Format::Parquet) => {
                return Ok(Decision::sure(
                    evidence.row(0),
                    "the file names its columns",
                ));
            }
            Some(Format::Npy) => {
                return Ok(Decision::sure(Header::default(), "an array has no names"));
            }
            _ => {}
        }
    }
    if !wanted.is_empty() {
        return evidence
            .header_with(&wanted, options)
            .map(|header| Decision::sure(header, GIVEN));
    }
    if options.header == Some(false) {
        let header = Header {
            titles: evidence.narrow_titles(),
            ..Header::default()
        };
        return Ok(Decision::sure(header, GIVEN));
    }
    Ok(match (evidence.evident_header(), options.header) {
        (Some(decision), None) => decision,
        (Some(decision), _) => Decision::sure(decision.value, GIVEN),
        (None, None) => evidence.without_header(),
        (None, _) => Decision::sure(evidence.demanded_header(), GIVEN),
    })
}

impl HeaderEvidence<'_, '_> {
    /// The header that the rows themselves show, or the titles that stand in its place.
    fn evident_header(&self) -> Option<Decision<Header>> {
        self.by_known_names()
            .or_else(|| self.by_row_names())
            .or_else(|| self.by_words_above_numbers())
            .or_else(|| self.by_unlike_words())
    }

    /// The rows that have only titles above them.
    fn candidates(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.text_rows).filter(|&index| self.are_titles(index))
    }

    fn by_known_names(&self) -> Option<Decision<Header>> {
        let index = self
            .candidates()
            .find(|&index| self.has_known_names(index))?;
        let mut decision = Decision::sure(self.row(index), "it has well-known names");
        if self.is_letters_above_letters(index) {
            decision.doubt = Some(may_be_an_edge(&self.rows[index]));
        }
        Some(decision)
    }

    fn by_row_names(&self) -> Option<Decision<Header>> {
        if self.is_numbered_above_others() || self.has_a_blank_for_an_index() {
            return Some(Decision::sure(self.row(0), "it is as pandas writes one"));
        }
        let is_above_row_names = |&index: &usize| {
            self.has_unnamed_index(index) || self.lacks_a_name_for_row_names(index)
        };
        let index = self.candidates().find(is_above_row_names)?;
        Some(Decision::sure(
            self.row(index),
            "it has no name above the column of row names",
        ))
    }

    fn by_words_above_numbers(&self) -> Option<Decision<Header>> {
        let index = self
            .candidates()
            .rfind(|&index| self.is_words_above_numbers(index))?;
        let width = self.rows[index].width();
        let syntax = &self.sample.syntax;
        let is_prose = syntax.delimiter.is_blanks() && width > syntax.width;
        Some(if width < 2 || is_prose {
            Decision::sure(self.titles(index + 1), "the rows start below a title")
        } else {
            Decision::sure(self.row(index), "it has words above numbers")
        })
    }

    fn by_unlike_words(&self) -> Option<Decision<Header>> {
        let is_header = self.text_rows > 0 && self.is_unlike_each_column();
        is_header.then(|| Decision::sure(self.row(0), "its words are unlike the columns below"))
    }

    fn without_header(&self) -> Decision<Header> {
        let is_title = |row: &Row<'_>| self.differs_in_shape(row) && !is_numeric(row.get(0));
        if self.text_rows > 0
            && self.numbers_below() > 0
            && self.rows[..self.text_rows].iter().all(is_title)
        {
            return Decision::sure(self.titles(self.text_rows), "the rows start below a title");
        }
        match self.narrow_titles() {
            0 => Decision::sure(self.titles(0), "the first row is like the others"),
            titles => self.below_narrow_titles(titles),
        }
    }

    /// Whoever gives a sheet a title has most likely named its columns too.
    fn below_narrow_titles(&self, titles: usize) -> Decision<Header> {
        if self.rows[titles].fields.has_a_number() || self.recurs(titles, self.ends) {
            return Decision::sure(self.titles(titles), "the rows start below a title");
        }
        let mut decision = Decision::sure(self.row(titles), "it comes first below a title");
        decision.doubt = Some(may_be_an_edge(&self.rows[titles]));
        decision
    }

    /// The header that the user says is there: the last comment, if the first row is more like an
    /// edge.
    fn demanded_header(&self) -> Header {
        let Some(first) = self.rows.first() else {
            return Header::default();
        };
        let looks_like_the_others = self.rows.get(1).is_some_and(|second| {
            self.ends
                .iter()
                .all(|&end| shape(first.get(end)) == shape(second.get(end)))
        });
        let is_delimited = !self.sample.syntax.delimiter.is_blanks();
        let is_an_edge = self.text_rows == 0
            || self.recurs(0, self.ends)
            || (is_delimited && looks_like_the_others);
        match self.comment_as_wide_as_the_rows() {
            Some(comment) if is_an_edge => self.comment(comment, Place::Comment(comment.line)),
            _ => self.row(self.narrow_titles()),
        }
    }

    /// The first row, or else the last comment, that has all the `wanted` names.
    fn header_with(&self, wanted: &[&str], options: &ReadOptions) -> Result<Header> {
        let has_all = |fields: &Fields<'_>| {
            wanted
                .iter()
                .all(|name| column_names::position(name, &fields.list).is_some())
        };
        let delimiter = self.sample.syntax.delimiter;
        let mut first_rows = self.rows.iter().take(MAX_TITLE_ROWS);
        if options.header != Some(false)
            && let Some(index) = first_rows.position(|row| has_all(&row.fields))
        {
            return Ok(self.row(index));
        }
        let mut comments = self.sample.comments.iter();
        if let Some(&comment) = comments.rfind(|comment| has_all(&comment.names(delimiter))) {
            return Ok(self.comment(comment, Place::Comment(comment.line)));
        }
        let names: Vec<String> = wanted.iter().map(|name| quoted(name.as_bytes())).collect();
        let first = self.rows.first();
        let asker = match (&options.columns, &options.count) {
            (Some(_), Some(_)) => "⟨columns⟩ with ⟨count⟩",
            (None, _) => "⟨count⟩",
            (_, None) => "⟨columns⟩",
        };
        let message = format!(
            "{asker} asks for {}, but the first row is {}",
            names.join(" and "),
            quoted(first.map_or(&[], |row| row.text))
        );
        Err(Error::at_line(first.map_or(1, |row| row.line), message))
    }

    fn row(&self, index: usize) -> Header {
        let row = &self.rows[index];
        let mut names = row.fields.to_vecs();
        if self.lacks_a_name_for_row_names(index) || self.has_a_blank_for_an_index() {
            names.insert(0, Vec::new());
        } else if self.names_an_indent(index) {
            names.remove(0);
        }
        let has_edge_like_ends = row.has_numbers_in(self.ends)
            || self.recurs_exactly(index)
            || self.is_letters_above_letters(index);
        let tells_by_another_column = (2..row.width().min(MAX_COLUMNS))
            .any(|column| self.is_a_word_above_numbers(index, column));
        Header {
            titles: index,
            place: Place::Row,
            names,
            may_recur: !has_edge_like_ends || tells_by_another_column,
        }
    }

    fn comment(&self, comment: Comment<'_>, place: Place) -> Header {
        let names = comment.names(self.sample.syntax.delimiter).to_vecs();
        Header {
            place,
            names,
            ..Header::default()
        }
    }

    fn titles(&self, titles: usize) -> Header {
        match self.comment_as_wide_as_the_rows() {
            Some(comment) => Header {
                titles,
                ..self.comment(comment, Place::PerhapsComment(comment.line))
            },
            None => Header {
                titles,
                ..Header::default()
            },
        }
    }

    fn comment_as_wide_as_the_rows(&self) -> Option<Comment<'_>> {
        let syntax = &self.sample.syntax;
        let last = self.sample.comments.last().copied();
        last.filter(|comment| comment.names(syntax.delimiter).width() == syntax.width)
    }
}

fn may_be_an_edge(row: &Row<'_>) -> Doubt {
    let cure = Setting::Header(false);
    Doubt {
        line: Some(row.line),
        message: format!(
            "took {} for a header; if it is an edge, pass {cure}",
            quoted(row.text)
        ),
        summary: "the header may be an edge",
        cure: Some(cure),
        confirmation: Some(Setting::Header(true)),
    }
}
