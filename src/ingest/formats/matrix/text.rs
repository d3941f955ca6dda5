//! A matrix as text, with or without labels.

use super::{
    Entries,
    grid::{Grid, count_up, split_row, value_of},
    hash_triangles, is_present, numbered,
};
use crate::{
    csr::{IdBatch, Ids, MAX_COUNT, Numbering, check_limit, pack, unpack},
    error::{Error, Result},
    format::Format,
    ingest::{
        bytes::{
            blocks::{Parsed, Stop, parse_blocks},
            cursor::{Cursor, is_any_of},
            fields::Fields,
        },
        reading::{Found, Reading},
        table::TOTALS,
    },
    interpretation::Doubt,
    setting::Setting,
    support::memory,
    text::{parse_number, quoted},
};

type Labels = Vec<Vec<u8>>;

/// The rows of one block.
#[derive(Default)]
struct Block {
    /// The line of each row, within the block.
    lines: Vec<u64>,
    labels: Labels,
    /// The row within the block, the column and the value.
    entries: Vec<(usize, u32, f64)>,
}

pub fn read(reading: &mut Reading<'_, '_>) -> Result<Found> {
    let (text, is_whole) = reading.stream.sample()?;
    // A copy, since the grid borrows from it and outlives the stream's buffer.
    let text = text.to_vec();
    let grid = Grid::find(&text, is_whole, reading.options).ok_or_else(|| {
        Error::input("this is no matrix: its rows must have one length, and only numbers beside their labels")
    })?;
    for title in grid.titles.iter().filter(|title| title.fields.width() > 0) {
        reading.notes.skipped_title(title.line, title.cell(0));
    }
    reading.stream.skip_count(grid.preamble)?;

    let mut entries = Entries::new(reading.options);
    let mut row_labels = Labels::new();
    let mut height = 0;
    let parse = |cursor: &mut Cursor<'_>, block: &mut Block| block.parse(cursor, &grid);
    parse_blocks(
        reading.stream,
        reading.context,
        parse,
        |block, parsed: Parsed<'_>| {
            check_limit((height + block.lines.len()) as u64, MAX_COUNT, "rows")?;
            for &(row, column, value) in &block.entries {
                let line = parsed.lines_before + block.lines[row];
                entries.add(
                    [(height + row) as u32, column],
                    value,
                    line,
                    &mut reading.edges,
                )?;
            }
            height += block.lines.len();
            row_labels.append(&mut block.labels);
            Ok(())
        },
    )?;
    entries.flush(&mut reading.edges)?;

    let shape = [height, grid.width];
    let row_labels = grid.has_row_labels.then_some(row_labels);
    let labels = [row_labels, grid.column_labels.clone()];
    let is_name = |label: &Vec<u8>| parse_number(label).is_none();
    let has_names = labels.iter().all(|side| side.iter().flatten().any(is_name));
    tell_labels(&labels, shape, reading);
    let numbering = match labels {
        [None, None] => numbered(shape.map(|size| size as u64), reading.options)?,
        labels => labelled(labels, shape, reading)?,
    };
    entries.finish(reading, Format::Matrix, numbering, !has_names)
}

impl Block {
    fn parse(&mut self, cursor: &mut Cursor<'_>, grid: &Grid<'_>) -> std::result::Result<(), Stop> {
        self.lines.clear();
        self.labels.clear();
        self.entries.clear();
        let len = grid.first_entry() + grid.width;
        let mut fields = Fields::default();
        while !cursor.rest().is_empty() {
            let is_row = split_row(grid.delimiter, cursor, &mut fields)?;
            if !is_row || (grid.has_row_labels && fields.width() == 0) {
                continue;
            }
            if fields.list.len() < len || fields.width() > len {
                let found = fields.list.len();
                return Err(format!(
                    "this row has {found} cells, and the others {len}; is the file cut off?"
                )
                .into());
            }
            if grid.has_row_labels {
                IdBatch::check_label(fields.get(0))?;
                self.labels.push(fields.get(0).to_vec());
            }
            let row = self.lines.len();
            self.lines.push(cursor.line);
            for (column, cell) in (0..).zip(&fields.list[grid.first_entry()..len]) {
                let value = value_of(cell)
                    .ok_or_else(|| format!("expected a number but found {}", quoted(cell)))?;
                if is_present(value) {
                    self.entries.push((row, column, value));
                }
            }
        }
        Ok(())
    }
}

