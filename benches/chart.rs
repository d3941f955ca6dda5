//! SVG charts on logarithmic scales: bars for the comparison, and curves for the families.

use crate::measure::{Outcome, Row, TIME_LIMIT};

/// Ours in cool colors, the peers in warm colors.
const HUES: [&str; 8] = [
    "#0072b2", "#56b4e9", "#009e73", "#8fd4bf", "#5d6b73", "#e69f00", "#d55e00", "#cc79a7",
];
const TITLE: &str = "Time to color, on a logarithmic scale: shorter is better";
const TICKS: [(f64, &str); 5] = [
    (0.001, "1 ms"),
    (0.01, "10 ms"),
    (0.1, "0.1 s"),
    (1.0, "1 s"),
    (10.0, "10 s"),
];
// In pixels.
const LEFT: f64 = 110.0;
const TOP: f64 = 60.0;
const RIGHT_MARGIN: f64 = 70.0;
const BOTTOM_MARGIN: f64 = 24.0;
const DECADE: f64 = 150.0;
const BAR: f64 = 10.0;
const GROUP_GAP: f64 = 14.0;
const LEGEND_STEP: f64 = 90.0;

pub fn draw(contenders: &[&str], rows: &[Row]) -> String {
    let group_height = BAR * contenders.len() as f64 + GROUP_GAP;
    let bottom = TOP + group_height * rows.len() as f64;
    let width = x_of(TIME_LIMIT.as_secs_f64()) + RIGHT_MARGIN;
    let height = bottom + BOTTOM_MARGIN;

    let mut parts = frame([width, height], TITLE, contenders);
    for (seconds, label) in TICKS {
        let x = x_of(seconds);
        let line = format!("M{x:.0} {}V{bottom:.0}", TOP - 6.0);
        parts.push(format!(r##"<path d="{line}" stroke="#ddd"/>"##));
        parts.push(text(x, bottom + 14.0, r#"text-anchor="middle""#, label));
    }
    for (number, row) in rows.iter().enumerate() {
        let top = TOP + group_height * number as f64;
        let middle = top + group_height / 2.0 - 3.0;
        parts.push(text(LEFT - 8.0, middle, r#"text-anchor="end""#, row.graph));
        for (index, outcome) in row.outcomes.iter().enumerate() {
            parts.push(outcome_bar(outcome, top + BAR * index as f64, HUES[index]));
        }
    }
    parts.join("\n") + "\n</svg>\n"
}

/// The ratio of two times at each of some degrees.
pub struct Curve {
    pub name: &'static str,
    pub points: Vec<(u32, f64)>,
}

pub fn draw_curves(curves: &[Curve], degrees: &[u32]) -> String {
    const TITLE: &str = "Time to color over time to read, by mean degree: lower is better";
    const RATIOS: [f64; 7] = [10.0, 5.0, 2.0, 1.0, 0.5, 0.2, 0.1];
    const DEGREE_DECADE: f64 = 250.0;
    let x_of =
        |degree: u32| LEFT + DEGREE_DECADE * (f64::from(degree) / f64::from(degrees[0])).log10();
    let y_of = |ratio: f64| TOP + DECADE * (RATIOS[0] / ratio).log10();
    let right = x_of(degrees[degrees.len() - 1]);
    let bottom = y_of(RATIOS[RATIOS.len() - 1]) + BOTTOM_MARGIN;

    let names: Vec<&str> = curves.iter().map(|curve| curve.name).collect();
    let mut parts = frame(
        [right + RIGHT_MARGIN, bottom + BOTTOM_MARGIN],
        TITLE,
        &names,
    );
    for ratio in RATIOS {
        let y = y_of(ratio);
        parts.push(format!(
            r##"<path d="M{LEFT} {y:.0}H{right:.0}" stroke="#ddd"/>"##
        ));
        parts.push(text(
            LEFT - 8.0,
            y + 4.0,
            r#"text-anchor="end""#,
            &ratio.to_string(),
        ));
    }
    for &degree in degrees {
        parts.push(text(
            x_of(degree),
            bottom + 14.0,
            r#"text-anchor="middle""#,
            &degree.to_string(),
        ));
    }
    for (curve, hue) in curves.iter().zip(HUES) {
        let corner =
            |&(degree, ratio): &(u32, f64)| format!("{:.0},{:.0}", x_of(degree), y_of(ratio));
        let corners: Vec<String> = curve.points.iter().map(corner).collect();
        let style = format!(r#"fill="none" stroke="{hue}" stroke-width="2""#);
        parts.push(format!(
            r#"<polyline points="{}" {style}/>"#,
            corners.join(" ")
        ));
    }
    parts.join("\n") + "\n</svg>\n"
}

/// The opening tag, the background, the title and the legend.
fn frame([width, height]: [f64; 2], title: &str, names: &[&str]) -> Vec<String> {
    let size = format!(r#"width="{width:.0}" height="{height:.0}""#);
    let font = r#"font-family="sans-serif" font-size="12""#;
    let mut parts = vec![
        format!(r#"<svg xmlns="http://www.w3.org/2000/svg" {size} {font}>"#),
        r#"<rect width="100%" height="100%" fill="white"/>"#.to_owned(),
        text(LEFT, 18.0, r#"font-weight="bold""#, title),
    ];
    for (index, name) in names.iter().enumerate() {
        let x = LEFT + LEGEND_STEP * index as f64;
        parts.push(bar(x, 33.0, 12.0, &format!(r#"fill="{}""#, HUES[index])));
        parts.push(text(x + 16.0, 42.0, "", name));
    }
    parts
}

/// A run that failed gets its reason, and a pale bar if it was stopped.
fn outcome_bar(outcome: &Outcome, y: f64, hue: &str) -> String {
    let up_to = |end: f64, opacity: f64| {
        let style = format!(r#"fill="{hue}" opacity="{opacity}""#);
        bar(LEFT, y, end - LEFT, &style)
    };
    match outcome {
        Ok(figures) => up_to(x_of(figures.seconds), 1.0),
        Err(failure) => {
            let end = x_of(failure.stopped_after.unwrap_or_default().as_secs_f64());
            let label = text(end + 4.0, y + 8.0, r#"font-size="9""#, &failure.reason);
            format!("{}\n{label}", up_to(end, 0.35))
        }
    }
}

fn x_of(seconds: f64) -> f64 {
    let milliseconds = (seconds * 1000.0).max(1.0);
    LEFT + DECADE * milliseconds.log10()
}

fn text(x: f64, y: f64, style: &str, text: &str) -> String {
    format!(r#"<text x="{x:.0}" y="{y:.0}" {style}>{text}</text>"#)
}

fn bar(x: f64, y: f64, length: f64, style: &str) -> String {
    let height = BAR - 1.0;
    format!(r#"<rect x="{x:.0}" y="{y:.0}" width="{length:.0}" height="{height}" {style}/>"#)
}
