//! The command, Rust and Python get the same graph, constraints and damaged coloring, in each form that
//! each accepts. All must give the verdict of a naive checker.

use std::collections::HashSet;

use serde_json::{Value, json};
use vizing::{
    Constraints, Context, GraphBuilder, Input, OrderedGraph, Purpose, ReadOptions, RowBuilder,
    Target,
};

use crate::helpers::{graphs::Dice, support::*};

const CASES: usize = 120;
const NAMES: [&str; 6] = ["Ash", "Birch", "Cedar", "Elm", "Fir", "Oak"];

/// Two vertices and a color from 0.
type Row = (usize, usize, usize);

#[derive(Debug)]
struct Case {
    edges: Vec<(usize, usize)>,
    rows: Vec<Row>,
    pins: Vec<Row>,
    /// A vertex, or `None` for all, with its first and last forbidden color.
    absences: Vec<(Option<usize>, usize, usize)>,
    bans: Vec<Row>,
    first_color: usize,
    has_text_labels: bool,
}

fn cases() -> impl Iterator<Item = Case> {
    let mut dice = Dice::new(17);
    (0..CASES).map(move |_| Case::random(&mut dice))
}

fn meets((u, v, _): Row, vertex: usize) -> bool {
    u == vertex || v == vertex
}

fn sorted((u, v, color): Row) -> Row {
    (u.min(v), u.max(v), color)
}

impl Case {
    fn random(dice: &mut Dice) -> Self {
        let mut rows: Vec<Row> = Vec::new();
        for _ in 0..4 + dice.below(8) {
            let u = dice.below(NAMES.len());
            let v = (u + 1 + dice.below(NAMES.len() - 1)) % NAMES.len();
            let is_taken = |color| {
                let mut in_class = rows.iter().filter(|row| row.2 == color);
                in_class.any(|&row| meets(row, u) || meets(row, v))
            };
            let color = (dice.below(3)..).find(|&color| !is_taken(color)).unwrap();
            rows.push((u, v, color));
        }
        let [pinned, banned, absent] = [(); 3].map(|()| rows[dice.below(rows.len())]);
        let first_absence = dice.below(30);
        let mut case = Self {
            edges: rows.iter().map(|&(u, v, _)| (u, v)).collect(),
            pins: vec![pinned],
            absences: vec![
                (Some(absent.0), first_absence, first_absence + dice.below(3)),
                (None, 40 - dice.below(40), 40),
            ],
            bans: vec![(banned.1, banned.0, dice.below(12))],
            rows,
            first_color: dice.below(2),
            has_text_labels: dice.below(2) == 0,
        };
        case.damage(dice);
        case
    }

    /// Some of these changes do no harm.
    fn damage(&mut self, dice: &mut Dice) {
        let rows = &mut self.rows;
        let [one, other] = [(); 2].map(|()| dice.below(rows.len()));
        match dice.below(10) {
            0 => rows[one].2 = rows[other].2,
            1 => rows[one].2 = 20,
            2 => drop(rows.remove(one)),
            3 => rows.push((rows[one].0, rows[one].1, 21)),
            4 => rows[one].1 = rows[other].1,
            5 => self.pins[0].2 += 1,
            _ => {}
        }
        dice.shuffle(rows);
        for row in rows {
            if dice.below(3) == 0 {
                *row = (row.1, row.0, row.2);
            }
        }
    }

    fn is_valid(&self) -> bool {
        let mut wanted: Vec<Row> = self.edges.iter().map(|&(u, v)| sorted((u, v, 0))).collect();
        let mut named: Vec<Row> = self
            .rows
            .iter()
            .map(|&(u, v, _)| sorted((u, v, 0)))
            .collect();
        wanted.sort();
        named.sort();
        let colored: HashSet<Row> = self.rows.iter().copied().map(sorted).collect();
        let ends = self
            .rows
            .iter()
            .flat_map(|&(u, v, color)| [(u, color), (v, color)]);
        let used: HashSet<(usize, usize)> = ends.collect();
        let is_kept = |&(vertex, first, last): &(Option<usize>, usize, usize)| {
            let is_forbidden = |&(end, color): &(usize, usize)| {
                vertex.is_none_or(|vertex| vertex == end) && (first..=last).contains(&color)
            };
            !used.iter().any(is_forbidden)
        };
        wanted == named
            && used.len() == 2 * self.rows.len()
            && self.pins.iter().all(|&pin| colored.contains(&sorted(pin)))
            && !self.bans.iter().any(|&ban| colored.contains(&sorted(ban)))
            && self.absences.iter().all(is_kept)
    }

