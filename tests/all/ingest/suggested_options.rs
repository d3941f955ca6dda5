//! The readers' refusals say what kind of fault they met, and the cures that they suggest work.

use vizing::{Format, InputFault, ReadOptions};

use crate::helpers::support::*;

/// Following each cure in turn must give each of `graphs`.
#[track_caller]
fn assert_cured(text: &str, given: &ReadOptions, fault: InputFault, graphs: &[&str]) {
    let error = read_with(text, given).unwrap_err();
    assert_eq!(error.input_fault(), Some(fault), "{error}");
    assert_eq!(error.cures().len(), graphs.len(), "{error}");
    for (&cure, expected) in error.cures().iter().zip(graphs) {
        assert_mentions(&error.to_string(), &[&cure.to_string()]);
        let mut cured = given.clone();
        cured.set(cure);
        assert_eq!(
            edges(&read_with(text, &cured).unwrap()),
            *expected,
            "{cure}"
        );
    }
}

#[test]
fn each_cure_gives_its_graph() {
    use InputFault::{Ambiguous, Damaged, Unsupported};
    let plain = ReadOptions::default();
    assert_cured(
        "4 4\n2 4\n1 3\n2 4\n1 3\n",
        &plain,
        Ambiguous,
        &["1-2 1-4 2-3 3-4", "1-3 2-4"],
    );
    assert_cured("Bw\nA_\n", &plain, Ambiguous, &["0-1 0-2 1-2"]);
    assert_cured(
        "% sym dynamic\n1 2 1\n2 3 1\n1 2 -1\n",
        &plain,
        Unsupported,
        &["1-2 2-3"],
    );
    assert_cured("7\n1 2 3\n", &plain, Unsupported, &["1-2 1-3"]);
    assert_cured(
        "# 1\n2 9\n3 9\n# 2\n4 9\n",
        &plain,
        Unsupported,
        &["2-9 3-9 4-9"],
    );
    assert_cured("p edge 3 5\ne 1 2\n", &plain, Damaged, &["1-2"]);
    assert_cured(
        "graph [ node [ id 1 ] edge [ source 1 target 2 ] ]",
        &plain,
        Damaged,
        &["1-2"],
    );
    assert_cured("*Vertices 2\n*Matrix\n0 1\n", &plain, Damaged, &["1-2"]);

    let from = |format| options(|options| options.format = Some(format));
    assert_cured(
        "a b,c\n",
        &from(Format::AdjacencyList),
        Ambiguous,
        &["a b-c", "a-b,c"],
    );
    assert_cured(
        "1 5\n2 6\n3 7\n",
        &from(Format::EdgeIndex),
        Damaged,
        &["1-5 2-6 3-7"],
    );
    let headless = options(|options| options.header = Some(false));
    assert_cured("% sym unweighted\n1 2\n", &headless, Unsupported, &["1-2"]);
}

#[test]
fn refusals_tell_their_kind() {
    use InputFault::{Damaged, Limit, Unsupported};
    for (input, fault) in [
        (&b"7z\xbc\xaf\x27\x1c...."[..], Unsupported),
        (b"<html></html>\n", Unsupported),
        (b"\xff\xfe\x00\x001\x00\x00\x00", Unsupported),
        (b"p cnf 3 2\n1 -2 0\n", Unsupported),
        (b"p aux sp co 1\nv 1 2 3\n", Unsupported),
        (b"&B?o\n", Unsupported),
        (
            b"%%MatrixMarket matrix array real general\n1 1\n1\n",
            Unsupported,
        ),
        (b"*Vertices 999999999999\n", Limit),
        (b"p edge 3 1\ne 1 4\n", Damaged),
        (b"", Damaged),
    ] {
        let error = refusal(input);
        assert_eq!(error.input_fault(), Some(fault), "{error}");
    }
    let wrapped = (0..5).fold(b"1 2\n".to_vec(), |bytes, _| gzip(&bytes));
    assert_eq!(refusal(wrapped).input_fault(), Some(Limit));
}
