//! Everything that can go wrong.

use std::{fmt, io};

use crate::text::{Bytes, printable};

/// The result of any call in this crate.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a call failed. `Display` gives one message for the end user.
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
    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::Input {
            name: None,
            line: None,
            message: message.into(),
        }
    }

    pub(crate) fn at_line(line: u64, message: impl Into<String>) -> Self {
        Self::Input {
            name: None,
            line: Some(line),
            message: message.into(),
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
