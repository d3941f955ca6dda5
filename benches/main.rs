//! `cargo bench -p vizing-benches [-- peers [GRAPH]|families|theory|multiplicity|schedules]`
//! prints the tables of `docs/benchmarks.md`. `GRAPH` keeps only the graphs whose names contain it.

mod chart;
mod contenders;
mod families;
mod graphs;
mod measure;
mod multiplicity;
mod peers;
mod schedules;
mod tables;
mod textbook;
mod theory;

use measure::Result;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args()
        .skip(1)
        .filter(|argument| argument != "--bench")
        .collect();
    match arguments.iter().map(String::as_str).collect::<Vec<&str>>()[..] {
        [] => {
            peers::compare("")?;
            families::measure()?;
            theory::measure()?;
            multiplicity::measure()?;
            schedules::measure(None)
        }
        ["peers"] => peers::compare(""),
        ["peers", graph] => peers::compare(graph),
        ["families"] => families::measure(),
        ["theory"] => theory::measure(),
        ["multiplicity"] => multiplicity::measure(),
        ["schedules"] => schedules::measure(None),
        ["schedules", binary] => schedules::measure(Some(binary)),
        ["run", contender, graph] => contenders::run(contender, graph),
        _ => Err(
            "expected `peers`, `families`, `theory`, `multiplicity`, `schedules` or nothing".into(),
        ),
    }
}
