//! A table gives the graph that its author meant, or a warning whose cure does.

use std::collections::BTreeSet;

use vizing::{Column, Graph, InputFault, ReadOptions, Setting};

use crate::helpers::{graphs::Dice, support::*};

type Pairs = Vec<[String; 2]>;

fn random_pairs(vertices: usize, count: usize, dice: &mut Dice) -> Vec<[usize; 2]> {
    let mut seen = BTreeSet::new();
    let mut pairs = Vec::new();
    while pairs.len() < count {
        let [u, v] = [(); 2].map(|()| dice.below(vertices));
        if u != v && seen.insert([u.min(v), u.max(v)]) {
            pairs.push([u, v]);
        }
    }
    pairs
}

fn labeled(pairs: &[[usize; 2]], dice: &mut Dice) -> Pairs {
    let label: fn(usize) -> String = match dice.below(4) {
        0 => |v| v.to_string(),
        1 => |v| (v + 1).to_string(),
        2 => |v| (v * 7_919 * 104_729 % 99_999_999_977).to_string(),
        _ => |v| format!("V{v}"),
    };
    pairs.iter().map(|pair| pair.map(label)).collect()
}

const EXTRA_KINDS: usize = 8;

fn extra_column(kind: usize, pairs: &Pairs, dice: &mut Dice) -> Vec<String> {
    let cell = |(row, [u, _]): (usize, &[String; 2])| match kind {
        0 => (1_600_000_000 + 60 * (row / 2)).to_string(),
        1 => format!("2024-0{}-1{}", 1 + dice.below(9), dice.below(9)),
        2 => (row + 1).to_string(),
        3 => (1 + dice.below(5)).to_string(),
        4 => format!("0.{}", 1 + dice.below(999)),
        5 => ["likes", "owes", "trusts"][dice.below(3)].to_owned(),
        6 => format!("name_of_{u}"),
        _ => format!("row-{row}"),
    };
    pairs.iter().enumerate().map(cell).collect()
}

/// The pairs with `extras` other columns, which come last unless they may stand `anywhere`.
fn table(pairs: &Pairs, extras: usize, anywhere: bool, dice: &mut Dice) -> String {
    let end = |end: usize| {
        pairs
            .iter()
            .map(|pair| pair[end].clone())
            .collect::<Vec<_>>()
    };
    let mut columns = vec![("one", end(0)), ("two", end(1))];
    let first_kind = dice.below(EXTRA_KINDS);
    for extra in 0..extras {
        let cells = extra_column((first_kind + 3 * extra) % EXTRA_KINDS, pairs, dice);
        let place = if anywhere {
            dice.below(columns.len() + 1)
        } else {
            columns.len()
        };
        columns.insert(place, (["this", "that", "more"][extra], cells));
    }
    let gap = [",", "\t", " "][dice.below(3)];
    let line = |cells: Vec<&str>| cells.join(gap) + "\n";
    let mut text = String::new();
    if dice.below(2) == 0 {
        text += &line(columns.iter().map(|column| column.0).collect());
    }
    for row in 0..pairs.len() {
        text += &line(
            columns
                .iter()
                .map(|column| column.1[row].as_str())
                .collect(),
        );
    }
    text
}

fn is_exactly(graph: &Graph, pairs: &Pairs) -> bool {
    // A name for the first end stands for it as well as its id does.
    let label = |v| graph.label(v).to_string().replace("name_of_", "");
    let found: BTreeSet<_> = graph
        .edges()
        .map(|(u, v)| BTreeSet::from([label(u), label(v)]))
        .collect();
    found == pairs.iter().cloned().map(BTreeSet::from).collect()
        && graph.info().vertices == pairs.iter().flatten().collect::<BTreeSet<_>>().len() as u64
}

/// Reads `text` with every cure that a plain reading suggests.
fn cured(text: &str) -> Graph {
    let mut options = ReadOptions::default();
    match read_with(text, &options) {
        Ok(graph) => {
            for doubt in &graph.interpretation().doubts {
                options.set(doubt.cure.unwrap());
            }
        }
        Err(error) => options.set(*error.cures().first().unwrap_or_else(|| panic!("{error}"))),
    }
    read_with(text, &options).unwrap()
}

#[test]
fn ends_among_other_columns_are_read_or_cured() {
    let mut dice = Dice::new(9);
    for _ in 0..250 {
        let vertices = 20 + dice.below(60);
        let mut pairs = random_pairs(vertices, vertices * (3 + dice.below(4)), &mut dice);
        if dice.below(3) == 0 {
            pairs.sort();
        }
        let pairs = labeled(&pairs, &mut dice);
        let text = table(&pairs, 1 + dice.below(3), true, &mut dice);
        assert!(is_exactly(&cured(&text), &pairs), "{text:.200}");
    }
}