    fn label(&self, vertex: usize) -> String {
        match self.has_text_labels {
            true => NAMES[vertex].to_owned(),
            false => (vertex + 1).to_string(),
        }
    }

    fn labeled(&self, rows: &[Row]) -> Vec<(String, String, usize)> {
        let labeled =
            |&(u, v, color): &Row| (self.label(u), self.label(v), color + self.first_color);
        rows.iter().map(labeled).collect()
    }

    /// Each row by a `pattern` that has `U`, `V` and `C` for its parts, and `M` for its color from 1.
    fn lines(&self, rows: &[Row], pattern: &str) -> String {
        let mut text = String::new();
        for (u, v, color) in self.labeled(rows) {
            for letter in pattern.chars() {
                text += &match letter {
                    'U' => u.clone(),
                    'V' => v.clone(),
                    'C' => color.to_string(),
                    'M' => (color - self.first_color + 1).to_string(),
                    other => other.to_string(),
                };
            }
            text.push('\n');
        }
        text
    }

    fn graph_text(&self) -> String {
        let rows: Vec<Row> = self.edges.iter().map(|&(u, v)| (u, v, 0)).collect();
        "home,away\n".to_owned() + &self.lines(&rows, "U,V")
    }

    /// Each vertex, or `*`, with its colors as a range.
    fn labeled_absences(&self) -> Vec<(String, String)> {
        let labeled = |&(vertex, first, last): &(Option<usize>, usize, usize)| {
            let label = vertex.map_or("*".to_owned(), |vertex| self.label(vertex));
            let [first, last] = [first, last].map(|color| color + self.first_color);
            (label, format!("{first}-{last}"))
        };
        self.absences.iter().map(labeled).collect()
    }

    fn forbidden_text(&self) -> String {
        let absences = self.labeled_absences().into_iter();
        let lines = absences.map(|(label, colors)| format!("{label} {colors}\n"));
        lines.collect::<String>() + &self.lines(&self.bans, "U V C")
    }

    /// Some rows as a file of each form.
    fn forms(&self, rows: &[Row]) -> Vec<String> {
        let below = |header: &str, pattern| format!("{header}\n{}", self.lines(rows, pattern));
        let mut forms = vec![
            self.lines(rows, "U V C"),
            self.lines(rows, "C\tU V"),
            below("source,target,color", "U,V,C"),
            below("Round Number;away;pitch;home", "C;V;1;U"),
        ];
        if !self.has_text_labels {
            let size = format!("{0} {0} {1}", NAMES.len(), rows.len());
            let banner = "%%MatrixMarket matrix coordinate integer symmetric";
            forms.push(below(
                &format!("p edge {} {}", NAMES.len(), rows.len()),
                "e U V C",
            ));
            forms.push(below(&format!("{banner}\n{size}"), "U V M"));
        }
        forms
    }

    fn options(&self) -> ReadOptions {
        options(|options| {
            options.multigraph = true;
            options.no_guess = true;
            options.first_color = self.first_color as u32;
        })
    }

    /// The coloring in each form, each with the pins in the next form.
    fn files(&self) -> impl Iterator<Item = (String, String)> {
        let pins = self.forms(&self.pins).into_iter().cycle().skip(1);
        self.forms(&self.rows).into_iter().zip(pins)
    }

    fn by_the_command(&self, coloring: &str, pins: &str) -> bool {
        let folder = Folder::new()
            .with("graph", self.graph_text())
            .with("pins", pins)
            .with("forbidden", self.forbidden_text());
        let flags = "--graph graph --multigraph --no-guess --pin pins --forbid forbidden";
        let arguments = format!("verify {flags} --first-color {}", self.first_color);
        let run = folder.pipe(&arguments, coloring);
        assert!(matches!(run.code, Some(0 | 1)), "{}", run.stderr);
        run.code == Some(0)
    }

