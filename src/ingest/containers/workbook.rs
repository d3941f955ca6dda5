//! One sheet of an xlsx or ods workbook, as CSV. A formula gives the value that was saved with it.

use std::io::BufReader;

use calamine::{Data, ExcelDateTime, Ods, Reader, SheetType, SheetVisible, Xlsx};

use super::{
    Opening,
    archive::Archive,
    columns::{Cell, Cells},
    guard::{damaged, guarded},
    transcript::push_row,
};
use crate::{
    error::{Error, InputFault, Result},
    format::Format,
    ingest::{bytes::seekable::Seekable, formats::pick::pick_by_name},
    support::memory,
    text::{Bytes, quoted},
};

const KIND: &str = "workbook";
const MAX_UNPACKED_BYTES: u64 = 1 << 30;
/// Of the rectangle that holds all cells of the sheet that are not empty.
const MAX_CELLS: u64 = 50_000_000;
const MAX_TEXT_BYTES: usize = 512 << 20;
const MAX_ROWS: u32 = 1 << 21;

enum Workbook {
    Xlsx(Box<Xlsx<BufReader<Seekable>>>),
    Ods(Box<Ods<BufReader<Seekable>>>),
}

/// The cells that are not empty.
#[derive(Default)]
struct Sheet {
    cells: Cells,
    /// The row and column of each, and its index in `cells`.
    places: Vec<(u32, u32, usize)>,
    text_bytes: usize,
}

pub fn format_of(archive: &Archive) -> Result<Option<Format>> {
    let has = |name: &str| archive.find(name).is_some();
    if has("xl/workbook.bin") {
        let message = "this is a binary workbook (xlsb); save it as xlsx";
        return Err(Error::refusal(InputFault::Unsupported, message));
    }
    Ok(if has("xl/workbook.xml") {
        Some(Format::Xlsx)
    } else if has("mimetype") && has("content.xml") {
        Some(Format::Ods)
    } else {
        None
    })
}

/// The sheet that the options pick, or the only one that is visible and has cells.
pub fn transcribe(archive: &Archive, format: Format, opening: &mut Opening<'_>) -> Result<Vec<u8>> {
    check_sizes(archive, opening)?;
    let mut workbook = Workbook::open(archive, format)?;
    let sheets = workbook.sheets();
    let names: Vec<&str> = sheets.iter().map(|(name, _)| name.as_str()).collect();

    let mut with_cells = Vec::new();
    if !opening.options.picks() {
        for (name, is_visible) in &sheets {
            if *is_visible && with_cells.len() < 2 {
                let sheet = workbook.read(name, opening)?;
                with_cells.extend((!sheet.places.is_empty()).then_some((name.as_str(), sheet)));
            }
        }
        if with_cells.is_empty() {
            return Err(Error::input(
                "every visible sheet of this workbook is empty",
            ));
        }
    }
    if with_cells.len() != 1 {
        let name = names[pick_by_name("sheet", &names, &mut opening.options)?];
        with_cells = vec![(name, workbook.read(name, opening)?)];
    }
    let (name, sheet) = with_cells.swap_remove(0);
    if names.len() > 1 {
        opening
            .notes
            .push(format!("read the sheet {}", quoted(name.as_bytes())));
    }
    sheet.into_text()
}

/// The parser believes the lengths that an archive declares, so they are checked first.
fn check_sizes(archive: &Archive, opening: &Opening<'_>) -> Result<()> {
    let parts = || {
        archive
            .members
            .iter()
            .filter(|part| part.name.ends_with(".xml") || part.name.ends_with(".rels"))
    };
    let total = parts().fold(0, |total: u64, part| total.saturating_add(part.len));
    if total > MAX_UNPACKED_BYTES {
        return Err(past_the_limit(&format!(
            "{} unpacked",
            Bytes(MAX_UNPACKED_BYTES)
        )));
    }
    memory::require("unpacking this workbook", total, opening.options.memory)?;
    for part in parts() {
        archive
            .unpack(part, opening.context)?
            .skip_ahead(u64::MAX)?;
    }
    Ok(())
}

fn past_the_limit(limit: &str) -> Error {
    let message = format!("this workbook passes the limit of {limit}; save the sheet as CSV");
    Error::refusal(InputFault::Limit, message)
}

impl Workbook {
    fn open(archive: &Archive, format: Format) -> Result<Self> {
        let file = BufReader::new(archive.file.at(0));
        Ok(match format {
            Format::Ods => Self::Ods(Box::new(guarded(KIND, || Ods::new(file))?)),
            _ => Self::Xlsx(Box::new(guarded(KIND, || Xlsx::new(file))?)),
        })
    }

