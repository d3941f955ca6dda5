//! All decisions about one table, and the layout that follows from them.

use super::{
    count_column,
    decision::Decision,
    delimiter,
    ends::{self, Ends},
    header::{self, Header, Place},
    id_spaces,
    layout::Layout,
    profile::Profile,
    sample::{Row, Sample, leading_rows},
    score::Evidence,
};
use crate::{
    error::Result,
    ingest::{
        bytes::fields::Delimiter,
        options::{Column, ReadOptions},
        spelling::Spelling,
    },
    stored::heading::{Heading, csv_header_spaces},
};

const OURS: &str = "vizing wrote the file";

pub struct Decisions<'a> {
    pub sample: Sample<'a>,
    pub header: Decision<Header>,
    pub ends: Decision<Ends>,
    /// The column that counts parallel edges, if the options name one.
    pub count: Option<usize>,
    pub two_spaces: Decision<bool>,
    pub spelling: Spelling,
    /// Whether vizing wrote the file, or at least its header, so that nothing needs a warning.
    pub is_ours: bool,
    /// What our own first line declares; nothing, if there is none.
    pub heading: Heading,
}

impl<'a> Decisions<'a> {
    /// Decides from the start of an input; `is_whole` if there is no more of it.
    pub fn decide(text: &'a [u8], is_whole: bool, options: &ReadOptions) -> Result<Self> {
        let Some(heading) = Heading::find(text).filter(|_| options.container.is_none()) else {
            return Self::by_evidence(text, is_whole, options);
        };
        heading.require_known_version(1)?;
        if agree_with_our_files(options) {
            return Self::of_our_file(heading, options);
        }
        Ok(Self {
            heading,
            ..Self::by_evidence(text, is_whole, options)?
        })
    }

    /// The same, ignoring any `# vizing …` line.
    pub fn by_evidence(text: &'a [u8], is_whole: bool, options: &ReadOptions) -> Result<Self> {
        let sample = Sample::take(text, is_whole, delimiter::decide(text, options)?);
        let header = header::decide(&sample, ends::given_by_number(options)?, options)?;

        let rows = &sample.rows[header.value.rows()..];
        let profile = Profile::of(rows, sample.syntax.width);
        let evidence = Evidence {
            profile: &profile,
            names: &header.value.names,
            is_whole: sample.is_whole,
        };
        let mut ends = ends::decide(&header.value, rows, &evidence, options)?;
        let count =
            count_column::decide(&header.value.names, &mut ends, sample.syntax.width, options)?;

        let has_csv_header =
            sample.syntax.delimiter == Delimiter::Byte(b',') && header.value.place == Place::Row;
        let our_csv_spaces = if has_csv_header {
            csv_header_spaces(&header.value.names)
        } else {
            None
        };
        Ok(Self {
            two_spaces: id_spaces::decide(our_csv_spaces, options),
            spelling: if our_csv_spaces.is_some() && options.container.is_none() {
                Spelling::PerhapsGuarded
            } else {
                options.spelling()
            },
            is_ours: our_csv_spaces.is_some(),
            heading: Heading::default(),
            sample,
            header,
            ends,
            count,
        })
    }

    fn of_our_file(heading: Heading, options: &ReadOptions) -> Result<Self> {
        let first_two = Ends {
            columns: [0, 1],
            is_surprising: false,
        };
        let mut ends = Decision::sure(first_two, OURS);
        Ok(Self {
            sample: Sample::take(b"", false, Delimiter::Verbatim),
            header: Decision::sure(Header::default(), OURS),
            count: count_column::decide(&[], &mut ends, 2, options)?,
            ends,
            two_spaces: id_spaces::decide(Some(heading.two_spaces), options),
            spelling: Spelling::Escaped,
            is_ours: true,
            heading,
        })
    }

    pub fn forget_doubts(&mut self) {
        self.header.doubt = None;
        self.ends.doubt = None;
    }

    pub fn titles(&self) -> &[Row<'a>] {
        &self.sample.rows[..self.header.value.titles]
    }

    /// The sample's rows below the header.
    pub fn rows(&self) -> &[Row<'a>] {
        &self.sample.rows[self.header.value.rows()..]
    }

    pub fn layout(&self) -> Layout {
        let header = &self.header.value;
        let columns = self.ends.value.columns;
        let rows = leading_rows(self.rows());
        let last_above = self.sample.rows[..header.rows()].last();
        let mut layout = Layout {
            syntax: self.sample.syntax,
            columns,
            count: self.count,
            names: if header.is_declared() {
                header.names.clone()
            } else {
                Vec::new()
            },
            header_line: None,
            recurring_header: Vec::new(),
            preamble: last_above.map_or(0, |row| row.last_line),
            first_edge_line: rows.first().map_or(0, |row| row.line),
            has_text_labels: rows.is_empty() || !rows.iter().all(|row| row.has_numbers_in(columns)),
            spelling: self.spelling,
            two_spaces: self.two_spaces.value,
        };
        match (header.place, last_above) {
            (Place::Row, Some(row)) => {
                layout.header_line = Some(row.last_line);
                layout.syntax.width = layout.syntax.width.max(row.width());
                // Programs that write CSV know no comments, and do not quote a label for starting
                // like one.
                layout.syntax.hash_rows |=
                    layout.has_text_labels && !layout.syntax.delimiter.is_blanks();
                if header.may_recur {
                    layout.recurring_header = row.fields.to_vecs();
                }
            }
            (Place::Comment(line), _) => {
                layout.header_line = Some(line);
                layout.preamble = line;
            }
            _ => {}
        }
        layout
    }
}

/// Whether the options do not contradict the layout of our own edge lists.
fn agree_with_our_files(options: &ReadOptions) -> bool {
    let first_two = [1, 2].map(Column::Number);
    options
        .columns
        .as_ref()
        .is_none_or(|columns| *columns == first_two)
        && matches!(options.delimiter, None | Some(b'\t'))
        && options.header != Some(true)
}
