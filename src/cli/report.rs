//! The figures of a run: as JSON for scripts, and as a sentence for people.

use std::{io::Write, time::Instant};

use indicatif::HumanCount;
use serde_json::{Map, Value, json};
use vizing::{GraphInfo, Interpretation, Result};

use super::{flags::with_flags, interpretation_json};

/// One JSON object. Its keys are promised to scripts; `docs/commands.md` lists them.
#[derive(Default, Clone)]
pub struct Report(Map<String, Value>);

impl Report {
    pub fn set(&mut self, key: &str, value: impl Into<Value>) {
        self.0.insert(key.to_owned(), value.into());
    }

    /// Adds every key of a JSON object.
    pub fn extend(&mut self, object: Value) {
        if let Value::Object(keys) = object {
            self.0.extend(keys);
        }
    }

    /// `more_notes` are those of later stages.
    pub fn describe(&mut self, graph: &GraphInfo, read: &Interpretation, more_notes: &[String]) {
        let notes = read.notes.iter().chain(more_notes);
        self.extend(json!({
            "format": graph.format.name(),
            "vertices": graph.vertices,
            "edges": graph.edges,
            "max_degree": graph.max_degree,
            "self_loops": graph.self_loops,
            "duplicates": graph.duplicates,
            "fingerprint": hex(graph.fingerprint),
            "multigraph": graph.multigraph,
            "directed": graph.directed,
            "max_multiplicity": graph.max_multiplicity,
            "id_spaces": 1 + u8::from(graph.rows.is_some()),
            "notes": notes.map(|note| with_flags(note)).collect::<Vec<_>>(),
            "warnings": interpretation_json::warnings_json(read),
            "layout": interpretation_json::layout_json(read),
        }));
    }

    pub fn write(&self, out: &mut dyn Write) -> Result<()> {
        Ok(out.write_all(format!("{:#}\n", Value::Object(self.0.clone())).as_bytes())?)
    }
}

/// Times the stages of a run, one after another.
pub struct Stopwatch {
    lap_start: Instant,
    laps: Map<String, Value>,
}

impl Stopwatch {
    pub fn start() -> Self {
        Self {
            lap_start: Instant::now(),
            laps: Map::new(),
        }
    }

    pub fn lap(&mut self, stage: &str) {
        let start = std::mem::replace(&mut self.lap_start, Instant::now());
        self.laps.insert(
            stage.to_owned(),
            (self.lap_start - start).as_secs_f64().into(),
        );
    }

    pub fn to_json(&self) -> Value {
        self.laps.clone().into()
    }

    pub fn summary(&self) -> String {
        let laps = self.laps.iter().map(|(stage, seconds)| {
            format!("{stage} {:.2} s", seconds.as_f64().unwrap_or_default())
        });
        laps.collect::<Vec<_>>().join(", ")
    }
}

pub fn hex(hash: u64) -> String {
    format!("{hash:016x}")
}

pub use crate::counted::counted;

/// This many colors, and how many of them are empty if any is.
pub fn count_colors(colors: u64, empty: u64) -> String {
    match empty {
        0 => counted(colors, "color"),
        _ => format!("{} ({} empty)", counted(colors, "color"), HumanCount(empty)),
    }
}

pub fn summarize(graph: &GraphInfo) -> String {
    let mut summary = format!(
        "{}, {}, max degree {}",
        counted(graph.vertices, "vertex"),
        counted(graph.edges, "edge"),
        HumanCount(graph.max_degree.into())
    );
    if graph.max_multiplicity > 1 {
        summary += &format!(", up to {} parallel", graph.max_multiplicity);
    }
    if graph.self_loops > 0 {
        summary += &format!("; dropped {}", counted(graph.self_loops, "loop"));
    }
    if graph.duplicates > 0 {
        summary += &format!("; merged {}", counted(graph.duplicates, "repeat"));
        summary += if graph.multigraph {
            ""
        } else {
            " (--multigraph keeps them)"
        };
    }
    summary
}
