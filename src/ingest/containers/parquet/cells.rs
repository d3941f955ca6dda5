//! From Parquet's stored values to cells.

use chrono::{DateTime, NaiveDateTime, NaiveTime};
use parquet::{
    basic::{ConvertedType, LogicalType, TimeUnit},
    column::reader::{ColumnReader, ColumnReaderImpl},
    data_type::DataType,
    schema::types::ColumnDescriptor,
};

use super::KIND;
use crate::{
    error::Result,
    ingest::containers::{
        columns::Cells,
        guard::{damaged, guarded},
    },
};

const SECONDS_PER_DAY: i64 = 86_400;
const NANOSECONDS_PER_SECOND: i64 = 1_000_000_000;

/// One column of one row group.
pub enum Chunk {
    Stored {
        reader: Box<ColumnReader>,
        meaning: Meaning,
        /// The definition level of a value that is not null.
        full_level: i16,
    },
    /// The same text in every row, or none.
    Constant(Option<String>),
}

/// What a stored integer or string stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    Itself,
    Unsigned,
    Date,
    Time { ticks_per_second: i64 },
    TimeOfDay { ticks_per_second: i64 },
    Decimal { scale: u32 },
    Uuid,
}

impl Chunk {
    pub fn new(reader: ColumnReader, column: &ColumnDescriptor) -> Self {
        Self::Stored {
            reader: Box::new(reader),
            meaning: Meaning::of(column),
            full_level: column.max_def_level(),
        }
    }

    pub fn append(&mut self, rows: usize, cells: &mut Cells) -> Result<()> {
        let (reader, meaning, full_level) = match self {
            Self::Stored {
                reader,
                meaning,
                full_level,
            } => (reader, *meaning, *full_level),
            Self::Constant(text) => {
                let text = text.as_deref().unwrap_or_default().as_bytes();
                return (0..rows).try_for_each(|_| cells.push_text(text));
            }
        };
        let batch = Batch {
            rows,
            full_level,
            cells,
        };
        match reader.as_mut() {
            ColumnReader::BoolColumnReader(reader) => batch.read(reader, |&truth, cells| {
                cells.push_literal(truth);
                Ok(())
            }),
            ColumnReader::Int32ColumnReader(reader) => batch.read(reader, |&number, cells| {
                match meaning {
                    Meaning::Unsigned => cells.push_number(number.cast_unsigned().into()),
                    _ => meaning.push_integer(number.into(), cells),
                }
                Ok(())
            }),
            ColumnReader::Int64ColumnReader(reader) => {
                let (levels, values) = batch.decode(reader)?;
                if meaning == Meaning::Itself && values.len() == rows {
                    batch.cells.push_all_signed(values.iter().copied());
                    return Ok(());
                }
                batch.push(&levels, &values, |&number, cells| {
                    meaning.push_integer(number, cells);
                    Ok(())
                })
            }
            ColumnReader::Int96ColumnReader(reader) => batch.read(reader, |time, cells| {
                push_time(time.to_micros(), 1_000_000, cells);
                Ok(())
            }),
            ColumnReader::FloatColumnReader(reader) => batch.read(reader, |&number, cells| {
                cells.push_float(number.into());
                Ok(())
            }),
            ColumnReader::DoubleColumnReader(reader) => batch.read(reader, |&number, cells| {
                cells.push_float(number);
                Ok(())
            }),
            ColumnReader::ByteArrayColumnReader(reader) => batch.read(reader, |bytes, cells| {
                meaning.push_bytes(bytes.data(), cells)
            }),
            ColumnReader::FixedLenByteArrayColumnReader(reader) => batch
                .read(reader, |bytes, cells| {
                    meaning.push_bytes(bytes.data(), cells)
                }),
        }
    }
}

struct Batch<'c> {
    rows: usize,
    full_level: i16,
    cells: &'c mut Cells,
}

impl Batch<'_> {
    fn read<T: DataType>(
        self,
        reader: &mut ColumnReaderImpl<T>,
        push: impl Fn(&T::T, &mut Cells) -> Result<()>,
    ) -> Result<()> {
        let (levels, values) = self.decode(reader)?;
        self.push(&levels, &values, push)
    }

    /// The definition level of each row, unless none can be null, and the values of those that are not.
    fn decode<T: DataType>(
        &self,
        reader: &mut ColumnReaderImpl<T>,
    ) -> Result<(Vec<i16>, Vec<T::T>)> {
        let mut levels = Vec::with_capacity(self.rows);
        let mut values = Vec::with_capacity(self.rows);
        let (rows, ..) = guarded(KIND, || {
            reader.read_records(self.rows, Some(&mut levels), None, &mut values)
        })?;
        if rows != self.rows {
            return Err(damaged(KIND, "a column has fewer rows than are declared"));
        }
        Ok((levels, values))
    }

    fn push<V>(
        self,
        levels: &[i16],
        values: &[V],
        push: impl Fn(&V, &mut Cells) -> Result<()>,
    ) -> Result<()> {
        if values.len() == self.rows {
            return values.iter().try_for_each(|value| push(value, self.cells));
        }
        let mut values = values.iter();
        for row in 0..self.rows {
            let is_present = levels.get(row) == Some(&self.full_level);
            match is_present.then(|| values.next()).flatten() {
                Some(value) => push(value, self.cells)?,
                None => self.cells.push_empty(),
            }
        }
        Ok(())
    }
}

