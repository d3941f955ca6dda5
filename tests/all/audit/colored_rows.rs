//! One reader serves `verify`, `export`, `--pin` and `--forbid`, and never guesses a color in silence.

use crate::helpers::{graphs::Dice, support::*};

const GAMES: &str = "home,away\nAsh,Birch\nAsh,Cedar\nAsh,Elm\nBirch,Cedar\nBirch,Elm\nCedar,Elm\n";
const TEXT_FORMS: [&str; 6] = ["edges", "csv", "json", "dimacs", "mtx", "classes"];

fn season(flags: &str, rows: &str) -> Run {
    let folder = Folder::new().with("games", GAMES).with("rows", rows);
    folder.run(&format!("color games --annotate {flags}"))
}

/// The sorted colors of the rows that hold this text.
fn colors_of(text: &str, run: Run) -> Vec<u32> {
    let table = run.text();
    let rows = table.lines().skip(1).filter(|row| row.contains(text));
    let color = |row: &str| row.rsplit([',', ' ']).next().unwrap().parse().unwrap();
    let mut colors: Vec<u32> = rows.map(color).collect();
    colors.sort();
    colors
}

#[test]
fn a_column_that_is_certain_needs_no_flag() {
    for pins in [
        "home,away,Round Number,pitch\nAsh,Birch,5,1\n",
        "matchday,home,away,court\n5,Ash,Birch,1\n",
        "home,away,round,color\nAsh,Birch,1,5\n",
        "id,home,away,venue,xq\n1,Ash,Birch,North Park,5\n",
        "home,away,day,period\nAsh,Birch,Monday,5\n",
        "\"home\" \"away\" \"round\"\n\"1\" \"Ash\" \"Birch\" 5\n",
        "5,Ash,Birch\n",
        "date,home,away,round,\n2027-03-14,Ash,Birch,5,\n",
    ] {
        assert_eq!(
            colors_of("Ash,Birch", season("--pin rows --no-guess", pins)),
            [5],
            "{pins}"
        );
    }
}

#[test]
fn any_other_is_warned_of_or_refused() {
    for (rows, column) in [
        ("home,away,xq,yq\nAsh,Birch,5,1\n", "xq"),
        ("home,away,day,period\nAsh,Birch,5,1\n", "day"),
        ("home,away,color\nAsh,Birch,1,5\n", "last"),
        ("home,away,date,pitch\nAsh,Birch,2027-03-14,5\n", "pitch"),
        ("Ash,Birch,5,1\n", "3"),
    ] {
        assert_mentions(
            &season("--pin rows", rows).ok().stderr,
            &["warning", "--color-column"],
        );
        season("--pin rows --no-guess", rows).fails(2, &["--color-column"]);
        let run = season(
            &format!("--pin rows --no-guess --color-column {column}"),
            rows,
        );
        assert_eq!(colors_of("Ash,Birch", run), [5], "{rows}");

        for command in ["verify", "export"] {
            pipe(command, rows).fails(2, &["which column", "--color-column"]);
            pipe(&format!("{command} --color-column {column}"), rows).ok();
        }
    }
}

#[test]
fn nothing_but_the_colors_and_their_ends_is_audited() {
    let path = "home,away,week\nA,B,1\nB,C,2\n";
    for (flags, rows, advice) in [
        ("--color-column 4", "A,B,1,x\nB,C,2,x\n", "--color-column"),
        (
            "--color-column rond",
            "u,v,color,round\nA,B,1,0\nB,C,2,0\n",
            "`rond`",
        ),
        ("", "id,a,b,color\n1,A,B,0\n2,B,C,0\n", "--columns 2,3"),
        ("", "1,A,B,0\n2,B,C,0\n", "--columns 2,3"),
        (
            "-g path",
            "home,away,shift,id\nA,B,am,1\nB,C,am,2\n",
            "--color-column",
        ),
        ("-g path", "A,B,7,red\nB,C,8,red\n", "--color-column"),
        (
            "-g path",
            "home,away,week,mine\nA,B,1,0\nB,C,2,0\n",
            "`mine`",
        ),
        ("", "A B 0\nB,C,0\nC,D,1\n", "line 1"),
    ] {
        let folder = Folder::new().with("path", path).with("rows", rows);
        folder
            .run(&format!("verify rows {flags}"))
            .fails(2, &[advice]);
    }
}

