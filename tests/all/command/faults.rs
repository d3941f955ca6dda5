//! When things go wrong around the program, nothing is lost and nothing false is left.

use std::{
    io::Write,
    os::unix::{fs::PermissionsExt, process::ExitStatusExt},
};

use crate::helpers::support::*;

fn folder() -> Folder {
    let folder = Folder::new().with("out", "older");
    folder.run("generate complete --vertices 300 -o graph").ok();
    folder
}

#[track_caller]
fn assert_untouched(folder: &Folder) {
    assert_eq!(
        (folder.names(), folder.text("out").as_str()),
        (vec!["graph".to_owned(), "out".to_owned()], "older")
    );
}

#[test]
fn a_failed_write_keeps_the_older_file() {
    let folder = folder();
    folder
        .shell("ulimit -f 8; vizing color graph -o out --report report")
        .fails(2, &["error: out: "]);
    folder
        .shell("ulimit -f 8; vizing convert graph -o out --memory 64K --temp-dir .")
        .fails(2, &["--temp-dir"]);
    folder
        .run("color graph -o out --report absent/report")
        .fails(2, &["absent/report"]);
    folder
        .run("color graph -o out --max-colors 5")
        .fails(1, &[]);
    if cfg!(target_os = "linux") {
        folder
            .run("color graph -o /dev/full")
            .fails(2, &["No space left"]);
        folder
            .run("color graph -o out --report /dev/full")
            .fails(2, &["No space left"]);
    }
    assert_untouched(&folder);
}

#[test]
fn a_signal_leaves_nothing_behind() {
    let signals: &[i32] = if cfg!(target_os = "linux") {
        &[1, 2, 15, 9]
    } else {
        &[1, 2, 15]
    };
    for &signal in signals {
        let folder = folder();
        let mut child = folder
            .command(BINARY)
            .args(["color", "-o", "out", "--report", "report"])
            .spawn()
            .unwrap();
        // More than a pipe holds, so by now the outputs are open and it is reading.
        let mut stdin = child.stdin.take().unwrap();
        stdin.write_all(folder.text("graph").as_bytes()).unwrap();
        folder.shell(&format!("kill -{signal} {}", child.id())).ok();
        // A shell starts background jobs with Ctrl-C ignored, `nohup` ignores a hangup,
        // and children inherit both.
        if signal <= 2 {
            folder.shell(&format!("kill -15 {}", child.id()));
        }
        assert!([Some(signal), Some(15)].contains(&child.wait().unwrap().signal()));
        assert_untouched(&folder);
    }
}

#[test]
fn an_input_is_never_overwritten() {
    let folder = folder();
    let before = folder.text("graph");
    for script in [
        "vizing color graph -o graph",
        "vizing color graph --report ./graph",
        "vizing convert -o graph < graph",
        "vizing color graph >> graph",
        "ln -s graph link; vizing convert graph -o link",
        "ln graph twin; vizing export out --graph graph -o twin",
    ] {
        folder.shell(script).fails(2, &["same file as an input"]);
    }
    assert_eq!(folder.text("graph"), before);
    folder
        .shell("vizing color graph --report both > both")
        .fails(2, &["same place"]);
}

#[test]
fn links_fifos_and_descriptors_are_written_through() {
    let folder = folder();
    let expected = folder.run("color graph").text();
    for script in [
        "ln -s out link; vizing color graph -o link; test -L link; cat out",
        "ln -s new dangling; vizing color graph -o dangling; cat new",
        "mkfifo fifo; vizing color graph -o fifo & cat fifo; wait; test -p fifo",
        "vizing color graph -o /dev/stdout",
        "echo kept > log; vizing color graph -o /dev/fd/3 3>> log; head -1 log | grep -q kept; tail -n +2 log",
        "vizing color <(cat graph)",
    ] {
        assert!(folder.shell(script).text() == expected, "{script}");
    }
}

#[test]
fn files_get_the_usual_permissions_or_keep_theirs() {
    let folder = folder();
    folder
        .shell("umask 027; chmod 604 out; vizing color graph -o out; vizing color graph -o new")
        .ok();
    let mode = |name: &str| folder.path(name).metadata().unwrap().permissions().mode() & 0o777;
    assert_eq!((mode("new"), mode("out")), (0o640, 0o604));
}

