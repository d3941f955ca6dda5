//! Each stage stops with an error of its own once the flag is set.

use std::{
    io::sink,
    sync::{
        Arc,
        atomic::{AtomicBool, AtomicUsize, Ordering},
    },
};

use vizing::{
    ColorOptions, ColoringFormat, Context, Error, Family, Format, Graph, Input, ReadOptions,
    Result, Stage,
};

use crate::helpers::support::*;

const LARGE: Family = Family::Random {
    vertices: 40_000,
    edges: 600_000,
};

fn large_graph() -> Graph {
    vizing::generate(LARGE, 1, &Context::default()).unwrap()
}

/// Sets the flag at the first report from `stage`. The call must then fail without going on.
#[track_caller]
fn assert_cancelled_in<T>(stage: Stage, call: impl Fn(&Context) -> Result<T>) {
    for threads in [1, 3] {
        let flag = Arc::new(AtomicBool::new(false));
        let late_reports = Arc::new(AtomicUsize::new(0));
        let counter = Arc::clone(&late_reports);
        let context = Context::default()
            .with_threads(threads)
            .with_cancel_flag(Arc::clone(&flag))
            .with_progress(move |progress| {
                if flag.load(Ordering::SeqCst) {
                    counter.fetch_add(1, Ordering::SeqCst);
                } else if progress.stage == stage {
                    flag.store(true, Ordering::SeqCst);
                }
            });
        let error = call(&context).err();
        assert!(matches!(error, Some(Error::Cancelled)), "{error:?}");
        // Each thread may make one more report on its way to the next check.
        assert!(late_reports.load(Ordering::SeqCst) <= threads, "{stage:?}");
    }
}

#[test]
fn reading_can_be_cancelled() {
    let graph = large_graph();
    let options = ReadOptions::default();
    for format in [Format::Csr, Format::EdgeList] {
        let file = written(&graph, format);
        let folder = Folder::new().with("graph", &file);
        assert_cancelled_in(Stage::Read, |context| {
            vizing::read_graph(Input::path(folder.path("graph")), &options, context)
        });
        assert_cancelled_in(Stage::Read, |context| {
            vizing::read_graph(Input::reader("graph", file.as_slice()), &options, context)
        });
    }
}

#[test]
fn building_can_be_cancelled_in_memory_and_on_disk() {
    let sorted = String::from_utf8(written(&large_graph(), Format::EdgeList)).unwrap();
    let unsorted = sorted.lines().rev().collect::<Vec<_>>().join("\n");
    for text in [&sorted, &unsorted] {
        for memory in [None, Some(1 << 20)] {
            let options = options(|options| options.memory = memory);
            assert_cancelled_in(Stage::Build, |context| {
                vizing::read_graph(Input::reader("graph", text.as_bytes()), &options, context)
            });
        }
    }
}

#[test]
fn generating_can_be_cancelled() {
    let context = Context::default().with_cancel_flag(Arc::new(AtomicBool::new(true)));
    for family in [
        LARGE,
        Family::Regular {
            vertices: 1000,
            degree: 900,
        },
        Family::Grid {
            rows: 300,
            columns: 300,
        },
        Family::Rmat {
            scale: 10,
            edges: 100_000,
        },
    ] {
        let outcome = vizing::generate(family, 0, &context);
        assert!(matches!(outcome, Err(Error::Cancelled)), "{family:?}");
    }
}

#[test]
fn auditing_and_writing_can_be_cancelled() {
    let graph = large_graph();
    let calm = Context::default();
    let coloring = vizing::color(&graph, &ColorOptions::default(), &calm).unwrap();
    let colors = &coloring.colors;
    let audited = vizing::audit(&graph, colors, None, &calm).unwrap();
    assert_cancelled_in(Stage::Audit, |context| {
        vizing::audit(&graph, colors, None, context)
    });
    for format in [ColoringFormat::Edges, ColoringFormat::Binary] {
        let mut file = Vec::new();
        vizing::write_coloring(&audited, format, &mut file, &calm).unwrap();
        assert_cancelled_in(Stage::Audit, |context| {
            let input = Input::reader("colors", file.as_slice());
            vizing::verify(input, Some(&graph), &ReadOptions::default(), context)
        });
    }

    for format in [
        ColoringFormat::Edges,
        ColoringFormat::Csv,
        ColoringFormat::Json,
        ColoringFormat::Dimacs,
        ColoringFormat::MatrixMarket,
        ColoringFormat::Classes,
        ColoringFormat::Binary,
    ] {
        assert_cancelled_in(Stage::Write, |context| {
            vizing::write_coloring(&audited, format, sink(), context)
        });
    }
    for format in [Format::Csr, Format::EdgeList, Format::Metis] {
        assert_cancelled_in(Stage::Write, |context| {
            vizing::write_graph(&graph, format, sink(), context)
        });
    }
}
