//! One entry in the record of how a coloring was found.

use std::{fmt, time::Duration};

use crate::counted::{counted, with_separators};

/// One step that the coloring algorithm took. `docs/algorithms.md` explains each by its name.
///
/// ```
/// use vizing::{ColorOptions, Context, Family, color, generate};
///
/// let context = Context::default().with_step_callback(|step| eprintln!("{step}"));
/// let graph = generate(Family::Regular { vertices: 1000, degree: 3 }, 0, &context)?;
/// let steps = color(&graph, &ColorOptions::default(), &context)?.steps;
/// assert_eq!((steps[0].name, steps[0].uncolored_before), ("sweep", 1500));
/// assert_eq!(steps[steps.len() - 1].uncolored_after, 0);
/// # Ok::<(), vizing::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// Such as `sweep` or `random walk`. Later versions may take other steps.
    pub name: &'static str,
    /// The number of colors that it could use.
    pub colors: u32,
    /// The edges of the whole graph that had no color before it.
    pub uncolored_before: u64,
    /// The same after it. A step that starts over may leave more.
    pub uncolored_after: u64,
    /// Its work, in the units that budgets count: about one cache miss each. Unlike the time, it is
    /// the same on every run.
    pub work: u64,
    /// Wall-clock time.
    pub time: Duration,
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}: {} → {} uncolored, {}, work {}, {:.3} s",
            self.name,
            with_separators(self.uncolored_before),
            with_separators(self.uncolored_after),
            counted(self.colors, "color"),
            with_separators(self.work),
            self.time.as_secs_f64()
        )
    }
}
