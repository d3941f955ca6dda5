//! The commands in the README and the recipes do what the text says.

use std::fs;

use crate::helpers::support::*;

/// The blocks of a page that are marked with this language.
fn blocks(page: &str, language: &str) -> Vec<String> {
    let text = fs::read_to_string(project_file(page)).unwrap();
    text.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'))
        .map(str::to_owned)
        .collect()
}

fn clone() -> Folder {
    let folder = Folder::new();
    fs::create_dir(folder.path("fixtures")).unwrap();
    ["petersen.txt", "games.csv"]
        .into_iter()
        .fold(folder, |folder, name| {
            folder.with(&format!("fixtures/{name}"), fixture(name))
        })
}

#[test]
#[cfg(unix)]
fn the_readme_commands_run() {
    let script = blocks("README.md", "sh")
        .concat()
        .replace("cargo run --release -- ", "vizing ");
    // Building, installing and testing are what brought us here.
    let script: String = script
        .lines()
        .filter(|line| !line.starts_with("cargo ") && !line.starts_with("pip "))
        .map(|line| format!("{line}\n"))
        .collect();
    let run = clone().shell(&script).ok();
    let printed = String::from_utf8(run.stdout).unwrap() + &run.stderr;
    let shown = blocks("README.md", "text").concat();
    assert!(!shown.is_empty());
    assert_mentions(&printed, &shown.lines().collect::<Vec<_>>());
}

#[test]
#[cfg(unix)]
fn the_shell_recipes_run() {
    let recipes = blocks("docs/recipes.md", "sh");
    assert!(!recipes.is_empty());
    clone().shell(&recipes.concat()).ok();
}

#[test]
#[cfg(unix)]
fn the_schedules_come_out_as_shown() {
    let page = "docs/schedules.md";
    let run = clone().shell(&blocks(page, "sh").concat()).ok();
    let printed = String::from_utf8(run.stdout).unwrap() + &run.stderr;
    let shown = blocks(page, "text").concat();
    assert!(!shown.is_empty());
    assert_mentions(&printed, &shown.lines().collect::<Vec<_>>());
}

#[test]
fn the_readme_picture_is_current() {
    let picture = pipe("color --to svg", fixture("petersen.txt")).text();
    assert!(
        picture == fs::read_to_string(project_file("docs/petersen.svg")).unwrap(),
        "draw docs/petersen.svg again"
    );
}
