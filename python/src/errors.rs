//! The library's errors and messages, in Python's terms.

use pyo3::{
    exceptions::{PyKeyboardInterrupt, PyMemoryError, PyOSError, PyRuntimeError, PyValueError},
    import_exception,
    prelude::*,
    types::PyDict,
};
use vizing::{Error, InputFault, Interpretation, Setting};

import_exception!(pyvizing._errors, InputError);
import_exception!(pyvizing._errors, TooManyColorsError);

/// The options that a message names without a value because they are only on or off.
const SWITCHES: [&str; 11] = [
    "balance",
    "bipartite",
    "directed",
    "group",
    "ignore_counts",
    "multigraph",
    "no_guess",
    "paper_constants",
    "spread",
    "strict",
    "warm_start",
];

pub fn raise(py: Python<'_>, error: Error) -> PyErr {
    let message = with_keywords(&error.to_string());
    match error {
        Error::Io { name, source, .. } => match source.raw_os_error() {
            // Python picks the subclass, such as FileNotFoundError, by the number.
            Some(number) => PyOSError::new_err((number, source.kind().to_string(), name)),
            None => PyOSError::new_err(message),
        },
        Error::Input {
            line, fault, cures, ..
        } => {
            let cures: PyResult<Vec<_>> =
                cures.into_iter().map(|cure| keywords(py, cure)).collect();
            match cures {
                Ok(cures) => InputError::new_err((message, fault_name(fault), line, cures)),
                Err(error) => error,
            }
        }
        Error::Options(_) => PyValueError::new_err(message),
        Error::Memory { .. } => PyMemoryError::new_err(message),
        Error::TooManyColors {
            limit, impossible, ..
        } => TooManyColorsError::new_err((message, limit, impossible)),
        Error::Cancelled => PyKeyboardInterrupt::new_err(message),
        _ => PyRuntimeError::new_err(message),
    }
}

/// A message of the library, with each option that it names written as a keyword argument.
pub fn with_keywords(message: &str) -> String {
    vizing::rename_options(message, |name, value| match (name, value) {
        ("no_bipartite", _) => "bipartite=False".to_owned(),
        (_, None) if SWITCHES.contains(&name) => format!("{name}=True"),
        (_, Some("true")) => format!("{name}=True"),
        (_, None) => format!("{name}="),
        (_, Some("false")) => format!("{name}=False"),
        ("columns", Some(numbers)) => format!("columns=({})", numbers.replace(',', ", ")),
        (_, Some(value)) if value.starts_with(|c: char| c.is_ascii_lowercase()) => {
            format!("{name}=\"{value}\"")
        }
        (_, Some(value)) => format!("{name}={value}"),
    })
}

/// What a reader has to say, as Python's `_errors.Told` takes it.
#[derive(IntoPyObject)]
pub struct Told(
    /// All notes.
    Vec<String>,
    /// The warnings among them, each with the keyword arguments that it suggests.
    Vec<(String, Option<Py<PyDict>>)>,
    /// Those that tell of rows which were left out.
    Vec<String>,
);

impl Told {
    pub fn of(py: Python<'_>, told: &Interpretation) -> PyResult<Self> {
        let reworded = |notes: &[String]| notes.iter().map(|note| with_keywords(note)).collect();
        let mut doubts = Vec::new();
        for doubt in &told.doubts {
            let cure = doubt.cure.map(|cure| keywords(py, cure)).transpose()?;
            doubts.push((with_keywords(&doubt.to_string()), cure));
        }
        Ok(Self(
            reworded(&told.notes),
            doubts,
            reworded(&told.omissions),
        ))
    }
}

/// A suggested option as keyword arguments.
fn keywords(py: Python<'_>, cure: Setting) -> PyResult<Py<PyDict>> {
    let keywords = PyDict::new(py);
    match cure {
        Setting::Format(format) => keywords.set_item("format", format.name()),
        Setting::Columns([first, second]) => keywords.set_item("columns", (first, second)),
        Setting::Delimiter(byte) => keywords.set_item("delimiter", char::from(byte)),
        Setting::Header(is_there) => keywords.set_item("header", is_there),
        Setting::Bipartite(two_spaces) => keywords.set_item("bipartite", two_spaces),
        Setting::Pick(number) => keywords.set_item("pick", number),
        Setting::IgnoreCounts => keywords.set_item("ignore_counts", true),
        Setting::ColorColumn(number) => keywords.set_item("color_column", number),
        Setting::ColorInLastCell => keywords.set_item("color_column", "last"),
        _ => Ok(()),
    }?;
    Ok(keywords.unbind())
}

fn fault_name(fault: InputFault) -> &'static str {
    match fault {
        InputFault::OtherVersion => "other_version",
        InputFault::Limit => "limit",
        InputFault::Ambiguous => "ambiguous",
        InputFault::Unsupported => "unsupported",
        _ => "damaged",
    }
}