impl Meaning {
    fn of(column: &ColumnDescriptor) -> Self {
        let time = |ticks_per_second| Self::Time { ticks_per_second };
        match (column.converted_type(), column.logical_type_ref()) {
            (ConvertedType::UINT_32 | ConvertedType::UINT_64, _) => Self::Unsigned,
            (ConvertedType::DATE, _) => Self::Date,
            (ConvertedType::TIMESTAMP_MILLIS, _) => time(1000),
            (ConvertedType::TIMESTAMP_MICROS, _) => time(1_000_000),
            (_, Some(LogicalType::Timestamp(stamp))) => time(ticks_per_second(&stamp.unit)),
            (_, Some(LogicalType::Time(clock))) => Self::TimeOfDay {
                ticks_per_second: ticks_per_second(&clock.unit),
            },
            (ConvertedType::DECIMAL, _) => Self::Decimal {
                scale: column.type_scale().unsigned_abs(),
            },
            (_, Some(LogicalType::Uuid)) => Self::Uuid,
            _ => Self::Itself,
        }
    }

    #[inline(always)]
    fn push_integer(self, number: i64, cells: &mut Cells) {
        match self {
            Self::Itself | Self::Uuid => cells.push_signed(number),
            Self::Unsigned => cells.push_number(number.cast_unsigned()),
            Self::Date => push_time(number.saturating_mul(SECONDS_PER_DAY), 1, cells),
            Self::Time { ticks_per_second } => push_time(number, ticks_per_second, cells),
            Self::TimeOfDay { ticks_per_second } => match moment(number, ticks_per_second) {
                Some(moment) => cells.push_literal(moment.time()),
                None => cells.push_signed(number),
            },
            Self::Decimal { scale } => push_decimal(number.into(), scale, cells),
        }
    }

    fn push_bytes(self, bytes: &[u8], cells: &mut Cells) -> Result<()> {
        let from_big_endian = |number: i128, &byte: &u8| number << 8 | i128::from(byte);
        match (self, bytes) {
            (Self::Decimal { scale }, [first, rest @ ..]) if bytes.len() <= size_of::<i128>() => {
                let number = rest
                    .iter()
                    .fold(first.cast_signed().into(), from_big_endian);
                push_decimal(number, scale, cells);
            }
            (Self::Uuid, _) => {
                let hex = format!("{:032x}", bytes.iter().fold(0, from_big_endian));
                let groups = [0..8, 8..12, 12..16, 16..20, 20..32].map(|digits| &hex[digits]);
                cells.push_literal(groups.join("-"));
            }
            _ => cells.push_text(bytes)?,
        }
        Ok(())
    }
}

fn ticks_per_second(unit: &TimeUnit) -> i64 {
    match unit {
        TimeUnit::MILLIS => 1000,
        TimeUnit::MICROS => 1_000_000,
        TimeUnit::NANOS => NANOSECONDS_PER_SECOND,
    }
}

/// In UTC, unless it is out of range.
fn moment(ticks: i64, ticks_per_second: i64) -> Option<NaiveDateTime> {
    let seconds = ticks.div_euclid(ticks_per_second);
    let nanoseconds =
        ticks.rem_euclid(ticks_per_second) * (NANOSECONDS_PER_SECOND / ticks_per_second);
    DateTime::from_timestamp(seconds, nanoseconds as u32).map(|moment| moment.naive_utc())
}

/// Only the date at midnight.
fn push_time(ticks: i64, ticks_per_second: i64, cells: &mut Cells) {
    match moment(ticks, ticks_per_second) {
        Some(moment) if moment.time() == NaiveTime::MIN => cells.push_literal(moment.date()),
        Some(moment) => cells.push_literal(moment),
        None => cells.push_signed(ticks),
    }
}

fn push_decimal(number: i128, scale: u32, cells: &mut Cells) {
    let Some(unit) = 10_i128.checked_pow(scale) else {
        return cells.push_literal(format_args!("{number}e-{scale}"));
    };
    if number % unit == 0 {
        return cells.push_literal(number / unit);
    }
    let sign = if number < 0 { "-" } else { "" };
    let whole = (number / unit).unsigned_abs();
    let fraction = (number % unit).unsigned_abs();
    let digits = scale as usize;
    cells.push_literal(format_args!("{sign}{whole}.{fraction:0digits$}"));
}