    /// The name of each sheet, and whether it is a visible table.
    fn sheets(&self) -> Vec<(String, bool)> {
        let sheets = match self {
            Self::Xlsx(workbook) => workbook.sheets_metadata(),
            Self::Ods(workbook) => workbook.sheets_metadata(),
        };
        let describe = |sheet: &calamine::Sheet| {
            let is_shown = sheet.visible == SheetVisible::Visible;
            (
                sheet.name.clone(),
                is_shown && sheet.typ == SheetType::WorkSheet,
            )
        };
        sheets.iter().map(describe).collect()
    }

    fn read(&mut self, name: &str, opening: &Opening<'_>) -> Result<Sheet> {
        let mut sheet = Sheet::default();
        match self {
            Self::Xlsx(workbook) => {
                let mut cells = guarded(KIND, || workbook.worksheet_cells_reader(name))?;
                while let Some(cell) = guarded(KIND, || cells.next_cell())? {
                    opening.context.check()?;
                    sheet.add(cell.get_position(), &cell.get_value().clone().into())?;
                }
            }
            Self::Ods(workbook) => {
                let range = guarded(KIND, || workbook.worksheet_range(name))?;
                let (top, left) = range.start().unwrap_or_default();
                for (row, column, value) in range.used_cells() {
                    opening.context.check()?;
                    sheet.add((top + row as u32, left + column as u32), value)?;
                }
            }
        }
        Ok(sheet)
    }
}

impl Sheet {
    fn add(&mut self, (row, column): (u32, u32), value: &Data) -> Result<()> {
        let index = self.cells.len();
        match value {
            Data::Empty => return Ok(()),
            Data::String(text) if text.trim().is_empty() => return Ok(()),
            Data::String(text) => {
                self.text_bytes += text.len();
                self.cells.push_text(text.trim().as_bytes())?;
            }
            &Data::Int(number) => self.cells.push_signed(number),
            &Data::Float(number) => self.cells.push_float(number),
            Data::Bool(truth) => self
                .cells
                .push_literal(if *truth { "TRUE" } else { "FALSE" }),
            Data::DateTime(moment) => self.cells.push_literal(shown_moment(moment)),
            Data::DateTimeIso(text) | Data::DurationIso(text) => {
                self.cells.push_text(text.as_bytes())?
            }
            // A value such as `#N/A` must not become a vertex.
            Data::Error(_) => self.cells.push_empty(),
        }
        if self.text_bytes > MAX_TEXT_BYTES {
            return Err(past_the_limit(&format!(
                "{} of text",
                Bytes(MAX_TEXT_BYTES as u64)
            )));
        }
        memory::push(&mut self.places, (row, column, index))
    }

    /// Each row is on the line of its number. Empty columns at the left are dropped.
    fn into_text(mut self) -> Result<Vec<u8>> {
        self.places.sort_unstable();
        let columns = self.places.iter().map(|&(_, column, _)| column);
        let left = columns.clone().min().unwrap_or(0);
        let width = u64::from(columns.max().unwrap_or(0) - left) + 1;
        let top = self.places.first().map_or(0, |&(row, ..)| row);
        let bottom = self.places.last().map_or(0, |&(row, ..)| row);
        if bottom >= MAX_ROWS {
            return Err(damaged(KIND, "a row's number is too high"));
        }
        if u64::from(bottom - top + 1) * width > MAX_CELLS {
            return Err(past_the_limit(
                "50 million cells, the empty ones between others included",
            ));
        }
        let mut text = vec![b'\n'; top as usize];
        let mut places = self.places.iter().peekable();
        let mut cells = Vec::new();
        for number in top..=bottom {
            cells.clear();
            cells.resize(width as usize, Cell::Literal(b""));
            while let Some(&(_, column, index)) = places.next_if(|&&(row, ..)| row == number) {
                cells[(column - left) as usize] = self.cells.get(index);
            }
            push_row(cells.iter().copied(), &mut text);
        }
        Ok(text)
    }
}

fn shown_moment(moment: &ExcelDateTime) -> String {
    if moment.is_duration() || moment.as_f64() < 1.0 {
        let seconds = (moment.as_f64() * 86_400.0).round() as i64;
        return format!(
            "{:02}:{:02}:{:02}",
            seconds / 3600,
            seconds / 60 % 60,
            seconds % 60
        );
    }
    let fields = guarded(KIND, || Ok::<_, Error>(moment.to_ymd_hms_milli()));
    match fields {
        Ok((year, month, day, 0, 0, 0, _)) => format!("{year:04}-{month:02}-{day:02}"),
        Ok((year, month, day, hour, minute, second, _)) => {
            format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
        }
        Err(_) => moment.as_f64().to_string(),
    }
}
