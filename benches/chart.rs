//! The times of the comparison as an SVG bar chart, on a logarithmic scale.

use crate::peers::{Outcome, TIME_LIMIT};

/// Ours in blues and greens, the peers in warm colors.
const HUES: [&str; 7] = [
    "#0072b2", "#56b4e9", "#009e73", "#8fd4bf", "#e69f00", "#d55e00", "#cc79a7",
];
const LEFT: f64 = 90.0;
const TOP: f64 = 60.0;
const DECADE: f64 = 150.0;
const BAR: f64 = 10.0;

pub fn draw(names: &[String], rows: &[(&str, Vec<Outcome>)]) -> String {
    let x_of = |seconds: f64| LEFT + DECADE * (seconds * 1000.0).max(1.0).log10();
    let group = BAR * names.len() as f64 + 14.0;
    let (width, bottom) = (
        x_of(TIME_LIMIT.as_secs_f64()) + 70.0,
        TOP + group * rows.len() as f64,
    );
    let text = |x: f64, y: f64, style: &str, text: &str| {
        format!(r#"<text x="{x:.0}" y="{y:.0}" {style}>{text}</text>"#)
    };
    let bar = |x: f64, y: f64, length: f64, style: &str| {
        format!(
            r#"<rect x="{x:.0}" y="{y:.0}" width="{length:.0}" height="{}" {style}/>"#,
            BAR - 1.0
        )
    };

    let mut parts = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{:.0}" font-family="sans-serif" font-size="12">"#,
            bottom + 24.0
        ),
        r#"<rect width="100%" height="100%" fill="white"/>"#.to_owned(),
        text(
            LEFT,
            18.0,
            r#"font-weight="bold""#,
            "Time to color, on a logarithmic scale: shorter is better",
        ),
    ];
    for (index, name) in names.iter().enumerate() {
        let x = LEFT + 96.0 * index as f64;
        parts.extend([
            bar(x, 33.0, 12.0, &format!(r#"fill="{}""#, HUES[index])),
            text(x + 16.0, 42.0, "", name),
        ]);
    }
    for (seconds, label) in [
        (0.001, "1 ms"),
        (0.01, "10 ms"),
        (0.1, "0.1 s"),
        (1.0, "1 s"),
        (10.0, "10 s"),
    ] {
        parts.push(format!(
            r##"<path d="M{:.0} {}V{bottom:.0}" stroke="#ddd"/>"##,
            x_of(seconds),
            TOP - 6.0
        ));
        parts.push(text(
            x_of(seconds),
            bottom + 14.0,
            r#"text-anchor="middle""#,
            label,
        ));
    }
    for (row, (graph, outcomes)) in rows.iter().enumerate() {
        let top = TOP + group * row as f64;
        parts.push(text(
            LEFT - 8.0,
            top + group / 2.0 - 3.0,
            r#"text-anchor="end""#,
            graph,
        ));
        for (index, outcome) in outcomes.iter().enumerate() {
            let end = x_of(
                outcome
                    .as_ref()
                    .map_or(TIME_LIMIT.as_secs_f64(), |figures| figures.seconds),
            );
            let (y, opacity) = (
                top + BAR * index as f64,
                if outcome.is_ok() { 1.0 } else { 0.35 },
            );
            parts.push(bar(
                LEFT,
                y,
                end - LEFT,
                &format!(r#"fill="{}" opacity="{opacity}""#, HUES[index]),
            ));
            parts.extend(
                outcome
                    .as_ref()
                    .err()
                    .map(|reason| text(end + 4.0, y + 8.0, r#"font-size="9""#, reason)),
            );
        }
    }
    parts.join("\n") + "\n</svg>\n"
}
