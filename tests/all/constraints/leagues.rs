//! Directions, home and away, draws, the exact finish and the time limit.

use std::{collections::BTreeSet, time::Duration};

use vizing::{Context, Family, Proof};

use super::random_puzzles::Puzzle;
use crate::helpers::{graphs::*, support::*};

fn double_round_robin(teams: u32) -> Puzzle {
    let games = clique(teams)
        .into_iter()
        .flat_map(|(u, v)| [(u, v), (v, u)]);
    let mut league = Puzzle::new(games.collect());
    league.is_directed = true;
    league.spread = true;
    league
}

fn longest_run(edges: &[(u32, u32)], colors: &[u32]) -> usize {
    let mut games = BTreeSet::new();
    for (&(home, away), &color) in edges.iter().zip(colors) {
        games.extend([(home, color, true), (away, color, false)]);
    }
    let sides: Vec<_> = games.iter().map(|&(team, _, side)| (team, side)).collect();
    sides.chunk_by(|a, b| a == b).map(<[_]>::len).max().unwrap()
}

#[test]
fn home_and_away_alternate_and_rematches_stay_apart() {
    for (teams, times) in [(4, 1), (5, 1), (6, 1), (9, 1), (20, 1), (4, 50)] {
        let mut league = double_round_robin(teams);
        league.edges = league.edges.repeat(times);
        let season = league.solve(|options| options.seed = teams.into()).unwrap();
        let colors = season.colors();
        let longest = longest_run(&league.edges, colors);
        assert!(longest <= 3, "{longest} for {teams} teams");
        let reported = season.graph().longest_run(colors, &Context::default());
        assert_eq!(reported.unwrap(), Some(longest as u32));
        assert_eq!(league.smallest_gap(colors), Some((teams - 1) | 1));
    }
}

#[test]
fn without_rematches_the_rounds_are_reordered() {
    let fair = |(u, v): (u32, u32)| if (u + v) % 2 == 0 { (u, v) } else { (v, u) };
    let mut league = double_round_robin(2);
    league.edges = clique(16).into_iter().map(fair).collect();
    let season = league.solve(|options| options.seed = 1).unwrap();
    assert!(longest_run(&league.edges, season.colors()) <= 3);
}

#[test]
fn another_seed_is_another_draw() {
    for teams in [6, 7, 8, 12] {
        let league = Puzzle::new(clique(teams));
        let draw = |seed| {
            let season = league.solve(|options| options.seed = seed).unwrap();
            assert_eq!(season.color_count(), (teams - 1) | 1);
            season.classes()
        };
        assert!((0..10).map(draw).collect::<BTreeSet<_>>().len() >= 9);
        let openings: BTreeSet<_> = (0..10).map(|seed| draw(seed).remove(0)).collect();
        assert!(openings.len() >= 5, "{teams} teams");
    }
}

const GAMES: &str = "home,away\nb,a\na,b\nc,a\na,c\nc,b\nc,b\n";

#[test]
fn a_forbidden_color_holds_for_one_direction() {
    let folder = Folder::new().with("games.csv", "home,away\na,b\nb,a\n");
    for rows in ["a,b,0", "a,*,0", "*,b,0"] {
        std::fs::write(folder.path("no.csv"), format!("home,away,round\n{rows}\n")).unwrap();
        let run = folder.run("color games.csv --directed --forbid no.csv --annotate");
        assert_eq!(run.text(), "home,away,color\na,b,1\nb,a,0\n");
    }
    let folder = folder.with("no.csv", "a b 0\n");
    let run = folder
        .run("color games.csv --multigraph --forbid no.csv")
        .ok();
    assert_mentions(&run.stderr, &["3 colors", "pass --directed"]);
    let folder = folder.with("no.csv", "a b 0\nb a 0\n");
    let run = folder
        .run("color games.csv --multigraph --forbid no.csv")
        .ok();
    assert!(!run.stderr.contains("--directed"));
}

