//! Gathers batches of rows into [`ColoredRows`].
//!
//! The heading may be anywhere in a sorted file, so labels and colors get their meaning only at the
//! end.

use super::{
    Request,
    batch::{Batch, Remark},
};
use crate::{
    constraints::check_first_color,
    context::Context,
    csr::{Budget, Ends, Ids, MAX_COUNT, check_limit},
    error::{Error, Problem, Result},
    ingest::{notes::Notes, spelling::Spelling},
    matching::Direction,
    stored::{
        colored_rows::{ColoredRows, Declarations, Purpose, Scope},
        row_store::{RowSpool, Rows},
    },
    support::memory,
    text::counted,
};

/// Phases may have this many more edges than their heading says, for the audit to name them.
const MAX_UNDECLARED_ROWS: u64 = 1 << 24;

pub struct Collector {
    pub declarations: Declarations,
    pub spelling: Spelling,
    /// Whether the file says that its ends are rows and columns.
    pub two_spaces: bool,
    /// Whether it has a header or the like, so that it is a coloring even without rows.
    pub has_preamble: bool,
    pub ids: Ids,
    purpose: Purpose,
    budget: Budget,
    rows: RowSpool,
    scopes: Vec<Scope>,
    first_colorless: Option<u64>,
    colorless_rows: u64,
}

impl Collector {
    pub fn new(purpose: Purpose, budget: &Budget) -> Self {
        Self {
            declarations: Declarations::default(),
            spelling: Spelling::Literal,
            two_spaces: false,
            has_preamble: false,
            ids: Ids::default(),
            purpose,
            budget: budget.clone(),
            rows: RowSpool::new(budget),
            scopes: Vec::new(),
            first_colorless: None,
            colorless_rows: 0,
        }
    }

    /// The batch counts its lines after `lines_before`.
    pub fn take(&mut self, batch: &mut Batch, lines_before: u64) -> Result<()> {
        self.take_labels_and_remarks(batch, lines_before)?;
        if let Some(line) = batch.colorless.first() {
            self.first_colorless.get_or_insert(lines_before + line);
            self.colorless_rows += batch.colorless.len() as u64;
        }
        if !batch.scopes.is_empty() {
            memory::resize(&mut self.scopes, self.rows.len(), Scope::ONE_EDGE)?;
            memory::append(&mut self.scopes, &batch.scopes)?;
        }
        self.rows.note_lines(&batch.lines, lines_before)?;
        self.rows.append(&batch.ids.pairs, &batch.colors)
    }

    /// The same for rows that each stand for as many as their phases have colors.
    pub fn take_phases(
        &mut self,
        batch: &mut Batch,
        lines_before: u64,
        context: &Context,
    ) -> Result<()> {
        self.take_labels_and_remarks(batch, lines_before)?;
        let added: u64 = batch.lengths.iter().copied().map(u64::from).sum();
        self.require_room(self.rows.len() as u64 + added)?;
        let [mut pairs, mut colors, mut lines] = [Vec::new(), Vec::new(), Vec::new()];
        for (row, &length) in batch.lengths.iter().enumerate() {
            for offsets in context.steps(0..length as usize) {
                let offsets = offsets?;
                colors.extend(offsets.map(|offset| batch.colors[row] + offset as u64));
                pairs.resize(colors.len(), batch.ids.pairs[row]);
                lines.resize(colors.len(), batch.lines[row]);
                self.rows.note_lines(&lines, lines_before)?;
                self.rows.append(&pairs, &colors)?;
                for list in [&mut pairs, &mut colors, &mut lines] {
                    list.clear();
                }
            }
        }
        Ok(())
    }

    /// A short line can stand for billions of rows, so a slip in it must show before they are made.
    fn require_room(&self, rows: u64) -> Result<()> {
        check_limit(rows, MAX_COUNT, "edges")?;
        let heading = self.declarations.heading.as_ref();
        if let Some(declared) = heading.and_then(|(_, heading)| heading.edges)
            && rows > declared.saturating_add(MAX_UNDECLARED_ROWS)
        {
            return Err(Error::Audit(vec![Problem {
                line: heading.map(|&(line, _)| line),
                message: format!("the phases have far more than the {declared} edges declared"),
            }]));
        }
        Ok(())
    }

    fn take_labels_and_remarks(&mut self, batch: &mut Batch, lines_before: u64) -> Result<()> {
        self.ids.absorb(&mut batch.ids)?;
        for (line, remark) in batch.remarks.drain(..) {
            self.take_remark(lines_before + line, remark)?;
        }
        Ok(())
    }

