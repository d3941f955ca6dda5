//! The vertex ids from 1 that DIMACS, Matrix Market and METIS demand.

use std::ops::Range;

use super::{sink::Sink, vertex_text::VertexText};
use crate::{
    csr::{Label, Labels, MAX_COUNT},
    error::Result,
    stored::escape::Spaces,
    support::memory,
};

/// Labels are kept as ids even with gaps, which become isolated vertices, unless the gaps are vast.
const MAX_IDS_PER_VERTEX: u64 = 16;
const IDS_ALWAYS_ALLOWED: u64 = 1 << 20;

/// Whether a format can keep rows and columns apart.
#[derive(Clone, Copy, PartialEq)]
pub enum IdSpaces {
    One,
    UpToTwo,
}

pub struct OneBasedIds<'a> {
    pub text: VertexText<'a>,
    /// The highest id in each id space.
    pub sizes: [u64; 2],
    /// Whether the ids are the labels themselves.
    pub are_labels: bool,
}

impl<'a> OneBasedIds<'a> {
    /// `vertices` may count isolated ones that `labels` lacks.
    pub fn new(
        labels: &'a Labels,
        vertices: u64,
        id_spaces: IdSpaces,
        sink: &mut Sink<'_>,
    ) -> Result<Self> {
        let must_join_spaces = labels.rows().is_some() && id_spaces == IdSpaces::One;
        if !must_join_spaces && let Some(ids) = Self::from_labels(labels, vertices, sink)? {
            return Ok(ids);
        }
        sink.note(
            "this format numbers vertices from 1, so they were renumbered; \
             its comments give the labels",
        );
        if must_join_spaces || labels.rows().is_none() {
            return Ok(Self {
                text: VertexText::Counting(1),
                sizes: [labels.count().into(), 0],
                are_labels: false,
            });
        }
        let sizes = labels.spaces().map(|space| space.len() as u64);
        let mut ids = memory::with_capacity(labels.count() as usize)?;
        for id in (1..=sizes[0]).chain(1..=sizes[1]) {
            sink.context.check_at(ids.len())?;
            ids.push(id);
        }
        Ok(Self {
            text: VertexText::Numbers(ids.into()),
            sizes,
            are_labels: false,
        })
    }

    /// The labels as ids, if they can serve.
    fn from_labels(labels: &'a Labels, vertices: u64, sink: &mut Sink<'_>) -> Result<Option<Self>> {
        let allowed = (vertices * MAX_IDS_PER_VERTEX)
            .clamp(IDS_ALWAYS_ALLOWED, MAX_COUNT / 2)
            .max(vertices);
        let highest = labels
            .spaces()
            .map(|space| highest_id(labels, space, allowed));
        let [Some(mut rows), Some(columns)] = highest else {
            return Ok(None);
        };
        let Some(text) = VertexText::numbers(labels, sink.context)? else {
            return Ok(None);
        };
        let unused = (rows + columns).saturating_sub(vertices);
        if unused > 0 {
            sink.note(format!(
                "the {unused} ids that no label uses were written as isolated vertices"
            ));
        }
        if columns == 0 {
            rows = rows.max(vertices);
        }
        Ok(Some(Self {
            text,
            sizes: [rows, columns],
            are_labels: true,
        }))
    }

    /// Records in comments which label each id stands for, unless they are the same.
    pub fn write_key(&self, labels: &Labels, comment: char, sink: &mut Sink<'_>) -> Result<()> {
        if self.are_labels {
            return Ok(());
        }
        if let Some(first) = labels.plain_range() {
            return sink.line(format!("{comment} id 1 is the label {first}, and so on"));
        }
        let originals = VertexText::escaped(labels, Spaces::AtEnds, sink.context)?;
        let start = format!("{comment} id ");
        let middles = match labels.rows() {
            Some(_) => [" is the row ", " is the column "],
            None => [" is the label "; 2],
        };
        sink.write_items(labels.count() as usize, &originals, |vertices, text| {
            for v in vertices.map(|v| v as u32) {
                text.extend_from_slice(start.as_bytes());
                self.text.push(v, text);
                text.extend_from_slice(middles[labels.space_of(v)].as_bytes());
                originals.push(v, text);
                text.push(b'\n');
            }
        })
    }
}

/// The last label of an id space, if all its labels are numbers from 1 to `allowed`.
fn highest_id(labels: &Labels, space: Range<u32>, allowed: u64) -> Option<u64> {
    if space.is_empty() {
        return Some(0);
    }
    match (labels.get(space.start), labels.get(space.end - 1)) {
        (Label::Number(1..), Label::Number(last)) if last <= allowed => Some(last),
        _ => None,
    }
}
