//! The record of steps is complete, adds up, and is the same through the library and the command.

use std::{
    collections::BTreeSet,
    fs,
    sync::{Arc, Mutex},
};

use vizing::{ColorOptions, Context, Graph, Step};

use crate::helpers::{graphs::*, support::*};

/// The steps of a run, after checking that they lead from no colored edge to no uncolored one.
#[track_caller]
fn steps_of(edges: &[(u32, u32)], options: &ColorOptions) -> Vec<Step> {
    let graph = Graph::from_edges(edges).unwrap();
    let heard = Arc::new(Mutex::new(Vec::new()));
    let listener = Arc::clone(&heard);
    let context = Context::default()
        .with_step_callback(move |step| listener.lock().unwrap().push(step.clone()));
    let coloring = vizing::color_within(&graph, options, &context).unwrap();
    let steps = coloring.summary.steps;
    assert_eq!(steps, *heard.lock().unwrap());

    let mut uncolored = graph.info().edges;
    for step in &steps {
        assert_eq!(step.uncolored_before, uncolored, "{steps:#?}");
        uncolored = step.uncolored_after;
    }
    assert_eq!(uncolored, 0, "{steps:#?}");
    steps
}

#[test]
fn every_step_starts_where_the_last_ended_and_is_in_the_manual() {
    let mut graphs = zoo(1);
    graphs.push(side_by_side(&vec![flower_snark(5); 20]));
    graphs.push(flower_snark(5).repeat(9));
    graphs.push(regular(8000, 4, 1));
    let mut names = BTreeSet::new();
    for edges in graphs.iter().filter(|edges| !edges.is_empty()) {
        for options in [
            ColorOptions::default(),
            color_options(|options| options.effort = 0),
            color_options(|options| options.balance = true),
            color_options(|options| options.constraints_mut().forbid_at(0, 0)),
        ] {
            names.extend(steps_of(edges, &options).iter().map(|step| step.name));
        }
    }
    let on_disk = color_options(|options| options.memory = Some(100_000));
    let steps = steps_of(&regular(1000, 32, 1), &on_disk);
    names.extend(steps.iter().map(|step| step.name));

    let manual = fs::read_to_string(project_file("docs/algorithms.md")).unwrap();
    for name in &names {
        assert_mentions(&manual, &[&format!("| `{name}` ")]);
    }
    for name in [
        "halving",
        "sliding",
        "meeting",
        "backtracking",
        "evictions",
        "slices",
    ] {
        assert!(names.contains(name), "no graph took the step {name}");
    }
}

#[test]
fn one_heavy_pair_does_not_choose_the_method_for_all() {
    let edges = side_by_side(&[regular(2000, 8, 1), vec![(0, 1); 4]]);
    let steps = steps_of(&edges, &ColorOptions::default());
    assert!(steps.len() > 1 && steps.iter().all(|step| step.name != "halving"));
}

#[test]
fn many_components_share_their_steps() {
    let snarks = side_by_side(&vec![flower_snark(5); 500]);
    assert!(steps_of(&snarks, &ColorOptions::default()).len() < 20);
}

#[test]
fn verbose_prints_the_steps_of_the_report_and_changes_no_color() {
    let folder = Folder::new().with("graph", fixture("petersen.txt"));
    let run = folder
        .run("color graph --verbose --quiet --report report")
        .ok();
    let report: serde_json::Value = serde_json::from_str(&folder.text("report")).unwrap();
    let steps = report["steps"].as_array().unwrap();
    assert!(steps.len() > 3);
    assert_eq!(run.stderr.lines().count(), steps.len());
    for (line, step) in run.stderr.lines().zip(steps) {
        let name = step["name"].as_str().unwrap();
        let [before, after] = [&step["uncolored_before"], &step["uncolored_after"]];
        assert!(line.starts_with(&format!("{name}: {before} → {after} uncolored")));
        assert!(step["work"].is_u64() && step["seconds"].is_f64());
    }
    assert_eq!(run.text(), folder.run("color graph").text());
}