    fn by_rust_from_files(&self, coloring: &str, pins: &str) -> vizing::Result<bool> {
        let (context, options) = (Context::default(), self.options());
        let forbidden = self.forbidden_text();
        let [coloring, pins, forbidden] =
            [coloring, pins, &forbidden].map(|text| Input::reader("rows", text.as_bytes()));
        let graph = read_with(self.graph_text(), &options)?;
        let mut constraints = Constraints::default();
        constraints.read_pins(pins, &graph, &options, &context)?;
        constraints.read_forbidden(forbidden, &graph, &options, &context)?;
        let mut found = vizing::verify(coloring, Some(&graph), &options, &context)?;
        found.check_constraints(&constraints, &context)?;
        Ok(found.is_valid())
    }

    fn builder_of(&self, purpose: Purpose, rows: &[Row]) -> vizing::Result<RowBuilder> {
        let mut builder = RowBuilder::new(purpose);
        for (u, v, color) in self.labeled(rows) {
            builder.add_edge(&u, &v, color as u64)?;
        }
        Ok(builder)
    }

    fn ordered_graph(&self, context: &Context) -> vizing::Result<OrderedGraph> {
        let mut builder = GraphBuilder::new();
        for &(u, v) in &self.edges {
            builder.add_edge(&self.label(u), &self.label(v))?;
        }
        builder.build(context)
    }

    fn by_rust_from_memory(&self) -> vizing::Result<bool> {
        let (context, options) = (Context::default(), self.options());
        let graph = self.ordered_graph(&context)?;
        let build = |rows: RowBuilder| rows.build(graph.csr(), &options, &context);
        let mut forbidden = self.builder_of(Purpose::Forbidden, &self.bans)?;
        for (label, colors) in self.labeled_absences() {
            forbidden.forbid(Target::Vertex((&label).into()), &colors)?;
        }
        let mut constraints = Constraints::default();
        for rows in [self.builder_of(Purpose::Pins, &self.pins)?, forbidden] {
            constraints.add_rows(&build(rows)?, &graph, &options, &context)?;
        }

        let rows = build(self.builder_of(Purpose::Coloring, &self.rows)?)?;
        let found = graph.match_rows(&rows, &context)?;
        let colors: Vec<u32> = found
            .colors
            .iter()
            .flatten()
            .map(|&color| color as u32)
            .collect();
        Ok(found.unmatched.is_empty()
            && colors.len() == graph.edge_count()
            && graph.clashes(&colors, &context)?.is_empty()
            && graph.breaches(&colors, &constraints, &context)?.is_empty())
    }

    fn to_json(&self) -> Value {
        let edges = self
            .edges
            .iter()
            .map(|&(u, v)| [self.label(u), self.label(v)]);
        json!({
            "edges": edges.collect::<Vec<_>>(),
            "rows": self.labeled(&self.rows),
            "pins": self.labeled(&self.pins),
            "absences": self.labeled_absences(),
            "bans": self.labeled(&self.bans),
            "first_color": self.first_color,
            "files": self.files().collect::<Vec<_>>(),
            "forbidden_file": self.forbidden_text(),
        })
    }
}

#[test]
fn the_command_and_rust_agree_with_the_naive_checker() {
    let mut valid_cases = 0;
    for case in cases() {
        let is_valid = case.is_valid();
        valid_cases += usize::from(is_valid);
        assert_eq!(case.by_rust_from_memory().unwrap(), is_valid, "{case:?}");
        for (coloring, pins) in case.files() {
            let by_rust = case.by_rust_from_files(&coloring, &pins).unwrap();
            let by_the_command = case.by_the_command(&coloring, &pins);
            assert_eq!(
                [by_rust, by_the_command],
                [is_valid; 2],
                "{case:?}\n{coloring}"
            );
        }
    }
    assert!(
        (CASES / 4..CASES * 3 / 4).contains(&valid_cases),
        "{valid_cases}"
    );
}

#[test]
#[ignore = "needs a `python` that has the package, as `.ci/python` makes one"]
fn python_agrees_too() {
    let given: Value = cases().map(|case| case.to_json()).collect();
    let folder = Folder::new();
    let mut python = folder.command("python");
    python.arg(project_file("python/tests/verdicts.py"));
    let verdicts = finish(&mut python, given.to_string().as_bytes())
        .ok()
        .json();
    for (place, case) in cases().enumerate() {
        let by_form = verdicts[place].as_object().unwrap();
        assert!(by_form.len() >= 10);
        for (form, verdict) in by_form {
            assert_eq!(*verdict, case.is_valid(), "{form}: {case:?}");
        }
    }
}
