//! Bytes to edges: gzip and encodings, detection, and one reader per format.

mod bytes;
mod coloring;
mod counts;
mod detect;
mod foreign;
mod formats;
mod notes;
mod open;
mod options;
mod plain;
mod reading;
mod spelling;
pub(crate) mod table;

pub use bytes::input::Input;
pub(crate) use coloring::{StoredColoring, read_coloring};
pub use options::{Column, ReadOptions};
pub(crate) use spelling::Spelling;

use crate::{
    context::Context,
    csr::{Graph, GraphInfo, file, header},
    error::{Error, Result},
    format::Format,
};
use bytes::{input::Opened, stream::Stream};
use formats::{dimacs, dimacs_binary, graph6, konect, matrix_market, metis};
use notes::Notes;
use reading::Reading;

/// Reads a graph in any [`Format`], compressed or not, recognizing both by content.
///
/// A CSR file on disk is checked in full, then used in place through a memory map. No other
/// program may change or shorten that file while the graph lives.
///
/// ```
/// use vizing::{Context, Format, Input, ReadOptions, read_graph};
///
/// let text = "p edge 3 2\ne 1 2\ne 2 3\n";
/// let graph = read_graph(Input::reader("path.col", text.as_bytes()), &ReadOptions::default(), &Context::default())?;
/// assert_eq!((graph.info().format, graph.info().edges), (Format::Dimacs, 2));
/// # Ok::<(), vizing::Error>(())
/// ```
pub fn read_graph(input: Input<'_>, options: &ReadOptions, context: &Context) -> Result<Graph> {
    input.read_with(options, context, |opened| {
        read_opened(opened, options, context)
    })
}

/// A graph's figures, and the reader's notes. Of a CSR file only the header is read.
pub fn describe(
    input: Input<'_>,
    options: &ReadOptions,
    context: &Context,
) -> Result<(GraphInfo, Vec<String>)> {
    input.read_with(options, context, |opened| {
        let Some(header) = csr_header(&mut opened.stream, options)? else {
            return read_opened(opened, options, context)
                .map(|graph| (graph.info, graph.interpretation.notes));
        };
        if let Some((_, length)) = opened.plain_file {
            header.check_length(length)?;
        }
        Ok((header.info, Vec::new()))
    })
}

fn read_opened(opened: &mut Opened<'_>, options: &ReadOptions, context: &Context) -> Result<Graph> {
    if let Some(header) = csr_header(&mut opened.stream, options)? {
        return match &opened.plain_file {
            Some((file, _)) if opened.may_map => file::open(file, context),
            _ => file::open_stream(&header, &mut opened.stream, &options.budget(), context),
        };
    }
    let mut notes = Notes::new(options);
    let format = detect::format_of(opened, options, &mut notes)?;
    let mut reading = Reading::new(opened, options, notes, context);
    let found = match format {
        Format::Dimacs | Format::Pace => dimacs::read(&mut reading),
        Format::DimacsBinary => dimacs_binary::read(&mut reading),
        Format::Metis => metis::read(&mut reading),
        Format::MatrixMarket => matrix_market::read(&mut reading),
        Format::Konect => konect::read(&mut reading),
        Format::Graph6 | Format::Sparse6 => graph6::read(&mut reading),
        Format::AdjacencyList => formats::adjacency_list::read(&mut reading),
        Format::EdgeIndex => formats::edge_index::read(&mut reading),
        Format::Sif => formats::sif::read(&mut reading),
        Format::GraphMl => formats::graphml::read(&mut reading),
        Format::Gml => formats::gml::read(&mut reading),
        Format::Pajek => formats::pajek::read(&mut reading),
        _ => table::read(&mut reading),
    }?;
    reading.finish(found)
}

/// The header, if the stream is a CSR file and can give what the options ask for.
fn csr_header(stream: &mut Stream<'_>, options: &ReadOptions) -> Result<Option<header::Header>> {
    if !stream
        .peek(header::MAGIC.len())?
        .starts_with(&header::MAGIC)
        && options.format != Some(Format::Csr)
    {
        return Ok(None);
    }
    let header = header::Header::decode(stream.peek(header::LONGEST_HEADER)?)?;
    let lost = if options.multigraph && header.info.duplicates > 0 {
        "⟨multigraph⟩"
    } else if options.bipartite && header.info.rows.is_none() {
        "⟨bipartite⟩"
    } else {
        return Ok(Some(header));
    };
    Err(Error::input(format!(
        "this CSR file was made without {lost}; convert the original graph again with it"
    )))
}