#[test]
fn every_form_keeps_the_directions() {
    let folder = Folder::new().with("games.csv", GAMES);
    let folder = folder.with("turned.csv", GAMES.replace("c,b\nc,b", "c,b\nb,c"));
    let folder = folder.with("pins.csv", "b a 0\na c 5\n");
    let flags = "--directed --pin pins.csv";
    let expected = folder
        .run(&format!("color games.csv {flags} --to csv"))
        .text();
    assert_mentions(&expected, &["b,a,0", "a,c,5", "c,b,"]);
    for form in [
        "edges", "csv", "json", "dimacs", "mtx", "classes", "phases", "parquet",
    ] {
        folder
            .run(&format!("color games.csv {flags} --to {form} -o out"))
            .ok();
        for graph in ["--graph games.csv", ""] {
            let back = folder.run(&format!("export out {graph} {flags} --to csv"));
            assert_eq!(back.text(), expected, "{form}");
        }
        let turned = folder.run("verify out --graph turned.csv --directed");
        turned.fails(1, &["`c`–`b` is colored too often"]);
    }
    folder.run(&format!("color games.csv {flags} -o out")).ok();
    assert_eq!(folder.run("export out --to csv").text(), expected);
    let undirected = folder.run("verify out --graph games.csv");
    undirected.fails(1, &["read the graph with --directed"]);
}

#[test]
fn a_row_that_may_be_meant_for_home_games_gets_a_hint() {
    for (row, flag, hint) in [
        ("a,,0", "--directed", "`*`"),
        ("a,*,0", "--multigraph", "--directed"),
    ] {
        let folder = Folder::new()
            .with("games.csv", "home,away\na,b\nb,a\n")
            .with("no.csv", format!("home,away,round\n{row}\n"));
        let run = folder.run(&format!(
            "color games.csv {flag} --forbid no.csv --max-colors 2"
        ));
        assert_mentions(&run.stderr, &["impossible", "note: ", hint]);
    }
}

#[test]
fn directions_are_never_dropped_in_silence() {
    let folder = Folder::new()
        .with("games.csv", GAMES)
        .with("turned.csv", GAMES.replacen("c,b", "b,c", 1));
    for form in ["bin", "csv"] {
        folder
            .run(&format!("color games.csv --directed -o out.{form}"))
            .ok();
    }
    folder
        .run("verify out.bin --graph games.csv --directed")
        .ok();
    let turned = folder.run("verify out.bin --graph turned.csv --directed");
    turned.fails(1, &["other directions"]);
    for source in ["out.bin --graph games.csv", "out.csv"] {
        let run = folder.run(&format!("export {source} --multigraph")).ok();
        assert_mentions(&run.stderr, &["note: ", "--directed"]);
    }
    folder.run("verify out.csv").fails(1, &["pass --directed"]);
}

#[test]
fn directions_are_refused_where_they_would_be_lost() {
    let folder = Folder::new().with("games.csv", GAMES);
    let to_csr = folder.run("convert games.csv --directed -o games.csr");
    to_csr.fails(2, &["cannot keep directions"]);
    for name in ["games.csr", "games.metis", "games.mtx"] {
        folder.run(&format!("convert games.csv -o {name}")).ok();
        let run = folder.run(&format!("color {name} --directed"));
        run.fails(2, &["--directed does not apply"]);
    }
    folder
        .run("convert games.csv --directed --to edges -o list")
        .ok();
    assert_eq!(folder.run("info list --json").json()["directed"], true);
}

#[test]
fn a_team_with_too_few_home_dates_is_proven_to_need_more() {
    let mut league = double_round_robin(12);
    league.spread = false;
    for guest in 1..12 {
        league.bans.extend((0..12).map(|round| ((0, guest), round)));
    }
    let season = league.solve(|_| {}).unwrap();
    assert_eq!(season.color_count(), 23);
    assert!(matches!(
        season.proof(),
        Proof::Exhaustive { colors: 22, .. }
    ));
}

#[test]
fn a_time_limit_leaves_the_best_so_far() {
    let mut puzzle = Puzzle::new(generated(
        Family::Regular {
            vertices: 400,
            degree: 3,
        },
        1,
    ));
    for absences in [vec![], vec![(0, 9)]] {
        puzzle.absences = absences;
        let within = |limit| {
            puzzle
                .solve(|options| options.time_limit = Some(limit))
                .unwrap()
        };
        assert_eq!(within(Duration::ZERO).color_count(), 4);
        assert_eq!(within(Duration::MAX).color_count(), 3);
    }
    let petersen = fixture("petersen.txt");
    let run = pipe("color --time-limit 0", &petersen).ok();
    assert_mentions(&run.stderr, &["best found within the time limit"]);
    assert_mentions(
        &pipe("color --time-limit 600", &petersen).ok().stderr,
        &["optimal, "],
    );
    pipe("color --time-limit -1", &petersen).fails(2, &["0 or more"]);
    pipe("color --time-limit 1 -a greedy", &petersen).fails(2, &["does not apply"]);
}