#[test]
fn no_cell_that_may_be_a_constraint_is_dropped_in_silence() {
    for (flag, rows) in [
        ("--forbid", "team,round,until\nAsh,0,2\n"),
        ("--forbid", "team,round1,round2,extra\nAsh,0,1,2\n"),
        ("--forbid", "Ash Birch Cedar 0\n"),
        ("--forbid", "Ash 0\nBirch,1\nElm,2\n"),
        ("--pin", "Ash Birch 3\nCedar,Elm,5\nAsh,Elm,1\n"),
        ("--pin", "home,away,pitch\nAsh,Birch,2\n"),
        (
            "--color-column rond --pin",
            "home,away,color,round\nAsh,Birch,2,1\n",
        ),
    ] {
        season(&format!("--no-guess {flag} rows"), rows).fails(2, &["rows"]);
    }
    let mixed = season("--no-guess --forbid rows", "Ash 0 1 2\nAsh Birch 3\n");
    assert_eq!(colors_of("Ash,", mixed), [3, 4, 5]);
}

#[test]
fn odd_graphs_verify_and_pin_their_annotated_copies() {
    for (flags, graph) in [
        ("--columns 2,1 --multigraph", "A,B\nB,A\n"),
        ("--columns 1,2", "a 2 7\na 1 8\n"),
        ("", "x %c\n%c y\ny z\n"),
    ] {
        let folder = Folder::new().with("graph", graph);
        let annotated = folder
            .run(&format!("color graph --annotate {flags}"))
            .text();
        let shifted = annotated.replace("0\n", "5\n");
        let folder = folder.with("rows", &shifted);
        folder.run(&format!("verify rows -g graph {flags}")).ok();
        let again = folder.run(&format!("color graph --annotate --pin rows {flags}"));
        assert_eq!(again.text(), shifted);
    }
}

#[test]
fn a_wider_row_after_the_sample_is_not_cut_short() {
    let path: String = (0..3000)
        .map(|v| format!("{v} {} {}\n", v + 1, v % 2))
        .collect();
    let ragged = path + "3000 3001 0 1\n";
    pipe("verify", &ragged).fails(2, &["line 3001", "--color-column last"]);
    pipe("verify --color-column last", &ragged).fails(1, &["share color 1"]);
}

#[test]
fn a_table_that_only_looks_annotated_is_not_read_by_its_last_cell() {
    let folder = Folder::new().with("graph", "A,B,9\nB,C,3\nC,D,5,8\n");
    let verify = |rows| folder.pipe("verify --graph graph --columns 1,2", rows);
    verify("A,B,9,0\nB,C,3,1\nC,D,5,8,0\n").ok();
    verify("A,B,9,0\nB,C,3,1\nC,D,5,8,1\n").fails(1, &["share color 1"]);
    verify("A,B,0,0\nB,C,0,1\nC,D,0,0\n").fails(2, &["--color-column"]);
}

#[test]
fn forbidden_colors_are_read_as_people_type_them() {
    for rows in [
        "Ash 0 1 2\n",
        "Ash 0,1,2\n",
        "Ash,0,1-2\n",
        "Ash\t0, 1, 2\n",
        "Ash,*,0..2\n",
        "team;rounds\nAsh;0–2\nBirch;\n",
        "team,round\nAsh,0,1,2\n",
        "team,round1,round2\nAsh,\"0,2\",1\n",
    ] {
        assert_eq!(
            colors_of("Ash", season("--forbid rows --no-guess", rows)),
            [3, 4, 5],
            "{rows}"
        );
    }
    assert_eq!(
        colors_of("", season("--forbid rows", "* 1\n")),
        [0, 0, 2, 2, 3, 3]
    );
    for rows in ["Ash 2-1\n", "Ash 0-99999999999\n", "Ash 2027-03-14\n"] {
        season("--forbid rows", rows).fails(2, &["line 1", "color"]);
    }
    season("--pin rows", "Ash Birch 1-2\n").fails(2, &["one color", "--forbid"]);
}

