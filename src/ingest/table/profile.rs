//! What the columns of a sample hold, and how any two of them compare. Nothing is decided here.

use foldhash::{HashMap, HashSet};

use super::sample::Row;
use crate::{
    csr::EndCounts,
    ingest::bytes::{cursor::is_numeric, numbers::whole_number},
};

/// Columns past these are not considered as ends unless their names say so.
pub const MAX_COLUMNS: usize = 32;
/// The share of a column's cells that gives it its kind; the rest may be `NA` or a stray header.
const MAJORITY: f64 = 0.9;

/// Only this many bytes of a label count for its [`shape`].
const MAX_SHAPE_LEN: usize = 64;

pub struct Profile<'r> {
    pub rows: usize,
    pub columns: Vec<Column<'r>>,
}

pub struct Column<'r> {
    pub kind: Kind,
    /// In how many rows each value stands.
    counts: HashMap<Value<'r>, u32>,
    values: Vec<Value<'r>>,
    pub has_gaps: bool,
    pub has_fractions: bool,
    /// The least and greatest of its whole numbers.
    pub extent: Option<(u64, u64)>,
    /// Whether no value is less than the one above.
    pub ascends: bool,
    /// The commonest [`shape`] of its texts.
    pub shape: Vec<u8>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Whole,
    /// Numbers with fractions or signs.
    Measure,
    /// Dates or times of day.
    Date,
    Text,
}

/// `7`, `07` and `7.0` are one value, since programs differ in how they print a column.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Value<'r> {
    Whole(u64),
    Text(&'r [u8]),
}

/// Two columns, taken as the ends of edges.
#[derive(Clone, Copy)]
pub struct Pairing {
    pub rows: u64,
    pub labels: EndCounts,
    /// Rows with the same value in both.
    pub loops: u64,
    /// How many such rows there would be if the columns had nothing to do with each other.
    pub loops_by_chance: f64,
    /// Rows that repeat an earlier pair.
    pub repeats: u64,
}

impl<'r> Profile<'r> {
    pub fn of(rows: &'r [Row<'_>], width: usize) -> Self {
        let columns = (0..width.min(MAX_COLUMNS)).map(|column| Column::of(rows, column));
        Self {
            rows: rows.len(),
            columns: columns.collect(),
        }
    }

    pub fn pairing(&self, columns: [usize; 2]) -> Option<Pairing> {
        let first = self.columns.get(columns[0])?;
        let second = self.columns.get(columns[1])?;
        let mut shared = 0;
        let mut coincidences = 0;
        for (value, &count) in &first.counts {
            if let Some(&other_count) = second.counts.get(value) {
                shared += 1;
                coincidences += u64::from(count) * u64::from(other_count);
            }
        }
        let pairs = || first.values.iter().zip(&second.values);
        let distinct_pairs = pairs().collect::<HashSet<_>>().len();
        Some(Pairing {
            rows: self.rows as u64,
            labels: EndCounts {
                distinct: [first, second].map(|column| column.distinct() as u64),
                shared,
                above_the_other: [first.count_above(second), second.count_above(first)],
                extents: first.extent.zip(second.extent).map(Into::into),
            },
            loops: pairs().filter(|(a, b)| a == b).count() as u64,
            loops_by_chance: coincidences as f64 / self.rows.max(1) as f64,
            repeats: (self.rows - distinct_pairs) as u64,
        })
    }
}