#[test]
fn an_ordinary_edge_list_gets_no_warning() {
    let mut dice = Dice::new(10);
    for round in 0..420 {
        let size = 10 + dice.below(200);
        let mut pairs: Vec<[usize; 2]> = match round % 7 {
            0 => (0..size).map(|v| [v, v + 1]).collect(),
            1 => (1..size).map(|v| [0, v]).collect(),
            2 => (1..size).map(|v| [v, dice.below(v)]).collect(),
            3 => (0..size).map(|v| [v % 7, 7 + v]).collect(),
            // Longer than the sample.
            4 if round < 70 => random_pairs(5000, 4000, &mut dice),
            _ => random_pairs(size, 2 * size, &mut dice),
        };
        if round % 2 == 0 {
            pairs.sort();
        }
        let pairs = labeled(&pairs, &mut dice);
        let mut text = String::new();
        let gap = [",", "\t", " "][dice.below(3)];
        let extra = extra_column([0, 1, 3, 4, 5][dice.below(5)], &pairs, &mut dice);
        let width = 2 + dice.below(2);
        for ([u, v], extra) in pairs.iter().zip(&extra) {
            text += &([u, v, extra].map(String::as_str)[..width].join(gap) + "\n");
        }
        let graph = read(&text);
        assert_eq!(graph.interpretation().doubts, [], "{text:.200}");
        assert!(is_exactly(&graph, &pairs), "{text:.200}");
    }
}

fn rows(pairs: &[[usize; 2]], row: impl Fn(usize, usize, usize) -> String) -> String {
    pairs
        .iter()
        .enumerate()
        .map(|(index, &[u, v])| row(index, u, v) + "\n")
        .collect()
}

#[test]
fn each_doubt_has_a_cure_and_a_confirmation_that_settle_it() {
    let pairs = random_pairs(25, 90, &mut Dice::new(3));
    let films: Vec<_> = (0..300).map(|row| [row % 13, row * 7 % 53]).collect();
    let cases = [
        (
            rows(&pairs, |i, u, v| format!("{} {u} {v}", 900 + i / 4)),
            Setting::Columns([2, 3]),
            90,
        ),
        (
            "from to\n".to_owned() + &rows(&pairs, |i, u, v| format!("{i} {u} {v}")),
            Setting::Columns([2, 3]),
            90,
        ),
        (
            "x,y\n".to_owned() + &rows(&pairs, |_, u, v| format!("P{u},P{v}")),
            Setting::Header(true),
            90,
        ),
        (
            "0,1\n".to_owned() + &rows(&pairs, |_, u, v| format!("{},{}", u + 5, v + 5)),
            Setting::Header(true),
            90,
        ),
        ("u v\na b\nb c\n".to_owned(), Setting::Header(false), 3),
        (
            "buyer_id,book_id\n".to_owned() + &rows(&films, |_, u, v| format!("{u},{v}")),
            Setting::Bipartite(true),
            300,
        ),
        (
            rows(&films, |i, u, v| format!("{u}\t{v}\t{}", i % 5)),
            Setting::Bipartite(true),
            300,
        ),
        (
            "0 1 2 3\n1 2 3 0\n".to_owned(),
            Setting::Format(vizing::Format::EdgeIndex),
            4,
        ),
        (
            "3 3\n1 2\n2 3\n1 3\n".to_owned(),
            Setting::Format(vizing::Format::EdgeList),
            3,
        ),
    ];
    for (text, cure, edge_count) in cases {
        let guessed = read(&text);
        let [doubt] = &guessed.interpretation().doubts[..] else {
            panic!("{:?} for {text:.80}", guessed.notes());
        };
        assert_eq!(doubt.cure, Some(cure), "{text:.80}");

        let no_guess = options(|options| options.no_guess = true);
        let refusal = read_with(&text, &no_guess).unwrap_err();
        assert_eq!(refusal.input_fault(), Some(InputFault::Ambiguous));
        assert_eq!(refusal.cures(), [cure, doubt.confirmation.unwrap()]);
        let [other, same] = [0, 1].map(|which| {
            let mut options = no_guess.clone();
            options.set(refusal.cures()[which]);
            read_with(&text, &options).unwrap().info().clone()
        });
        assert_eq!(other.edges, edge_count, "{text:.80}");
        assert_ne!(&other, guessed.info());
        assert_eq!(same.fingerprint, guessed.info().fingerprint);
    }
}

