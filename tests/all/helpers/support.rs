//! Running the binary in a folder of its own, and calling the library briefly.

use std::{
    fs,
    io::Write,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use flate2::{Compression, write::GzEncoder};
use serde_json::Value;
use vizing::{Context, Format, Graph, Input, ReadOptions, Result};

pub const BINARY: &str = env!("CARGO_BIN_EXE_vizing");

pub fn project_file(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn fixture(name: &str) -> Vec<u8> {
    fs::read(project_file("fixtures").join(name)).unwrap()
}

/// The names and contents of all files in a folder of fixtures.
pub fn fixtures_in(folder: &str) -> Vec<(String, Vec<u8>)> {
    let names = fs::read_dir(project_file("fixtures").join(folder))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut files: Vec<_> = names
        .map(|name| (name.clone(), fixture(&format!("{folder}/{name}"))))
        .collect();
    files.sort();
    assert!(!files.is_empty());
    files
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn options(set: impl FnOnce(&mut ReadOptions)) -> ReadOptions {
    let mut options = ReadOptions::default();
    set(&mut options);
    options
}

pub fn read_with(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Graph> {
    vizing::read_graph(
        Input::reader("input", bytes.as_ref()),
        options,
        &Context::default(),
    )
}

#[track_caller]
pub fn read(bytes: impl AsRef<[u8]>) -> Graph {
    match read_with(&bytes, &ReadOptions::default()) {
        Ok(graph) => graph,
        Err(error) => panic!(
            "{error}\nin {:.300?}",
            String::from_utf8_lossy(bytes.as_ref())
        ),
    }
}

#[track_caller]
pub fn refusal(bytes: impl AsRef<[u8]>) -> vizing::Error {
    read_with(bytes, &ReadOptions::default()).unwrap_err()
}

pub fn written(graph: &Graph, format: Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    vizing::write_graph(graph, format, &mut bytes, &Context::default()).unwrap();
    bytes
}

/// The edges by their labels, as `a-b c-d`.
pub fn edges(graph: &Graph) -> String {
    graph
        .edges()
        .map(|(u, v)| format!("{}-{}", graph.label(u), graph.label(v)))
        .collect::<Vec<_>>()
        .join(" ")
}

#[track_caller]
pub fn assert_mentions(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in {text:?}");
    }
}

pub struct Folder(tempfile::TempDir);

pub struct Run {
    pub code: Option<i32>,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(self, name: &str, bytes: impl AsRef<[u8]>) -> Self {
        fs::write(self.path(name), bytes).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let mut names: Vec<_> = fs::read_dir(&self.0)
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(&self.0)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.pipe(arguments, "")
    }

    pub fn pipe(&self, arguments: &str, input: impl AsRef<[u8]>) -> Run {
        finish(
            self.command(BINARY).args(arguments.split_whitespace()),
            input.as_ref(),
        )
    }

    /// Runs a shell script with `vizing` on the path.
    pub fn shell(&self, script: &str) -> Run {
        let path = format!(
            "{}:{}",
            Path::new(BINARY).parent().unwrap().display(),
            std::env::var("PATH").unwrap()
        );
        finish(
            self.command("bash")
                .args(["-o", "pipefail", "-ec", script])
                .env("PATH", path),
            b"",
        )
    }
}

/// Runs the binary on `input`, where no files are involved.
pub fn pipe(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    Folder::new().pipe(arguments, input)
}

pub fn finish(command: &mut Command, input: &[u8]) -> Run {
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // A refusal may come before all input is read.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    Run {
        code: output.status.code(),
        stdout: output.stdout,
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

impl Run {
    #[track_caller]
    pub fn ok(self) -> Self {
        assert_eq!(self.code, Some(0), "{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn text(self) -> String {
        String::from_utf8(self.ok().stdout).unwrap()
    }

    pub fn json(&self) -> Value {
        serde_json::from_slice(&self.stdout)
            .unwrap_or_else(|error| panic!("{error}: {}", self.stderr))
    }

    #[track_caller]
    pub fn fails(self, code: i32, message: &[&str]) -> Self {
        assert_eq!(self.code, Some(code), "{}", self.stderr);
        assert_mentions(&self.stderr, message);
        self
    }
}
