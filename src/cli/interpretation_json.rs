//! How the input was understood, for scripts and for people.

use serde_json::{Value, json};
use vizing::{Doubt, Grounds, Interpretation};

use super::flags::with_flags;

/// Adds the notes and warnings about another file.
pub fn append(told: &mut Interpretation, mut about_file: Interpretation) {
    told.notes.append(&mut about_file.notes);
    told.doubts.append(&mut about_file.doubts);
}

pub fn warnings_json(read: &Interpretation) -> Value {
    let warning = |doubt: &Doubt| json!({"line": doubt.line, "message": with_flags(&doubt.message), "cure": cure(doubt)});
    read.doubts.iter().map(warning).collect()
}

/// Null unless the input is a table.
pub fn layout_json(read: &Interpretation) -> Value {
    let Some(layout) = &read.layout else {
        return Value::Null;
    };
    let grounds = |grounds: Grounds| json!({"reason": grounds.reason, "sure": grounds.is_sure});
    json!({
        "delimiter": char::from(layout.delimiter),
        "header": layout.header_line.is_some(),
        "header_line": layout.header_line,
        "columns": layout.columns,
        "names": layout.names,
        "first_edge": read.first_edges.first(),
        "grounds": {
            "header": grounds(layout.header),
            "columns": grounds(layout.ends),
            "id_spaces": grounds(layout.id_spaces),
        },
    })
}

/// What follows a summary's last line, so that a warning about the graph is not overlooked.
pub fn reservations(read: &Interpretation) -> String {
    let mut text = String::new();
    for doubt in &read.doubts {
        text += if text.is_empty() {
            "; but this may be the wrong graph: "
        } else {
            ", and "
        };
        text += doubt.summary;
        if let Some(cure) = cure(doubt) {
            text += &format!(" ({cure})");
        }
    }
    text
}

fn cure(doubt: &Doubt) -> Option<String> {
    doubt.cure.map(|cure| with_flags(&cure.to_string()))
}