#[test]
fn a_vertex_named_star_is_only_that_vertex() {
    let folder = Folder::new().with("rows", "* 0\n");
    let run = folder.pipe("color --annotate --no-header --forbid rows", "* a\nb c\n");
    assert_eq!(run.text(), "* a 1\nb c 0\n");
}

#[test]
fn a_number_that_may_be_a_vertex_or_a_color_is_warned_of() {
    let color = |flags: &str, rows: &str| {
        let folder = Folder::new().with("rows", rows);
        folder.pipe(
            &format!("color --annotate --forbid rows {flags}"),
            "u v\n5 1\n",
        )
    };
    assert_eq!(colors_of("", color("--no-guess", "5 1 0\n")), [1]);
    assert_eq!(colors_of("", color("--color-column 2", "5 1 0\n")), [2]);
    assert_eq!(colors_of("", color("--color-column 3", "5 1 0 2\n")), [1]);
    for rows in ["5 0 1\n", "5 0 1 2\n", "5 1 0 2\n"] {
        color("--no-guess", rows).fails(2, &["--color-column 2", "--color-column 3"]);
    }
}

#[test]
fn a_misspelt_vertex_gets_the_nearest_name() {
    let run = season("--forbid rows", "ASH 0\nBrich 1\nWillow 2\n").ok();
    assert_mentions(
        &run.stderr,
        &["did you mean `Ash` for `ASH`, and `Birch` for `Brich`?"],
    );
}

#[test]
fn colors_may_count_from_one() {
    let pins = "Ash,Birch,1\nAsh,Cedar,2\nAsh,Elm,3\n";
    assert_mentions(
        &season("--pin rows", pins).ok().stderr,
        &["--first-color 1"],
    );
    let run = season("--pin rows --first-color 1", pins);
    assert!(!run.stderr.contains("note"), "{}", run.stderr);
    assert_eq!(colors_of("", run), [1, 1, 2, 2, 3, 3]);
    season("--forbid rows --first-color 1", "Ash 0\n").fails(2, &["line 1", "below 1"]);
    season("--pin rows --first-color 1", "Ash,Birch,1\nAsh,Elm,1\n").fails(2, &["to color 1"]);
    season("--first-color 4000000000", "").fails(2, &["--first-color"]);
    pipe("verify --first-color 1", "a b 1\nb c 1\n").fails(1, &["share color 1"]);
}

#[test]
fn every_text_form_comes_back_whole() {
    for (graph, flags) in [
        (GAMES, "--multigraph"),
        ("0 1\n1 2\n2 0\n1 0\n", "--multigraph"),
        ("=a,b c\nb c,\"#d\"\n\"#d\",=a\n=a,\\e\n", "--no-header"),
        ("0 0\n0 1\n1 0\n1 1\n2 0\n", "--bipartite"),
    ] {
        let folder = Folder::new().with("graph", graph);
        for first_color in [0, 1] {
            let flags = format!("{flags} --first-color {first_color}");
            let whole = folder.run(&format!("color graph {flags}")).text();
            for form in TEXT_FORMS {
                folder
                    .run(&format!("color graph {flags} --to {form} -o copy"))
                    .ok();
                for more in ["", " --graph graph"] {
                    let exported = folder.run(&format!("export copy {flags}{more}"));
                    let exported = exported.text().replace(" multigraph=yes", "");
                    assert_eq!(exported, whole.replace(" multigraph=yes", ""), "{form}");
                }
                let pinned = folder.run(&format!("color graph {flags} --pin copy --seed 7"));
                assert_eq!(pinned.text(), whole, "{form}");
            }
        }
    }
}

#[test]
fn a_file_that_states_its_first_color_needs_no_flag() {
    let folder = Folder::new().with("games", GAMES);
    let from_zero = folder.run("color games").text();
    for form in ["edges", "json"] {
        let from_one = folder.run(&format!("color games --first-color 1 --to {form}"));
        let run = folder.pipe("export", from_one.text());
        assert_mentions(&run.stderr, &["--first-color 1 keeps its numbers"]);
        assert_eq!(run.text(), from_zero);
    }
}

