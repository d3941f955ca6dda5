//! How much two columns look like the ends of edges, in points.
//!
//! The main evidence is their *overlap*, from 0 to 1: how far they contain the same values, as the
//! two ends of a graph do. Full overlap earns 4 points. Up to 2 more are for having fewer loops
//! (rows with one value in both) than chance would give, and up to 5 for known names. Unrelated
//! columns get about 0, and a column that looks like a time, a weight or a row number loses points.

use std::ops::RangeInclusive;

use super::{
    column_names::{self, Naming},
    profile::{Column, Kind, Pairing, Profile},
};
use crate::csr::EndCounts;

/// Another pair must score this much more than the usual one, to bring a warning or to replace it.
pub const MARGIN: f64 = 2.5;
/// For an overlap of 1.
const OVERLAP_POINTS: f64 = 4.0;
const MAX_POINTS_FOR_NO_LOOPS: f64 = 2.0;
const LOOPS_BY_CHANCE_COST: f64 = 1.5;
/// For one column that copies the other.
const COPY_COST: f64 = 6.0;
/// For unrelated columns whose pairs all repeat.
const REPEATS_COST: f64 = 3.0;
/// Ends mostly stand side by side.
const DISTANCE_COST: f64 = 0.5;
const UNLIKE_KINDS_COST: f64 = 1.0;
/// The overlap assumed where a sample cannot show it: for texts that share only their pattern of
/// letters and digits, for texts that share some values, and for the first few vertices of a sorted
/// list beside their neighbors.
const SAME_SHAPE_OVERLAP: f64 = 0.4;
const SHARED_TEXT_OVERLAP: f64 = 0.6;
const SORTED_START_OVERLAP: f64 = 0.5;
/// A column with no more values than this is a type, a relation or a rating.
const FEW_VALUES: usize = 8;
/// From this many rows on, similar ranges of numbers count in full.
const MIN_EVIDENCE_ROWS: f64 = 16.0;
/// The years 1985 to 2049, in seconds and in milliseconds.
const UNIX_TIMES: [RangeInclusive<u64>; 2] = [
    500_000_000..=2_500_000_000,
    500_000_000_000..=2_500_000_000_000,
];

#[derive(Clone, Copy)]
pub struct Score {
    pub columns: [usize; 2],
    pub points: f64,
    /// From 0 to 1, how far the two contain the same values.
    pub overlap: f64,
    /// The strongest sign that one of the columns is something else.
    pub objection: Option<Objection>,
}

#[derive(Clone, Copy)]
pub struct Objection {
    pub column: usize,
    /// What the column looks like instead of an end.
    pub role: &'static str,
    cost: f64,
}

/// What a table shows about its columns.
pub struct Evidence<'e> {
    pub profile: &'e Profile<'e>,
    pub names: &'e [Vec<u8>],
    /// Whether the profile covers all rows. The start of a sorted file is not like the whole.
    pub is_whole: bool,
}

