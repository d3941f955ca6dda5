//! Parquet: one file, or a folder of parts. Each column is read by itself, a page at a time.

mod cells;
pub mod folder;

use std::{
    fs::File,
    io::{BufReader, Read},
    path::PathBuf,
    sync::Arc,
};

use bytes::Bytes;
use parquet::{
    basic::Compression,
    file::reader::{ChunkReader, FileReader, Length, SerializedFileReader},
};

use super::{
    Content, Opening, Typed,
    columns::{Cells, ColumnReader, Columns},
    guard::{damaged, guarded},
};
use crate::{
    error::{Error, InputFault, Result},
    format::Format,
    ingest::bytes::seekable::Seekable,
    stored::{heading::Heading, parquet_keys},
    text::quoted,
};
use cells::Chunk;

/// The mark, and the first byte of the page or footer after it.
pub const MAGIC: &[u8] = b"PAR1\x15";
const KIND: &str = "Parquet file";

type Reader = SerializedFileReader<Seekable>;

#[derive(Clone)]
struct ParquetTable {
    /// Those of the files' columns, and then those of the partitions.
    names: Arc<[String]>,
    parts: Arc<[Part]>,
    /// All columns share it, as the footer of a wide table is large.
    first_reader: Arc<Reader>,
    likely_rows: u64,
    ends_with_row_labels: bool,
    list_column: Option<String>,
    heading: Option<(Heading, Option<u64>)>,
}

struct Part {
    place: Place,
    /// The keys and values in its path, as in `year=2027/`. Each key is one more column.
    partitions: Vec<(String, String)>,
}

enum Place {
    Opened(Seekable),
    /// A folder may have more parts than a process may have open files.
    Path(PathBuf),
}

pub fn open(file: Seekable, opening: &mut Opening<'_>) -> Result<Content> {
    let part = Part {
        place: Place::Opened(file),
        partitions: Vec::new(),
    };
    of_parts(vec![part], opening)
}

/// There must be at least one.
fn of_parts(parts: Vec<Part>, opening: &mut Opening<'_>) -> Result<Content> {
    let (reader, names) = parts[0].open()?;
    let file = reader.metadata().file_metadata();
    let columns = file.schema_descr().columns();
    let list = columns.iter().find(|column| column.max_rep_level() > 0);
    let list_column = list.map(|column| column.path().parts()[0].clone());
    if let Some(name) = &list_column {
        let name = quoted(name.as_bytes());
        opening.notes.push(format!(
            "columns of lists or maps, such as {name}, are read as empty"
        ));
    }
    let value_of = |key: &str| {
        let pair = file
            .key_value_metadata()?
            .iter()
            .find(|pair| pair.key == key)?;
        pair.value.as_deref()
    };
    let heading = parquet_keys::read(&names, value_of).filter(|_| parts.len() == 1);
    let table = ParquetTable {
        likely_rows: file
            .num_rows()
            .unsigned_abs()
            .saturating_mul(parts.len() as u64),
        ends_with_row_labels: value_of("pandas").and_then(pandas_index).as_ref() == names.last(),
        list_column,
        names: names.into(),
        parts: parts.into(),
        first_reader: Arc::new(reader),
        heading,
    };
    Ok(Content::Typed(
        Format::Parquet,
        Typed::Table(Arc::new(table)),
    ))
}

/// The column that pandas' description of a frame gives as its index, if that is one column.
fn pandas_index(description: &str) -> Option<String> {
    let description: serde_json::Value = serde_json::from_str(description).ok()?;
    match &description["index_columns"].as_array()?[..] {
        [name] => name.as_str().map(str::to_owned),
        _ => None,
    }
}

impl Part {
    /// Its reader, and the names of all its columns.
    fn open(&self) -> Result<(Reader, Vec<String>)> {
        let file = match &self.place {
            Place::Opened(file) => file.clone(),
            Place::Path(path) => {
                Seekable::of_file(File::open(path).map_err(|error| self.blame(error.into()))?)?
            }
        };
        let reader = guarded(KIND, || Reader::new(file)).map_err(|error| self.blame(error))?;
        let columns = reader.metadata().file_metadata().schema_descr().columns();
        let mut names: Vec<String> = columns
            .iter()
            .map(|column| column.path().string())
            .collect();
        names.extend(self.partitions.iter().map(|(key, _)| key.clone()));
        Ok((reader, names))
    }

