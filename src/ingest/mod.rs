//! Bytes to edges: compression, containers and encodings, detection, and one reader per format.

pub(crate) mod bytes;
mod colored;
mod containers;
mod declared_counts;
mod detect;
mod edges;
mod foreign;
mod formats;
pub(crate) mod multiplicity;
mod notes;
mod open;
mod options;
mod plain;
mod reading;
mod spelling;
pub(crate) mod table;
pub(crate) mod twins;

pub use bytes::input::Input;
pub use colored::{Roles, RowBuilder};
pub(crate) use colored::{StoredColoring, read_coloring};
pub(crate) use notes::refuse_doubts;
pub use options::{Column, ReadOptions};
pub(crate) use spelling::Spelling;

use crate::{
    context::Context,
    csr::{Graph, GraphInfo, file, header},
    error::{Error, InputFault, Result},
    format::Format,
    interpretation::Interpretation,
};
use containers::Typed;
use formats::{dimacs, dimacs_binary, graph6, konect, matrix, matrix_market, metis};
use notes::Notes;
use open::Opened;
use reading::{Reading, has_no_directions};

/// Reads a graph in any [`Format`], compressed or not, recognizing both by content.
///
/// A CSR file on disk is checked in full, then used in place through a memory map. If another
/// program shortens that file while the graph lives, the system ends your process with SIGBUS.
/// Where that can happen, use [`Input::without_mapping`].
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
    let (info, interpretation) = inspect(input, options, context)?;
    Ok((info, interpretation.notes))
}

/// A graph's figures, and how the input was understood. Of a CSR file only the header is read.
///
/// ```
/// use vizing::{Context, Input, ReadOptions, inspect};
///
/// let input = Input::reader("games", "home,away\nAjax,Bury\n".as_bytes());
/// let (info, read) = inspect(input, &ReadOptions::default(), &Context::default())?;
/// assert_eq!(info.edges, 1);
/// assert_eq!(read.shown_edges().collect::<Vec<_>>(), ["`Ajax`–`Bury`"]);
/// assert!(read.summary().unwrap().starts_with("csv, header on line 1, columns 1,2"));
/// # Ok::<(), vizing::Error>(())
/// ```
pub fn inspect(
    input: Input<'_>,
    options: &ReadOptions,
    context: &Context,
) -> Result<(GraphInfo, Interpretation)> {
    input.read_with(options, context, |opened| {
        let Some(header) = csr_header(opened, options)? else {
            let graph = read_any_other(opened, context)?;
            return Ok((graph.info, graph.interpretation));
        };
        if let Some((_, length)) = opened.plain_file {
            header.check_length(length)?;
        }
        Ok((header.info, Interpretation::default()))
    })
}

fn read_opened(opened: &mut Opened<'_>, options: &ReadOptions, context: &Context) -> Result<Graph> {
    if let Some(header) = csr_header(opened, options)? {
        let budget = options.budget().beside(opened.held_bytes);
        return match &opened.plain_file {
            Some((file, _)) if opened.may_map => file::open(file, &budget, context),
            _ => file::open_stream(&header, &mut opened.stream, &budget, context),
        };
    }
    read_any_other(opened, context)
}

/// Reads any format but CSR.
fn read_any_other(opened: &mut Opened<'_>, context: &Context) -> Result<Graph> {
    let given = opened.options.clone();
    let mut notes = Notes::of_opened(opened, &given);
    detect::transcribe_matrix(opened, &mut notes, context)?;
    let options = &opened.options.clone();
    let typed = opened.typed.clone();
    let format = match &typed {
        None => detect::format_of(opened, options, &mut notes)?,
        Some(typed) => detect::format_of_typed(typed, options)?,
    };
    check_format(format, options)?;
    let reading = Reading::new(opened, options, notes, context);
    let graph = match typed {
        None => read_as(format, reading)?,
        Some(typed) => read_typed(&typed, reading)?,
    };
    if options.no_guess {
        notes::refuse_doubts(&graph.interpretation.doubts)?;
    }
    Ok(graph)
}

/// Refuses options that the format cannot honor.
fn check_format(format: Format, options: &ReadOptions) -> Result<()> {
    if options.directed && !format.has_directions() {
        return Err(has_no_directions(format));
    }
    multiplicity::check_format(format, options)
}

fn read_typed(typed: &Typed, mut reading: Reading<'_, '_>) -> Result<Graph> {
    let found = match typed {
        Typed::Table(columns) => return table::read_typed(reading, columns.as_ref()),
        Typed::Dense(array) => matrix::array::read(&mut reading, array),
        #[cfg(feature = "archives")]
        Typed::Sparse(archive) => matrix::sparse::read(&mut reading, archive),
    }?;
    reading.finish(found)
}

fn read_as(format: Format, mut reading: Reading<'_, '_>) -> Result<Graph> {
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
        Format::Matrix => matrix::text::read(&mut reading),
        Format::Alist => matrix::alist::read(&mut reading),
        _ => return table::read(reading),
    }?;
    reading.finish(found)
}

/// The header, if the stream is a CSR file and can give what the options ask for.
fn csr_header(opened: &mut Opened<'_>, options: &ReadOptions) -> Result<Option<header::Header>> {
    // A look at a transcript would read every column.
    if opened.typed.is_some() {
        return Ok(None);
    }
    let stream = &mut opened.stream;
    if !stream
        .peek(header::MAGIC.len())?
        .starts_with(&header::MAGIC)
        && options.format != Some(Format::Csr)
    {
        return Ok(None);
    }
    check_format(Format::Csr, options)?;
    let header = header::Header::decode(stream.peek(header::MAX_HEADER_LEN)?)?;
    let lost = if options.multigraph && header.info.duplicates > 0 {
        "⟨multigraph⟩"
    } else if options.bipartite && header.info.rows.is_none() {
        "⟨bipartite⟩"
    } else {
        return Ok(Some(header));
    };
    let message =
        format!("this CSR file was made without {lost}; convert the original graph again with it");
    Err(Error::refusal(InputFault::Unsupported, message))
}