/// Says what was taken for labels, and warns of margins.
fn tell_labels(
    labels: &[Option<Labels>; 2],
    [height, width]: [usize; 2],
    reading: &mut Reading<'_, '_>,
) {
    let place = match labels {
        [None, None] => "no labels",
        [Some(_), None] => "labels in the first column",
        [None, Some(_)] => "labels in the first row",
        [Some(_), Some(_)] => "labels in the first row and column",
    };
    reading.notes.remark(format!(
        "read a matrix of {height} rows and {width} columns, with {place}"
    ));

    let mut last_labels = labels.iter().flatten().filter_map(|side| side.last());
    let total = last_labels.find(|label| is_any_of(label, TOTALS) || **label == b"All");
    if let Some(label) = total.filter(|_| reading.options.format.is_none()) {
        reading.notes.doubt(Doubt {
            line: None,
            message: format!(
                "took {} for a vertex; if it heads the totals, remove those",
                quoted(label)
            ),
            summary: "the last row or column may hold totals",
            cure: None,
            confirmation: Some(Setting::Format(Format::Matrix)),
        });
    }
}

/// R calls the rows `1`, `2` and the columns `V1`, `V2`.
fn may_be_adjacency() -> Doubt {
    let cure = Setting::Bipartite(false);
    Doubt {
        line: None,
        message: format!(
            "took rows and columns for different vertices, as their labels differ, but the matrix is symmetric; \
             if row i is column i, pass {cure}"
        ),
        summary: "rows and columns may be one id space",
        cure: Some(cure),
        confirmation: Some(Setting::Bipartite(true)),
    }
}

/// As in a cross table of one set of things, where some have no row and some no column.
fn may_be_one_set(shared: u64) -> Doubt {
    let cure = Setting::Bipartite(false);
    Doubt {
        line: None,
        message: format!(
            "took rows and columns for different vertices, but {shared} labels are on both sides; \
             if each is one vertex, pass {cure}"
        ),
        summary: "rows and columns may be one id space",
        cure: Some(cure),
        confirmation: Some(Setting::Bipartite(true)),
    }
}

/// Whether they only number the rows or columns.
fn are_positions(labels: &Option<Labels>) -> bool {
    let labels: Vec<&[u8]> = labels.iter().flatten().map(Vec::as_slice).collect();
    labels.is_empty() || count_up(&labels)
}

/// Gives the entries the tokens of their labels. In a square matrix the labels of one side serve for
/// both; elsewhere a side without any counts from 0.
fn labelled(
    [rows, columns]: [Option<Labels>; 2],
    shape: [usize; 2],
    reading: &mut Reading<'_, '_>,
) -> Result<Numbering> {
    let options = reading.options;
    let is_square = shape[0] == shape[1] && !options.bipartite;
    let sides = [(&rows, &columns), (&columns, &rows)];
    let mut ids = Ids::default();
    let mut tokens = [Vec::new(), Vec::new()];
    for (end, (own, other)) in sides.into_iter().enumerate() {
        let labels = own.as_ref().or(other.as_ref().filter(|_| is_square));
        for index in 0..shape[end] {
            let token = match labels {
                Some(labels) => {
                    IdBatch::check_label(&labels[index]).map_err(Error::input)?;
                    ids.insert(&labels[index], end)?
                }
                None => ids.insert_number(index as u64, end)?,
            };
            memory::push(&mut tokens[end], token)?;
        }
    }
    let counts = ids.compare_ends();
    if counts.distinct != shape.map(|size| size as u64) {
        return Err(Error::input(
            "two rows or two columns of the matrix have one label; rename one",
        ));
    }
    let are_alike = counts.distinct == [counts.shared; 2];
    let mut is_symmetric = false;
    if is_square && !are_alike {
        let [above, below] = hash_triangles(&mut reading.edges, unpack)?;
        is_symmetric = above == below && above != 0;
    }
    // In a symmetric matrix, labels that differ are other spellings of the same.
    let mostly_overlap = 2 * counts.shared > shape[0].min(shape[1]) as u64
        && !is_symmetric
        && !(are_positions(&rows) && are_positions(&columns));
    let is_one_set = are_alike || (mostly_overlap && options.no_bipartite);
    let has_two_spaces = options.bipartite || !is_one_set;
    if is_square && !is_one_set && options.no_bipartite {
        return labelled([rows, None], shape, reading);
    }
    if !is_one_set && is_symmetric {
        reading.notes.doubt(may_be_adjacency());
    } else if !is_one_set && mostly_overlap && !options.bipartite {
        reading.notes.doubt(may_be_one_set(counts.shared));
    }
    let to_tokens = |pair| {
        let (row, column) = unpack(pair);
        pack(tokens[0][row as usize], tokens[1][column as usize])
    };
    reading.edges.replace_each(to_tokens, options)?;
    options
        .spelling()
        .number(ids, has_two_spaces, reading.context)
}