impl Evidence<'_> {
    /// The pair that looks most like ends, other than `usual`. Of equals, the leftmost.
    pub fn best_alternative(&self, usual: [usize; 2]) -> Option<Score> {
        let columns = &self.profile.columns;
        let may_be_an_end = |&column: &usize| {
            !columns[column].has_gaps && matches!(columns[column].kind, Kind::Whole | Kind::Text)
        };
        let mut best: Option<Score> = None;
        for first in (0..columns.len()).filter(may_be_an_end) {
            for second in (first + 1..columns.len()).filter(may_be_an_end) {
                if !(usual.contains(&first) && usual.contains(&second))
                    && let Some(score) = self.score([first, second], None)
                    && best.is_none_or(|best| score.points > best.points)
                {
                    best = Some(score);
                }
            }
        }
        best
    }

    /// `in_whole_file` counts these columns' labels in all rows, once they have been read.
    pub fn score(&self, columns: [usize; 2], in_whole_file: Option<&EndCounts>) -> Option<Score> {
        let pairing = self.profile.pairing(columns)?;
        let ends = columns.map(|column| &self.profile.columns[column]);
        let mut overlap = self.overlap(ends, &pairing);
        if let Some(counts) = in_whole_file.filter(|_| !self.is_whole) {
            overlap = overlap.max(overlap_by_counts(counts));
        }

        let mut points =
            OVERLAP_POINTS * overlap + loop_points(&pairing) + self.name_points(columns);
        // Any two unrelated columns of few values repeat their pairs.
        points -=
            REPEATS_COST * (1.0 - overlap) * pairing.repeats as f64 / pairing.rows.max(1) as f64;
        if !self.are_side_by_side(columns) {
            points -= DISTANCE_COST;
        }
        if ends[0].kind != ends[1].kind {
            points -= UNLIKE_KINDS_COST * (1.0 - overlap);
        }
        let mut objections = Vec::new();
        for end in 0..2 {
            let column = columns[end];
            if let Some((role, cost)) = self.role(column, ends[1 - end], &pairing, overlap) {
                points -= cost;
                objections.push(Objection { column, role, cost });
            }
        }
        let objection = objections
            .into_iter()
            .rev()
            .max_by(|a, b| a.cost.total_cmp(&b.cost));
        Some(Score {
            columns,
            points,
            overlap,
            objection,
        })
    }

    /// In `id,name,id,name`, the two ids count as side by side.
    fn are_side_by_side(&self, [first, second]: [usize; 2]) -> bool {
        let has_a_name = || {
            self.profile
                .pairing([first, first + 1])
                .is_some_and(|pairing| pairing.is_one_to_one())
        };
        first.abs_diff(second) == 1 || (second == first + 2 && has_a_name())
    }

    fn overlap(&self, [first, second]: [&Column<'_>; 2], pairing: &Pairing) -> f64 {
        match (first.extent, second.extent) {
            (Some(one), Some(other)) => {
                let mut overlap = overlap_by_counts(&pairing.labels);
                if self.starts_a_sorted_list(first, other, pairing)
                    || self.starts_a_sorted_list(second, one, pairing)
                {
                    overlap = overlap.max(SORTED_START_OVERLAP);
                }
                overlap * (self.profile.rows as f64 / MIN_EVIDENCE_ROWS).min(1.0)
            }
            (None, None) => {
                let look_alike = first.kind == Kind::Text && first.shape == second.shape;
                let by_looks = if look_alike && !pairing.is_one_to_one() {
                    SAME_SHAPE_OVERLAP
                } else {
                    0.0
                };
                overlap_by_counts(&pairing.labels).max(by_looks)
            }
            // Numbers beside words.
            _ => shared_fraction(&pairing.labels),
        }
    }

    /// Whether a column has a few ascending values, each repeated, within the other column's range.
    /// So has the first column of a star, or of the start of a sorted edge list.
    fn starts_a_sorted_list(
        &self,
        column: &Column<'_>,
        (low, high): (u64, u64),
        pairing: &Pairing,
    ) -> bool {
        let slack = 1 + (high - low) / 16;
        let is_in_range = column.extent.is_some_and(|(least, greatest)| {
            least.saturating_add(slack) >= low && greatest <= high.saturating_add(slack)
        });
        let is_start = !self.is_whole || column.distinct() <= FEW_VALUES;
        is_in_range && is_start && column.ascends && !column.never_repeats() && pairing.repeats == 0
    }

    /// What a column is likely to be if it is no end, and what that costs in points. Most costs
    /// shrink with overlap: two columns of fractions that share their values are ends after all.
    fn role(
        &self,
        index: usize,
        partner: &Column<'_>,
        pairing: &Pairing,
        overlap: f64,
    ) -> Option<(&'static str, f64)> {
        let column = &self.profile.columns[index];
        let rows = self.profile.rows;
        let disjointness = 1.0 - overlap;
        let has_few_values = column.distinct() <= FEW_VALUES && rows >= 3 * column.distinct();
        let is_unix_time = column.extent.is_some_and(|(least, greatest)| {
            UNIX_TIMES
                .iter()
                .any(|times| times.contains(&least) && times.contains(&greatest))
        });
        let has_an_attributes_name = self
            .names
            .get(index)
            .is_some_and(|name| column_names::is_attribute(name));

        Some(if pairing.is_one_to_one() {
            ("a name for the other one", 3.0)
        } else if column.kind == Kind::Measure {
            ("a weight", 5.0 * disjointness)
        } else if column.kind == Kind::Date {
            ("a time", 5.0 * disjointness)
        } else if column.numbers_the_rows() && rows >= 4 {
            // A path or a tree has one edge from each vertex too, but it leads to the same numbers,
            // and never back to that vertex.
            let for_loops = if pairing.loops > 0 { 1.5 } else { 0.0 };
            ("a row number", 1.5 + 1.5 * disjointness + for_loops)
        } else if is_unix_time {
            ("a time", 4.0 * disjointness)
        } else if has_an_attributes_name {
            ("an attribute, by its name", 3.0)
        } else if has_few_values && partner.distinct() <= FEW_VALUES && !pairing.avoids_loops() {
            ("a type", 1.5)
        } else if has_few_values {
            ("a type, a layer or a weight", 2.0 * disjointness)
        } else if column.never_repeats()
            && rows as f64 >= MIN_EVIDENCE_ROWS
            && !partner.never_repeats()
        {
            ("a name for the row", 1.5 * disjointness)
        } else if column.ascends && rows >= 3 {
            ("a time or a layer", disjointness)
        } else {
            return None;
        })
    }

    fn name_points(&self, columns: [usize; 2]) -> f64 {
        let [Some(first), Some(second)] = columns.map(|column| self.names.get(column)) else {
            return 0.0;
        };
        match column_names::naming(first, second) {
            Some(Naming::Standard) => 5.0,
            Some(Naming::Likely | Naming::Paired) => 3.0,
            None => 0.0,
        }
    }
}

/// Small numbers coincide by chance, so for them only like ranges or like sets count.
fn overlap_by_counts(labels: &EndCounts) -> f64 {
    let Some([one, other]) = labels.extents else {
        let share = shared_fraction(labels);
        // Any two columns may share a stray `NA`.
        return if labels.shared >= 2 && share >= 0.05 {
            SHARED_TEXT_OVERLAP + (1.0 - SHARED_TEXT_OVERLAP) * share
        } else {
            share / 2.0
        };
    };
    let common = (one.1.min(other.1) as f64 - one.0.max(other.0) as f64 + 1.0).max(0.0);
    let spanned = (one.1.max(other.1) - one.0.min(other.0)) as f64 + 1.0;
    let all_labels = labels.distinct[0] + labels.distinct[1] - labels.shared;
    (common / spanned).max(labels.shared as f64 / all_labels as f64)
}

/// How much of the column with fewer values is in the other too.
fn shared_fraction(labels: &EndCounts) -> f64 {
    labels.shared as f64 / labels.distinct[0].min(labels.distinct[1]).max(1) as f64
}

fn loop_points(pairing: &Pairing) -> f64 {
    if 2 * pairing.loops > pairing.rows {
        -COPY_COST
    } else if pairing.avoids_loops() {
        (pairing.loops_by_chance / 2.0).min(MAX_POINTS_FOR_NO_LOOPS)
    } else if pairing.has_loops_by_chance() {
        -LOOPS_BY_CHANCE_COST
    } else {
        0.0
    }
}