#[test]
fn a_closed_pipe_ends_quietly_but_hides_no_failure() {
    let folder = folder();
    for command in [
        "color graph",
        "color graph --annotate",
        "convert graph",
        "generate complete -n 300",
    ] {
        assert_eq!(
            folder
                .shell(&format!("vizing {command} | head -c 1 > /dev/null"))
                .ok()
                .stderr,
            ""
        );
    }
    let mut verify = folder
        .command(BINARY)
        .args(["verify", "--json"])
        .spawn()
        .unwrap();
    drop(verify.stdout.take());
    verify
        .stdin
        .take()
        .unwrap()
        .write_all(b"1 2 0\n2 3 0\n")
        .unwrap();
    assert_eq!(verify.wait().unwrap().code(), Some(1));
}

#[test]
#[cfg(target_os = "linux")]
fn a_header_that_asks_for_too_much_memory_is_refused_at_once() {
    let folder = Folder::new()
        .with("huge", "p edge 900000000 1\ne 1 2\n")
        .with("wide", "0 18446744073709551615\n");
    folder
        .shell("ulimit -v 500000; vizing color huge")
        .fails(2, &["900000000 vertices", "available"]);
    folder.shell("ulimit -v 100000; vizing color wide").ok();
}

/// Runs a command whose stdout is a pipe that nobody reads.
fn run_into_closed_pipe(folder: &Folder, arguments: &str) -> Option<i32> {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = folder.command(BINARY);
    command.args(arguments.split(' ')).stdout(writer);
    command.output().unwrap().status.code()
}

#[test]
fn a_closed_pipe_never_costs_another_output() {
    let folder = folder();
    folder.run("color graph -o colors").ok();
    for command in [
        "color graph",
        "color graph --annotate",
        "convert graph --to dimacs",
        "export colors --to csv",
    ] {
        let expected = folder.run(command).text();
        std::fs::write(folder.path("out"), "older").unwrap();
        let code = run_into_closed_pipe(&folder, &format!("{command} -o out --report -"));
        assert_eq!(code, Some(0), "{command}");
        assert!(folder.text("out") == expected, "{command}");

        let report = || serde_json::from_str::<serde_json::Value>(&folder.text("report")).unwrap();
        folder.run(&format!("{command} --report report")).ok();
        assert_eq!(report()["output_complete"], true, "{command}");
        let code = run_into_closed_pipe(&folder, &format!("{command} --report report"));
        assert_eq!(code, Some(0), "{command}");
        assert_eq!(report()["output_complete"], false, "{command}");
        assert_eq!(report()["edges"], 300 * 299 / 2, "{command}");
    }
}

#[test]
fn a_closed_pipe_leaves_a_failure_a_failure() {
    let folder = folder().with("clash", "1 2 0\n2 3 0\n");
    for command in [
        "verify clash --json",
        "export clash -o out --report -",
        "color graph --max-colors 5 -o out --report -",
    ] {
        assert_eq!(run_into_closed_pipe(&folder, command), Some(1), "{command}");
        assert_eq!(folder.text("out"), "older");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn any_limit_on_memory_ends_in_success_or_status_2() {
    const STEP_KIB: usize = 700;
    let folder = Folder::new();
    folder
        .run("generate random -n 30000 -m 140000 -o graph")
        .ok();
    folder.run("color graph -o colors").ok();
    let within = |kib: usize, command: &str| {
        folder.shell(&format!("ulimit -c 0 -v {kib}; exec vizing {command}"))
    };
    // Below this the system cannot even load the program.
    let mut limits = (4000..200_000).step_by(STEP_KIB);
    let least = limits.find(|&kib| within(kib, "--version").code == Some(0));
    for command in [
        "color graph -o out.gz",
        "convert graph -o out",
        "verify colors --graph graph",
        "export colors --to classes -o out",
        "info graph",
        "generate regular -n 30000 -d 9 -o out",
    ] {
        let mut refusals = 0;
        for kib in (least.unwrap()..).step_by(STEP_KIB) {
            let run = within(kib, &format!("{command} --threads 3"));
            if run.code == Some(0) {
                break;
            }
            assert_eq!(run.code, Some(2), "{command} in {kib} KiB: {}", run.stderr);
            assert_mentions(&run.stderr, &["error: ", "memory"]);
            assert_eq!(folder.names(), ["colors", "graph"]);
            refusals += 1;
            assert!(refusals < 200, "{command} never succeeds");
        }
        assert!(refusals > 0, "{command}");
        folder.shell("rm -f out out.gz").ok();
    }
}

#[test]
fn no_error_about_a_file_prints_its_name_raw() {
    for command in [
        "generate complete -n 3 -o a\x1b[2J.xz",
        "generate complete -n 3 -o a\x1b[2J/b",
        "info a\x1b[2J",
        "man out/a\x1b[2J",
    ] {
        let run = folder().run(command).fails(2, &["a\\u{1b}[2J"]);
        assert!(!run.stderr.contains('\x1b'));
    }
}
