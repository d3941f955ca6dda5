//! A graph or a coloring as Parquet, with the columns `source`, `target` and `color`.

use std::{io, ops::Range, sync::Arc};

use parquet::{
    basic::Compression,
    data_type::{ByteArray, ByteArrayType, DataType, Int64Type},
    errors::ParquetError,
    file::{
        metadata::KeyValue,
        properties::WriterProperties,
        writer::{SerializedFileWriter, SerializedRowGroupWriter},
    },
    schema::parser::parse_message_type,
};

use super::{edge_list::heading_of, sink::Sink};
use crate::{
    audit::Audited,
    context::{Context, Stage},
    csr::{Graph, Label, Window},
    error::{Error, Result},
    stored::{
        heading::Heading,
        parquet_keys::{self, COLUMNS},
    },
};

/// A row group ends after the window that takes it past this many rows.
const GROUP_ROWS: usize = 1 << 20;

type Group<'g, 'o> = SerializedRowGroupWriter<'g, &'o mut (dyn io::Write + Send)>;

pub fn write(graph: &Graph, coloring: Option<&Audited<'_>>, sink: &mut Sink<'_>) -> Result<()> {
    let context = sink.context;
    let heading = coloring.map_or_else(|| Heading::new(&graph.info, None), heading_of);
    let keys = parquet_keys::write(&heading, coloring.map(|coloring| coloring.checksum));
    let keys = keys
        .into_iter()
        .map(|(key, value)| KeyValue::new(key.to_owned(), value));
    let properties = WriterProperties::builder()
        .set_compression(Compression::SNAPPY)
        .set_key_value_metadata(Some(keys.collect()))
        .build();
    let schema = parse_message_type(&schema(graph, coloring.is_some())).map_err(failure)?;
    let out: &mut (dyn io::Write + Send) = sink.out;
    let mut file =
        SerializedFileWriter::new(out, Arc::new(schema), Arc::new(properties)).map_err(failure)?;

    let windows: Vec<Window> = graph.windows(graph.all_vertices()).collect();
    graph.release_all();
    let group_of = |window: &Window| window.edges.start / GROUP_ROWS;
    for windows in windows.chunk_by(|a, b| group_of(a) == group_of(b)) {
        context.advance(
            Stage::Write,
            windows[0].edges.start,
            graph.info.edges as usize,
        );
        let mut group = file.next_row_group().map_err(failure)?;
        let rows = Rows {
            graph,
            windows,
            context,
        };
        rows.write_ends(0, &mut group)?;
        rows.write_ends(1, &mut group)?;
        if let Some(coloring) = coloring {
            rows.write_colors(coloring, &mut group)?;
        }
        group.close().map_err(failure)?;
    }
    file.close().map_err(failure)?;
    Ok(())
}

fn schema(graph: &Graph, has_colors: bool) -> String {
    let labels = &graph.labels;
    let is_huge = |v| matches!(labels.get(v), Label::Number(number) if number > i64::MAX as u64);
    let (stored_as, meaning) = if labels.is_text() {
        ("binary", "(STRING)")
    } else if graph.all_vertices().any(is_huge) {
        ("int64", "(UINT_64)")
    } else {
        ("int64", "")
    };
    let [source, target, color] = COLUMNS;
    let mut fields = format!(
        "required {stored_as} {source} {meaning}; required {stored_as} {target} {meaning};"
    );
    if has_colors {
        fields += &format!("required int64 {color};");
    }
    format!("message edges {{ {fields} }}")
}

/// The edges of one row group.
struct Rows<'a> {
    graph: &'a Graph,
    windows: &'a [Window],
    context: &'a Context,
}

impl Rows<'_> {
    fn write_ends(&self, end: usize, group: &mut Group<'_, '_>) -> Result<()> {
        let labels = &self.graph.labels;
        if labels.is_text() {
            let text = |&v: &u32| ByteArray::from(labels.get(v).to_string().into_bytes());
            return self
                .write::<ByteArrayType>(group, |_, ends| ends[end].iter().map(text).collect());
        }
        let number = |&v: &u32| match labels.get(v) {
            Label::Number(number) => number.cast_signed(),
            Label::Text(_) => 0,
        };
        self.write::<Int64Type>(group, |_, ends| ends[end].iter().map(number).collect())
    }

    fn write_colors(&self, coloring: &Audited<'_>, group: &mut Group<'_, '_>) -> Result<()> {
        let shown = |&color: &u32| i64::from(color) + i64::from(coloring.first_color);
        self.write::<Int64Type>(group, |edges, _| {
            coloring.colors[edges].iter().map(shown).collect()
        })?;
        for window in self.windows {
            coloring.paged_colors().release(window.edges.clone());
        }
        Ok(())
    }

    /// Writes the next column. `values` gets a batch of edges, with their first and second ends.
    fn write<T: DataType>(
        &self,
        group: &mut Group<'_, '_>,
        values: impl Fn(Range<usize>, [&[u32]; 2]) -> Vec<T::T>,
    ) -> Result<()> {
        let column = group.next_column().map_err(failure)?;
        let mut column = column.expect("the schema has every column that is written");
        for window in self.windows {
            self.context.check()?;
            let mut outcome = Ok(0);
            self.graph
                .for_each_batch_of_arcs(window.edges.clone(), |edges, firsts, seconds| {
                    if outcome.is_ok() {
                        outcome = column.typed::<T>().write_batch(
                            &values(edges, [firsts, seconds]),
                            None,
                            None,
                        );
                    }
                });
            outcome.map_err(failure)?;
            self.graph.release(window.vertices.clone());
        }
        column.close().map_err(failure)
    }
}

/// A closed pipe or a full disk must keep its kind.
fn failure(error: ParquetError) -> Error {
    match error {
        ParquetError::External(cause) => match cause.downcast::<io::Error>() {
            Ok(cause) => (*cause).into(),
            Err(cause) => io::Error::other(cause).into(),
        },
        other => io::Error::other(other).into(),
    }
}