#[test]
fn what_r_pandas_and_networkx_write_is_read_without_a_doubt() {
    for text in [
        ",won,lost\n0,a,b\n1,b,c\n",
        "\"\",\"V1\",\"V2\"\n\"1\",\"a\",\"b\"\n\"2\",\"b\",\"c\"\n",
        "\"V1\" \"V2\"\n\"4\" \"a\" \"b\"\n\"9\" \"b\" \"c\"\n",
        " 0 1\n0 a b\n1 b c\n",
        "~\tfrom\tto\n\ta\tb\n\tb\tc\n",
        "a b {}\nb c {'weight': 2}\n",
    ] {
        let graph = read_with(text, &options(|options| options.no_guess = true)).unwrap();
        assert_eq!(edges(&graph), "a-b b-c", "{text}");
    }
    assert_eq!(
        edges(&read("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n")),
        "(0, 0)-(0, 1) (0, 1)-(1, 1)"
    );
    assert_eq!(
        edges(&read("\tNew York\tRome\n\tOslo\tRome\n")),
        "New York-Rome Oslo-Rome"
    );
    assert_eq!(
        edges(&read("from,to\nHall,1 # A\nHall,1 # B\n")),
        "1 # A-Hall 1 # B-Hall"
    );
}

#[test]
fn flags_mean_what_they_say() {
    let named = |from: &str, to: &str| {
        options(|options| {
            options.columns = Some([from, to].map(|name| Column::Name(name.to_owned())))
        })
    };
    let header = options(|options| options.header = Some(true));
    for (text, options) in [
        (
            "~\tinit node\tterm node\tcap\n\t1\t2\t9\n\t2\t3\t9\n",
            named("init node", "term node"),
        ),
        ("#id\tP\tQ\n7\t1\t2\n8\t2\t3\n", named("P", "Q")),
        ("# when who whom\n7 1 2\n8 2 3\n", named("who", "whom")),
        ("#one\ttwo\n1\t2\n2\t3\n", header.clone()),
        ("# a remark\nx y\n1 2\n2 3\n", header.clone()),
        ("1,2\n1,2\n2,3\n", header.clone()),
    ] {
        assert_eq!(
            edges(&read_with(text, &options).unwrap()),
            "1-2 2-3",
            "{text}"
        );
    }
    assert_eq!(
        edges(&read_with("al,bo\nal,bo\nbo,cy\n", &header).unwrap()),
        "al-bo bo-cy"
    );
    assert_mentions(
        &read("from,to\n1,2\nfrom,to\n2,3\n").notes().concat(),
        &["line 3", "header again"],
    );
}

#[test]
fn near_twins_stay_apart_and_are_named() {
    let others: String = (0..3000)
        .map(|v| format!("Team {v},Team {}\n", v + 1))
        .collect();
    assert_eq!(read(format!("home,away\n{others}")).notes(), [""; 0]);
    for (one, other, difference) in [
        ("Ash", "ash", "letter case"),
        ("STRASSE", "Straße", "letter case"),
        ("Zoe\u{308}", "Zo\u{eb}", "accents"),
    ] {
        let graph = read(format!("home,away\n{one},x\n{others}x,{other}\n"));
        assert_eq!(graph.info().vertices, 3004);
        assert_mentions(&graph.notes().concat(), &[one, other, difference]);
    }
}

#[test]
fn the_command_says_what_it_read_and_ends_on_any_doubt() {
    let text = "day,p,q\n1,al,bo\n1,bo,cy\n2,cy,al\n2,al,di\n";
    let stderr = pipe("color", text).ok().stderr;
    assert_mentions(&stderr, &["warning: took columns 1 (`day`) and 2 (`p`)"]);
    assert_mentions(
        &stderr,
        &["read as csv, header on line 1, columns 1,2 (`day`, `p`); first edge `1`–`al`"],
    );
    assert_mentions(
        stderr.lines().last().unwrap(),
        &["wrong graph", "--columns 2,3"],
    );
    pipe("color --no-guess", text).fails(2, &["--columns 2,3", "--columns 1,2"]);
    assert!(
        !pipe("color --no-guess --columns 2,3", text)
            .ok()
            .stderr
            .contains("wrong graph")
    );
    assert_mentions(
        &pipe("info --columns q,p", text).text(),
        &["`bo`–`al`, `cy`–`bo`, `al`–`cy`"],
    );

    let quiet = pipe("color --quiet -o out --report -", text);
    let report = quiet.json();
    assert_eq!(quiet.stderr, "");
    assert_eq!(report["warnings"][0]["cure"], "--columns 2,3");
    assert_eq!(report["notes"][0], report["warnings"][0]["message"]);
    assert_eq!(report["layout"]["names"], serde_json::json!(["day", "p"]));
    assert_eq!(report["layout"]["grounds"]["columns"]["sure"], false);
}