    pub fn take_remark(&mut self, line: u64, remark: Remark) -> Result<()> {
        let declared = &mut self.declarations;
        let unreadable = |message: String| Problem {
            line: Some(line),
            message,
        };
        match remark {
            Remark::Heading(heading) if declared.heading.is_none() => {
                heading.require_known_version(line)?;
                self.two_spaces = heading.two_spaces;
                declared.first_color = Some(heading.first_color);
                declared.heading = Some((line, heading));
            }
            Remark::Checksum(checksum) if declared.checksum.is_none() => {
                declared.checksum = Some((line, checksum));
            }
            // Colorings that were joined will do as pins, if they count their colors alike.
            Remark::Heading(heading)
                if self.purpose != Purpose::Coloring
                    && declared.first_color == Some(heading.first_color) => {}
            Remark::Checksum(_) if self.purpose != Purpose::Coloring => {}
            Remark::Heading(_) | Remark::Checksum(_) => {
                let message = "a second header or checksum; are these two colorings in one file?";
                declared.unreadable.push(unreadable(message.to_owned()));
            }
            Remark::CsvHeader(two_spaces) => {
                self.spelling = Spelling::Guarded;
                self.two_spaces = two_spaces;
            }
            Remark::EdgeCount(edges) => declared.edge_count = Some((line, edges)),
            Remark::Gaps => declared.marks_gaps = true,
            Remark::Malformed(message) => declared.unreadable.push(unreadable(message)),
        }
        Ok(())
    }

    pub fn finish(
        mut self,
        file: Option<String>,
        request: Request<'_>,
        mut notes: Notes<'_>,
        context: &Context,
    ) -> Result<ColoredRows> {
        let is_ours = self.declarations.is_ours();
        // Damage in one of our files fails its audit; a stranger's may be no coloring at all.
        if !is_ours {
            refuse_unreadable(&self.declarations)?;
        }
        let is_blank = self.rows.len() == 0 && !is_ours && !self.has_preamble;
        if is_blank && self.purpose == Purpose::Coloring {
            let message = "there are no colored edges here; expected lines of `u v color`";
            return Err(Error::input(message));
        }
        self.add_notes(request, &mut notes);

        let mut rows = self.rows.finish()?;
        let stated = self.declarations.first_color;
        let first_color = stated.unwrap_or(request.options.first_color);
        check_first_color(first_color)?;
        if let Some(row) = rows.count_from(first_color, &self.budget, context)? {
            let mut problem = too_low(&rows, row);
            problem.line = problem.line.filter(|_| file.is_some());
            self.declarations.unreadable.push(problem);
        }
        if !is_ours {
            refuse_unreadable(&self.declarations)?;
        }

        if is_ours && self.spelling != Spelling::Exact && request.options.container.is_none() {
            self.spelling = Spelling::Escaped;
        }
        // The header `row,column,color` may be that of an annotated table with one id space.
        let is_declared = self.two_spaces && (is_ours || request.graph.get().is_none());
        let two_spaces = is_declared || request.has_two_spaces();
        // Labels in memory are never misspelt by a format.
        let graph = Some(request.graph).filter(|_| file.is_some());
        let numbering =
            self.spelling
                .number_with(self.ids, two_spaces, context, |entry, name| {
                    graph.inspect(|graph| graph.respell(entry, name));
                })?;
        let (ends, labels) = Ends::and_labels(numbering);
        Ok(ColoredRows {
            purpose: self.purpose,
            file,
            labels,
            ends,
            rows,
            scopes: self.scopes,
            direction: Direction::Preferred,
            declarations: self.declarations,
            told: notes.into_interpretation(),
        })
    }

    fn add_notes(&self, request: Request<'_>, notes: &mut Notes<'_>) {
        if let Some(line) = self.first_colorless {
            let rows = counted(self.colorless_rows, "such row");
            let message = format!("a row without a color pins nothing; left out {rows}");
            notes.assume(line, message);
        }
        let Some((_, heading)) = &self.declarations.heading else {
            return;
        };
        let [stated, wanted] = [heading.first_color, request.options.first_color];
        if stated != wanted {
            notes.remark(format!(
                "this file counts its colors from {stated}, so its color {stated} is color {wanted} \
                 here; ⟨first_color = {stated}⟩ keeps its numbers"
            ));
        }
        let listed = self.rows.len() as u64;
        if let Some(declared) = heading.edges.filter(|&declared| listed < declared)
            && self.purpose != Purpose::Coloring
        {
            notes.remark(format!(
                "this coloring has {listed} of its {declared} edges; \
                 unless you removed the others, it is cut off"
            ));
        }
    }
}

fn too_low(rows: &Rows, row: usize) -> Problem {
    let first_color = rows.first_color;
    Problem {
        line: Some(rows.line(row)),
        message: format!("a color is below {first_color}, from which the colors here count"),
    }
}

pub fn refuse_unreadable(declarations: &Declarations) -> Result<()> {
    let Some(Problem { line, message }) = declarations.unreadable.first() else {
        return Ok(());
    };
    Err(match *line {
        Some(line) => Error::at_line(line, message),
        None => Error::input(message),
    })
}