    fn blame(&self, error: Error) -> Error {
        match &self.place {
            Place::Opened(_) => error,
            Place::Path(path) => error.in_file(&path.display().to_string()),
        }
    }
}

impl Columns for ParquetTable {
    fn width(&self) -> usize {
        self.names.len()
    }

    fn likely_rows(&self) -> u64 {
        self.likely_rows
    }

    fn names(&self) -> &[String] {
        &self.names
    }

    fn column(&self, number: usize) -> Box<dyn ColumnReader> {
        Box::new(ParquetColumn {
            table: self.clone(),
            number,
            part: 0,
            reader: Some(Arc::clone(&self.first_reader)),
            next_group: 0,
            chunk: Chunk::Constant(None),
            rows_left: 0,
        })
    }

    fn heading(&self) -> Option<(Heading, Option<u64>)> {
        self.heading.clone()
    }

    fn ends_with_row_labels(&self) -> bool {
        self.ends_with_row_labels
    }

    fn list_column(&self) -> Option<&str> {
        self.list_column.as_deref()
    }
}

struct ParquetColumn {
    table: ParquetTable,
    number: usize,
    part: usize,
    reader: Option<Arc<Reader>>,
    next_group: usize,
    /// The column within the present row group, and how many of its rows are unread.
    chunk: Chunk,
    rows_left: usize,
}

impl ParquetColumn {
    fn fill(&mut self, count: usize, cells: &mut Cells) -> Result<()> {
        while cells.len() < count && self.part < self.table.parts.len() {
            if self.rows_left == 0 {
                self.advance()?;
                continue;
            }
            let rows = self.rows_left.min(count - cells.len());
            self.chunk.append(rows, cells)?;
            self.rows_left -= rows;
        }
        Ok(())
    }

    /// Goes on to the next row group, or else to the next part.
    fn advance(&mut self) -> Result<()> {
        let part = &self.table.parts[self.part];
        let reader = match self.reader.take() {
            Some(reader) => reader,
            None => {
                let (reader, names) = part.open()?;
                if names[..] != self.table.names[..] {
                    return Err(Error::input(
                        "this part has other columns than the first, or another order of them",
                    ));
                }
                Arc::new(reader)
            }
        };
        let Some(group) = reader.metadata().row_groups().get(self.next_group) else {
            self.part += 1;
            self.next_group = 0;
            return Ok(());
        };
        let rows = group.num_rows().try_into();
        self.rows_left = rows.map_err(|_| damaged(KIND, "a negative number of rows"))?;
        self.chunk = match group.columns().get(self.number) {
            None => {
                let partition = part.partitions.get(self.number - group.num_columns());
                Chunk::Constant(partition.map(|(_, value)| value.clone()))
            }
            Some(column) if column.column_descr().max_rep_level() > 0 => Chunk::Constant(None),
            Some(column) => {
                refuse_rare_codec(column.compression())?;
                let pages = guarded(KIND, || {
                    reader
                        .get_row_group(self.next_group)?
                        .get_column_reader(self.number)
                })?;
                Chunk::new(pages, column.column_descr())
            }
        };
        self.next_group += 1;
        self.reader = Some(reader);
        Ok(())
    }
}

fn refuse_rare_codec(codec: Compression) -> Result<()> {
    if matches!(codec, Compression::BROTLI(_) | Compression::LZO) {
        let message =
            "Parquet in Brotli or LZO is not read; save it with snappy, zstd, gzip or lz4";
        return Err(Error::refusal(InputFault::Unsupported, message));
    }
    Ok(())
}

impl ColumnReader for ParquetColumn {
    fn read(&mut self, count: usize, cells: &mut Cells) -> Result<()> {
        cells.clear();
        let outcome = self.fill(count, cells);
        outcome.map_err(|error| self.table.parts[self.part].blame(error))
    }
}

impl Length for Seekable {
    fn len(&self) -> u64 {
        Self::len(self)
    }
}

impl ChunkReader for Seekable {
    type T = BufReader<Self>;

    fn get_read(&self, start: u64) -> parquet::errors::Result<Self::T> {
        Ok(BufReader::new(self.at(start)))
    }

    fn get_bytes(&self, start: u64, length: usize) -> parquet::errors::Result<Bytes> {
        if length as u64 > Self::len(self).saturating_sub(start) {
            let message = "a page lies past the end".to_owned();
            return Err(parquet::errors::ParquetError::EOF(message));
        }
        let mut bytes = vec![0; length];
        self.at(start).read_exact(&mut bytes)?;
        Ok(bytes.into())
    }
}
