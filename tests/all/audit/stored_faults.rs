//! A caller can tell why one of our own files, or a graph past a limit, was refused.

use vizing::{ColoringFormat, Context, Format, Input, InputFault, ReadOptions};

use crate::helpers::support::*;

#[test]
fn a_coloring_of_another_version_is_told_from_damage() {
    let context = Context::default();
    let graph = read("1 2\n2 3\n");
    let audited = vizing::audit(&graph, &[0, 1], None, &context).unwrap();
    let verify = |file: &[u8]| {
        let input = Input::reader("colors", file);
        vizing::verify(input, Some(&graph), &ReadOptions::default(), &context)
    };
    let text_version = "# vizing coloring ".len();
    for (format, version) in [
        (ColoringFormat::Edges, text_version),
        (ColoringFormat::Binary, 8),
    ] {
        let mut file = Vec::new();
        vizing::write_coloring(&audited, format, &mut file, &context).unwrap();
        assert!(verify(&file).unwrap().is_valid());
        // Damage fails the audit, which is no refusal.
        assert!(!verify(&file[..file.len() - 3]).unwrap().is_valid());
        file[version] += 1;
        let error = verify(&file).unwrap_err();
        assert_eq!(error.input_fault(), Some(InputFault::OtherVersion));
    }
}

#[test]
fn each_refusal_of_a_graph_has_its_kind() {
    let csr = written(&read("1 2\n2 3\n"), Format::Csr);
    let cases: [(&[u8], _, _); 3] = [
        (b"p edge 4000000001 1\ne 1 2\n", None, InputFault::Limit),
        (b"1 2\n2 3\n", Some(Format::Csr), InputFault::Unsupported),
        (&csr[..csr.len() - 1], None, InputFault::Damaged),
    ];
    for (file, format, expected) in cases {
        let options = options(|options| options.format = format);
        let error = read_with(file, &options).unwrap_err();
        assert_eq!(error.input_fault(), Some(expected), "{error}");
    }
}