impl<'r> Column<'r> {
    fn of(rows: &'r [Row<'_>], column: usize) -> Self {
        let cells = || rows.iter().map(move |row| row.get(column));
        let value = |cell| whole_number(cell).map_or(Value::Text(cell), Value::Whole);
        let values: Vec<Value<'r>> = cells().map(value).collect();
        let mut counts = HashMap::default();
        for &value in &values {
            *counts.entry(value).or_default() += 1;
        }
        let kind = Kind::of(&cells().filter(|cell| !cell.is_empty()).collect::<Vec<_>>());
        let numbers = || cells().filter_map(whole_number);
        Self {
            kind,
            has_gaps: cells().any(<[u8]>::is_empty),
            has_fractions: kind == Kind::Measure && cells().any(|cell| cell.contains(&b'.')),
            extent: numbers()
                .min()
                .zip(numbers().max())
                .filter(|_| kind == Kind::Whole),
            ascends: values.is_sorted(),
            shape: if kind == Kind::Text {
                commonest_shape(cells())
            } else {
                Vec::new()
            },
            counts,
            values,
        }
    }

    pub fn distinct(&self) -> usize {
        self.counts.len()
    }

    pub fn never_repeats(&self) -> bool {
        self.distinct() == self.values.len()
    }

    /// Whether it counts up, perhaps with gaps where rows were filtered out.
    pub fn numbers_the_rows(&self) -> bool {
        self.kind == Kind::Whole && self.ascends && self.never_repeats()
    }

    fn count_above(&self, other: &Self) -> u64 {
        let Some((_, greatest)) = other.extent else {
            return 0;
        };
        let is_above =
            |value: &&Value<'_>| matches!(value, Value::Whole(number) if *number > greatest);
        self.counts.keys().filter(is_above).count() as u64
    }
}

impl Kind {
    fn of(cells: &[&[u8]]) -> Self {
        let mostly = |test: fn(&[u8]) -> bool| {
            let passed = cells.iter().filter(|cell| test(cell)).count();
            passed > 0 && passed as f64 >= MAJORITY * cells.len() as f64
        };
        if mostly(|cell| whole_number(cell).is_some()) {
            Self::Whole
        } else if mostly(is_measure) {
            Self::Measure
        } else if mostly(is_date) {
            Self::Date
        } else {
            Self::Text
        }
    }
}

fn is_measure(cell: &[u8]) -> bool {
    is_numeric(cell) || shape(cell) == b"9,9"
}

fn is_date(cell: &[u8]) -> bool {
    let shape = shape(cell);
    let is_dotted_date = shape == b"9.9.9";
    is_dotted_date
        || [&b"9-9-9"[..], b"9/9/9", b"9:9"]
            .iter()
            .any(|start| shape.starts_with(start))
}

/// A label with each run of digits as `9`, of capitals as `A` and of other letters as `a`, so that
/// labels of one family look the same.
pub fn shape(label: &[u8]) -> Vec<u8> {
    let class = |&byte: &u8| match byte {
        b'0'..=b'9' => b'9',
        b'A'..=b'Z' => b'A',
        b'a'..=b'z' | 0x80.. => b'a',
        other => other,
    };
    let mut shape: Vec<u8> = label.iter().take(MAX_SHAPE_LEN).map(class).collect();
    shape.dedup();
    shape
}

fn commonest_shape<'c>(cells: impl Iterator<Item = &'c [u8]>) -> Vec<u8> {
    let mut shapes: Vec<Vec<u8>> = cells.map(shape).collect();
    shapes.sort_unstable();
    let commonest = shapes.chunk_by(|a, b| a == b).max_by_key(|run| run.len());
    commonest.map_or_else(Vec::new, |run| run[0].clone())
}

impl Pairing {
    /// Whether chance would have given some loops, and there are next to none: a sign of a graph.
    pub fn avoids_loops(&self) -> bool {
        self.loops_by_chance >= 2.0 && self.loops as f64 <= self.loops_by_chance / 8.0
    }

    /// Whether there are about as many loops as unrelated columns would give.
    pub fn has_loops_by_chance(&self) -> bool {
        self.loops > 0
            && !self.avoids_loops()
            && self.loops as f64 <= 3.0 + 8.0 * self.loops_by_chance
    }

    /// Whether each column all but follows from the other, as a name does from its id.
    pub fn is_one_to_one(&self) -> bool {
        let pairs = self.rows - self.repeats;
        let [first, second] = self.labels.distinct;
        // Some ids may share a name.
        let are_nearly_as_many = 4 * first.min(second) >= 3 * pairs;
        self.repeats >= 3 && pairs > 1 && first.max(second) == pairs && are_nearly_as_many
    }
}
