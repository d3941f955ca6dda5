//! Everything that can go wrong.

use std::{fmt, io};

use crate::{
    setting::Setting,
    text::{Bytes, printable},
};

/// The result of any call in this crate.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a call failed. `Display` gives one message for the end user, in which
/// [`rename_options`](crate::rename_options) can put your own names for the options.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The system could not read or write something.
    #[non_exhaustive]
    Io {
        /// The file or stream, where known.
        name: Option<String>,
        /// The system's error.
        source: io::Error,
    },
    /// An input is damaged, ambiguous or past a limit.
    #[non_exhaustive]
    Input {
        /// The file or stream, where known.
        name: Option<String>,
        /// The line at fault, counted from 1.
        line: Option<u64>,
        /// What was found, and what to do about it.
        message: String,
        /// Which kind of fault it is.
        fault: InputFault,
        /// Options that the message suggests, the likeliest first.
        cures: Vec<Setting>,
    },
    /// The options make no sense, or not for this graph.
    Options(String),
    /// The work needs more memory than there is.
    #[non_exhaustive]
    Memory {
        /// What the memory was for.
        purpose: String,
        /// Bytes needed.
        needed: u64,
        /// Bytes available, where known.
        available: Option<u64>,
    },
    /// A coloring failed its audit; these are the first few problems.
    Audit(Vec<Problem>),
    /// No coloring within [`max_colors`](crate::ColorOptions::max_colors) was found.
    #[non_exhaustive]
    TooManyColors {
        /// The number of colors asked for.
        limit: u32,
        /// Whether it is proven that no such coloring exists.
        impossible: bool,
        /// The proof, or what was reached instead.
        reason: String,
    },
    /// The caller [cancelled](crate::Context::with_cancel_flag) the work.
    Cancelled,
}

/// Why an input was refused.
///
/// ```
/// use vizing::{Context, Input, InputFault, ReadOptions, read_graph};
///
/// let huge = Input::reader("huge.col", "p edge 999999999999 1\ne 1 2\n".as_bytes());
/// let error = read_graph(huge, &ReadOptions::default(), &Context::default()).unwrap_err();
/// assert_eq!(error.input_fault(), Some(InputFault::Limit));
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputFault {
    /// It is cut off, corrupt, or breaks the rules of its format.
    Damaged,
    /// It is one of our files, in a format version that this one does not know.
    OtherVersion,
    /// It passes one of the limits that `formats/inputs.md` states.
    Limit,
    /// It can be read in more than one way; [`Error::cures`] has the options that choose.
    Ambiguous,
    /// It may be sound, but it is not what this call reads.
    Unsupported,
}

/// One thing that an audit found wrong with a coloring.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The line of the coloring file, if one line is at fault.
    pub line: Option<u64>,
    /// What is wrong, naming the edges.
    pub message: String,
}

impl Error {
    /// A damaged input.
    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::refusal(InputFault::Damaged, message)
    }

    /// An input that is damaged in one line.
    pub(crate) fn at_line(line: u64, message: impl Into<String>) -> Self {
        Self::input(message).on_line(line)
    }

    pub(crate) fn refusal(fault: InputFault, message: impl Into<String>) -> Self {
        Self::Input {
            name: None,
            line: None,
            message: message.into(),
            fault,
            cures: Vec::new(),
        }
    }

    /// An input that can be read in several ways. The message must name each of the `cures`.
    pub(crate) fn ambiguous(message: impl Into<String>, cures: impl Into<Vec<Setting>>) -> Self {
        Self::refusal(InputFault::Ambiguous, message).cured_by(cures)
    }

    pub(crate) fn on_line(mut self, number: u64) -> Self {
        if let Self::Input { line, .. } = &mut self {
            *line = Some(number);
        }
        self
    }

    pub(crate) fn cured_by(mut self, settings: impl Into<Vec<Setting>>) -> Self {
        if let Self::Input { cures, .. } = &mut self {
            cures.extend(settings.into());
        }
        self
    }

    /// Adds to a fault in one line that the input may have been read the wrong way.
    pub(crate) fn with_hint(mut self, hint: &str, cure: Setting) -> Self {
        if let Self::Input {
            line: Some(_),
            message,
            cures,
            ..
        } = &mut self
        {
            *message += &format!(" ({hint} {cure})");
            cures.push(cure);
        }
        self
    }

    /// The kind of fault, if an input was refused.
    pub fn input_fault(&self) -> Option<InputFault> {
        match self {
            Self::Input { fault, .. } => Some(*fault),
            _ => None,
        }
    }

    /// The options that the message suggests for a refused input, the likeliest first.
    pub fn cures(&self) -> &[Setting] {
        match self {
            Self::Input { cures, .. } => cures,
            _ => &[],
        }
    }

    /// Names the file that the error is about, unless it names one already.
    #[must_use]
    pub fn in_file(mut self, file: &str) -> Self {
        if let Self::Io { name, .. } | Self::Input { name, .. } = &mut self {
            name.get_or_insert_with(|| printable(file));
        }
        self
    }
}

impl From<io::Error> for Error {
    fn from(source: io::Error) -> Self {
        // Decoders sit behind `Read`, so their verdicts arrive wrapped.
        source
            .downcast()
            .unwrap_or_else(|source| Self::Io { name: None, source })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Self::Io {
            name: Some(name), ..
        }
        | Self::Input {
            name: Some(name), ..
        } = self
        {
            write!(f, "{name}: ")?;
        }
        match self {
            Self::Io { source, .. } => source.fmt(f),
            Self::Input {
                line: Some(line),
                message,
                ..
            } => write!(f, "line {line}: {message}"),
            Self::Input { message, .. } | Self::Options(message) => f.write_str(message),
            Self::Memory {
                purpose,
                needed,
                available,
            } => {
                write!(f, "{purpose} needs about {} of memory, ", Bytes(*needed))?;
                match available {
                    Some(bytes) => write!(f, "but only {} is available", Bytes(*bytes)),
                    None => f.write_str("which the system refused"),
                }
            }
            Self::Cancelled => f.write_str("the work was cancelled"),
            Self::Audit(problems) => {
                f.write_str("the coloring failed its audit")?;
                problems
                    .iter()
                    .try_for_each(|problem| write!(f, "\n  {problem}"))
            }
            Self::TooManyColors {
                limit,
                impossible: true,
                reason,
            } => {
                write!(
                    f,
                    "a coloring within {limit} colors is impossible: {reason}"
                )
            }
            Self::TooManyColors { limit, reason, .. } => {
                write!(
                    f,
                    "a coloring within {limit} colors was not reached, though one may exist: {reason}"
                )
            }
        }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::Io { source, .. } => Some(source),
            _ => None,
        }
    }
}