#[test]
fn an_annotated_copy_verifies_with_the_same_flags() {
    for (text, flags) in [
        ("#t\tp\tq\n1\ta\tb\n1\tb\tc\n", "--columns p,q"),
        ("1 a b\n1 b c\n", "--columns 2,3"),
    ] {
        let folder = Folder::new().with("in", text);
        folder
            .run(&format!("color in --annotate -o out {flags}"))
            .ok();
        folder.run(&format!("verify out --graph in {flags}")).ok();
    }
}

#[test]
fn an_output_that_cannot_work_is_refused_before_coloring() {
    // Coloring would end with status 1.
    pipe(
        "color --annotate --max-colors 1",
        "p edge 3 2\ne 1 2\ne 2 3\n",
    )
    .fails(2, &["--annotate"]);
    let star: String = (1..300).map(|v| format!("0 {v}\n")).collect();
    pipe("color --to svg --max-colors 1", star).fails(2, &["picture"]);
}

#[test]
fn a_doubt_without_a_flag_to_cure_it_is_still_told() {
    for text in [
        "al 0.5\nbo 1.5\n",
        "al bo 1\nNew York al 2\n",
        "al bo\n#tag bo\n",
        "day,from,to\nMon,1,2\nTue,2,3\nTotal,3,5\n",
    ] {
        let graph = read(text);
        let cures: Vec<_> = graph
            .interpretation()
            .doubts
            .iter()
            .map(|doubt| doubt.cure)
            .collect();
        assert_eq!(cures, [None], "{text}");
        pipe("info --no-guess", text).fails(2, &["--no-guess"]);
    }
}

#[test]
fn an_edge_list_of_a_later_version_is_refused() {
    let error = read_with("# vizing graph 2 edges=1\na\tb\n", &ReadOptions::default()).unwrap_err();
    assert_eq!(error.input_fault(), Some(InputFault::OtherVersion));
}

#[test]
fn edges_that_resemble_another_format_are_edges() {
    for text in [
        "# part1\n1,2\n# part2\n2,3\n",
        "# GMT offsets\n1 2 5\n2 3 7\n",
        "1,2,2020-01-01,red,a,b,c,d\n2,3,2020-01-02,red,e,f,g,h\n",
    ] {
        let graph = read_with(text, &options(|options| options.no_guess = true)).unwrap();
        assert_eq!(edges(&graph), "1-2 2-3", "{text}");
    }
}

#[test]
fn no_other_graph_passes_without_a_word() {
    let bosses: String = (6..40)
        .map(|id| format!("{id},{},{}\n", 1 + id % 5, 1 + id / 8))
        .collect();
    for (flags, text) in [
        ("", format!("id,manager,level\n{bosses}")),
        (
            "",
            "client,server,src_port,dst_port\na,b,70,80\n".to_owned(),
        ),
        ("", "from,to,name1,name2\n1,2,al,al\n".to_owned()),
        ("", "9 3\n1 -> 2\n2 -> 3\n3 -> 4\n".to_owned()),
        (
            "",
            "Protein interactions in yeast\na pp b\nb pp c\nc pp a\nd pp a\nd pp b\nd pp c\n"
                .to_owned(),
        ),
        (" --from adjlist", "a b\n#x a\n".to_owned()),
        (" --no-bipartite", "% bip unweighted\n1 1\n".to_owned()),
    ] {
        assert_eq!(
            pipe(&format!("info --no-guess{flags}"), &text).code,
            Some(2),
            "{text}"
        );
    }
}

#[test]
fn flags_that_are_true_of_our_own_files_keep_their_heading() {
    let ours = pipe("convert --bipartite --to edges", "1 1\n1 a#b\n").text();
    for flags in ["--no-header", "--columns 1,2", "--delimiter tab"] {
        assert_eq!(
            pipe(&format!("convert --to edges {flags}"), &ours).text(),
            ours
        );
    }
}

#[test]
fn labels_with_spaces_between_blanks_are_never_read_in_silence() {
    let pairs = random_pairs(12, 40, &mut Dice::new(6));
    pipe(
        "info",
        rows(&pairs, |_, u, v| format!("Team {u} Team {v} {{}}")),
    )
    .fails(2, &["tab"]);
    let guests = rows(&pairs, |_, u, v| {
        format!("First{u} Last{} Party{v}", u.min(10))
    });
    assert_eq!(
        read(guests).interpretation().doubts[0].cure,
        Some(Setting::Columns([1, 3]))
    );
}