#[test]
fn json_is_held_to_its_checksum() {
    let json = pipe("color --to json", "1 2\n2 3\n3 4\n").text();
    let cut: String = json.split_inclusive('\n').take(3).collect();
    pipe("verify", cut).fails(1, &["checksum"]);
    pipe("verify", json.replace(",\"", ",\n\"")).fails(2, &["jq"]);
}

#[test]
fn a_renumbered_coloring_fits_the_renumbered_graph_too() {
    let folder = Folder::new().with("games", GAMES);
    folder.run("convert games -o games.col").ok();
    folder.run("color games -o rounds.col").ok();
    folder.run("verify rounds.col --graph games.col").ok();
}

#[test]
fn a_repeat_passes_only_where_the_graph_merged_it() {
    let folder = Folder::new()
        .with("twice", "a b\nb a\n")
        .with("once", "a b\n");
    let run = folder.pipe("export --graph twice", "a b 0\nb a 0\n");
    assert_eq!(run.text(), folder.run("color twice").text());
    folder
        .pipe("verify --graph twice", "a b 0\nb a 1\n")
        .fails(1, &["repeated"]);
    folder
        .pipe("verify --graph once", "a b 0\nb a 0\n")
        .fails(1, &["repeated"]);
}

/// A table with loops, repeats, odd labels and perhaps rows of different widths, and its flags.
fn random_table(dice: &mut Dice) -> (String, String) {
    const LABELS: [[&str; 6]; 2] = [
        ["Ash", "Birch", "'=1", "\"Oak Hill\"", "7", "é\\t"],
        ["1", "2", "3", "4", "5", "6"],
    ];
    let labels = LABELS[dice.below(2)];
    let (gap, delimiter) = [(",", ","), (" ", "space"), ("\t", "tab"), (";", ";")][dice.below(4)];
    let [has_header, has_counts, is_ragged] = [(); 3].map(|()| dice.below(2) == 0);
    let width = if has_counts { 3 } else { 2 + dice.below(2) };
    let mut flags = format!("--columns 1,2 --delimiter {delimiter}");
    flags += [" --no-bipartite", " --bipartite", " --multigraph"][dice.below(3)];
    flags += if has_header {
        " --header"
    } else {
        " --no-header"
    };
    flags += if has_counts { " --count 3" } else { "" };

    let mut table = String::new();
    if has_header {
        table += &(["source", "target", "n"][..width].join(gap) + "\n");
    }
    table += &([labels[0], labels[1], "1"][..width].join(gap) + "\n");
    for _ in 0..3 + dice.below(8) {
        let mut row = [(); 2].map(|()| labels[dice.below(6)].to_owned()).to_vec();
        let extra = usize::from(is_ragged && !has_header && dice.below(3) == 0);
        row.extend((2..width + extra).map(|_| dice.below(3).to_string()));
        table += &(row.join(gap) + "\n");
    }
    (table, flags)
}

#[test]
fn whatever_is_annotated_verifies_and_pins_itself() {
    let mut dice = Dice::new(5);
    for _ in 0..200 {
        let (table, flags) = random_table(&mut dice);
        let folder = Folder::new().with("graph", &table);
        let first = folder
            .run(&format!("color graph {flags} --annotate --seed 3"))
            .text();
        let folder = folder.with("result", &first);
        let verified = folder.run(&format!("verify result --graph graph {flags}"));
        assert_eq!(
            verified.code,
            Some(0),
            "{flags}\n{first}{}",
            verified.stderr
        );

        let again = folder.run(&format!("color graph {flags} --annotate --pin result"));
        assert!(
            !again.stderr.contains("warning: result"),
            "{flags}\n{first}{}",
            again.stderr
        );
        let sorted = |text: String| {
            let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
            lines.sort();
            lines
        };
        assert_eq!(sorted(again.text()), sorted(first), "{flags}");
    }
}
