//! What must hold for any bytes at all. The mutation test and the fuzz targets share this file.

use vizing::{
    Algorithm, ColorOptions, ColoringFormat, Context, Error, Format, Graph, Input, ReadOptions,
};

/// A header may declare any number of isolated vertices, which is legal and merely slow.
const MAX_VERTICES: u64 = 1 << 12;
pub const FORMATS: [Format; 20] = [
    Format::EdgeList,
    Format::CountedEdgeList,
    Format::Csv,
    Format::Tsv,
    Format::Dimacs,
    Format::DimacsBinary,
    Format::Pace,
    Format::Metis,
    Format::MatrixMarket,
    Format::Konect,
    Format::Graph6,
    Format::Sparse6,
    Format::AdjacencyList,
    Format::EdgeIndex,
    Format::Sif,
    Format::GraphMl,
    Format::Gml,
    Format::Pajek,
    Format::Matrix,
    Format::Alist,
];

fn context() -> Context {
    Context::default().with_threads(1)
}

fn input(bytes: &[u8]) -> Input<'_> {
    Input::reader("bytes", bytes)
}

fn plain_options() -> ReadOptions {
    let mut options = ReadOptions::default();
    options.memory = Some(1 << 30);
    options
}

/// The last byte picks the options; the rest is read as a graph, and if it is one, goes all the way.
/// Like the others, it returns whether the bytes were accepted.
pub fn read_anything(bytes: &[u8]) -> bool {
    let Some((&choice, bytes)) = bytes.split_last() else {
        return false;
    };
    // The high five bits name a format, or leave it to be recognized.
    let format = usize::from(choice >> 3).checked_sub(32 - FORMATS.len());
    read_anything_as(format.map(|index| FORMATS[index]), choice, bytes)
}

/// The same in a given format. The low three bits of `choice` pick the other options.
pub fn read_anything_as(format: Option<Format>, choice: u8, bytes: &[u8]) -> bool {
    let mut options = plain_options();
    options.format = format;
    options.multigraph = choice & 1 == 1;
    options.bipartite = choice & 6 == 6;
    options.strict = choice & 6 == 4;
    options.ignore_counts = choice & 6 == 0;
    let Ok(graph) = vizing::read_graph(input(bytes), &options, &context()) else {
        return false;
    };
    if graph.info().vertices <= MAX_VERTICES {
        color_and_round_trip(&graph, Some((bytes, &options)));
    }
    true
}

/// Opens the bytes as a CSR file, with the checksums mended so that the structure is what is tested.
pub fn open_anything(bytes: &[u8]) -> bool {
    let mut file = bytes.to_vec();
    reseal(&mut file);
    let mut options = plain_options();
    options.format = Some(Format::Csr);
    let Ok(graph) = vizing::read_graph(input(&file), &options, &context()) else {
        return false;
    };
    color_and_round_trip(&graph, None);
    true
}

/// Verifies the bytes alone and against a graph. What passes must pass again once written.
pub fn verify_anything(bytes: &[u8]) -> bool {
    let mut has_passed = false;
    let path = Graph::from_edges(&[(1, 2), (2, 3), (3, 4)]).unwrap();
    for graph in [None, Some(&path)] {
        let Ok(found) = vizing::verify(input(bytes), graph, &plain_options(), &context()) else {
            continue;
        };
        assert_eq!(found.is_valid(), found.problems.is_empty());
        if let Some(colors) = found.colors() {
            let audited = found.audited().unwrap();
            // `audit` refuses empty colors, which a file may declare.
            if audited.empty_colors() == 0 {
                vizing::audit(found.graph(), colors, None, &context()).unwrap();
            }
            assert_verifies(&audited, found.graph(), ColoringFormat::Edges);
            has_passed = true;
        }
    }
    has_passed
}

fn color_and_round_trip(graph: &Graph, source: Option<(&[u8], &ReadOptions)>) {
    let mut options = ColorOptions::default();
    options.algorithm =
        [Algorithm::Auto, Algorithm::Vizing, Algorithm::Greedy][graph.info().edges as usize % 3];
    (options.effort, options.balance) = (0, graph.info().vertices % 2 == 1);
    let coloring = vizing::color(graph, &options, &context()).unwrap();
    let audited = vizing::audit(
        graph,
        &coloring.colors,
        Some(coloring.upper_bound),
        &context(),
    )
    .unwrap();
    for format in [
        ColoringFormat::Edges,
        ColoringFormat::Csv,
        ColoringFormat::Binary,
    ] {
        assert_verifies(&audited, graph, format);
    }
    for format in [Format::Csr, Format::EdgeList] {
        let (mut bytes, mut options) = (Vec::new(), plain_options());
        options.multigraph = graph.info().multigraph && format != Format::Csr;
        vizing::write_graph(graph, format, &mut bytes, &context()).unwrap();
        assert_eq!(
            vizing::read_graph(input(&bytes), &options, &context())
                .unwrap()
                .info()
                .fingerprint,
            graph.info().fingerprint
        );
    }
    if let Some((bytes, options)) = source {
        let outcome =
            vizing::annotate(input(bytes), options, &audited, std::io::sink(), &context());
        // The damage may be in a column that the graph did not need.
        let reads_more = matches!(graph.info().format, Format::Parquet | Format::Npy);
        assert!(
            reads_more || matches!(outcome, Ok(()) | Err(Error::Options(_))),
            "{outcome:?}"
        );
    }
}

fn assert_verifies(coloring: &vizing::Audited<'_>, graph: &Graph, format: ColoringFormat) {
    let mut bytes = Vec::new();
    vizing::write_coloring(coloring, format, &mut bytes, &context()).unwrap();
    let found = vizing::verify(input(&bytes), Some(graph), &plain_options(), &context()).unwrap();
    assert_eq!(
        (&found.problems[..], found.checksum),
        (&[][..], coloring.checksum()),
        "{format:?}"
    );
}

/// Recomputes both checksums of a CSR file, as far as it is long enough to have them.
pub fn reseal(file: &mut [u8]) {
    let header_end = file
        .get(224)
        .map(|&sections| 232 + 24 * usize::from(sections));
    for end in header_end.into_iter().chain(file.len().checked_sub(4)) {
        if let Some((covered, [a, b, c, d, ..])) = file.split_at_mut_checked(end) {
            [*a, *b, *c, *d] = crc32fast::hash(covered).to_le_bytes();
        }
    }
}
