//! The results of the comparison as Markdown.

use crate::{
    contenders::{BOOST, OURS, TEXTBOOK},
    measure::{Figures, Outcome, Row, print_row, print_table_head},
};

/// The whole process and its peak memory. Boost has no part in it, as it writes nothing.
pub fn print_whole_process(contenders: &[&str], rows: &[Row]) {
    let writers = contenders.strip_suffix(&[BOOST]).unwrap_or(contenders);
    println!("\nThe whole process, from text to audited text: time and peak memory");
    let whole = |figures: &Figures| figures.whole_seconds;
    print_table(writers, rows, whole, |figures| {
        format!("{} MiB", figures.peak_kib / 1024)
    });
}

pub fn print_coloring_alone(contenders: &[&str], rows: &[Row]) {
    println!("\nColoring alone: time and colors");
    let coloring = |figures: &Figures| figures.seconds;
    print_table(contenders, rows, coloring, |figures| {
        figures.colors.to_string()
    });
}

/// Each cell has a time, which is bold if it is the shortest of its row, and one more figure.
fn print_table(
    contenders: &[&str],
    rows: &[Row],
    time: fn(&Figures) -> f64,
    other_figure: fn(&Figures) -> String,
) {
    print_table_head(&[&["Graph", "Edges", "Δ"], contenders].concat());
    for row in rows {
        let outcomes = &row.outcomes[..contenders.len()];
        let times = outcomes.iter().flatten().map(time);
        let shortest = times.fold(f64::INFINITY, f64::min);
        let mut cells = vec![
            row.graph.to_owned(),
            format!("{:.1} M", row.edges as f64 / 1e6),
            row.max_degree.to_string(),
        ];
        for outcome in outcomes {
            cells.push(match outcome {
                Ok(figures) => {
                    let bold = if time(figures) == shortest { "**" } else { "" };
                    let seconds = two_digits(time(figures));
                    format!("{bold}{seconds} s{bold}, {}", other_figure(figures))
                }
                Err(failure) => failure.reason.clone(),
            });
        }
        print_row(&cells);
    }
    print_speed_ups(contenders, rows, time);
}

/// Sums up a table: each of our algorithms against the textbook's.
fn print_speed_ups(contenders: &[&str], rows: &[Row], time: fn(&Figures) -> f64) {
    let Some(textbook) = contenders.iter().position(|&name| name == TEXTBOOK) else {
        return;
    };
    let seconds = |outcome: &Outcome| outcome.as_ref().ok().map(time);
    print_table_head(&["", "Times as fast as the textbook", "Slower on"]);
    for (column, name) in OURS.into_iter().enumerate() {
        let mut least = f64::INFINITY;
        let mut most = 0.0_f64;
        let mut slower_on = Vec::new();
        for row in rows {
            let (Some(ours), Some(theirs)) = (
                seconds(&row.outcomes[column]),
                seconds(&row.outcomes[textbook]),
            ) else {
                continue;
            };
            least = least.min(theirs / ours);
            most = most.max(theirs / ours);
            if theirs < ours {
                slower_on.push(row.graph);
            }
        }
        let range = format!("{} to {}", two_digits(least), two_digits(most));
        print_row(&[name, &range, &slower_on.join(", ")]);
    }
}

fn two_digits(number: f64) -> String {
    let decimals = (1.0 - number.log10().floor()).clamp(0.0, 6.0) as usize;
    format!("{number:.decimals$}")
}
