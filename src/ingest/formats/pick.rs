//! Taking one graph from a file that may hold many.

use crate::{
    error::{Error, InputFault, Result},
    setting::Setting,
};

/// Counts a file's graphs as they come, and says which one to read.
pub struct Picker {
    pick: Option<u64>,
    seen: u64,
}

impl Picker {
    pub fn new(pick: Option<u64>) -> Self {
        Self { pick, seen: 0 }
    }

    /// Counts the graph that starts on `line`, and says whether it is the one to read.
    pub fn wants_next(&mut self, line: u64) -> Result<bool> {
        self.seen += 1;
        if self.pick.is_none() && self.seen > 1 {
            let cure = Setting::Pick(1);
            let message = format!("this file holds many graphs; choose one, as with {cure}");
            return Err(Error::ambiguous(message, [cure]).on_line(line));
        }
        Ok(self.seen == self.pick.unwrap_or(1))
    }

    /// What was read of the wanted graph, or else the refusal, once the file has ended.
    pub fn require<T>(&self, picked: Option<T>) -> Result<T> {
        picked.ok_or_else(|| match self.pick {
            Some(pick) if self.seen > 0 => {
                let seen = self.seen;
                let message = format!("there is no graph {pick} to ⟨pick⟩: the file holds {seen}");
                Error::refusal(InputFault::Unsupported, message)
            }
            _ => Error::input("the file ends before any graph; is it cut off?"),
        })
    }
}

/// The index of the sheet or file that the options pick, which they then no longer do. `kind` says
/// what the `names` are of.
#[cfg(feature = "archives")]
pub fn pick_by_name(kind: &str, names: &[&str], options: &mut crate::ReadOptions) -> Result<usize> {
    const MAX_SHOWN: usize = 12;
    let number = options.pick.take();
    let name = options.pick_name.take();
    let by_name = |wanted: &str| {
        let is_alike = |name: &&str| {
            let base = name.rsplit('/').next().unwrap_or_default();
            let stem = base.rsplit_once('.').map_or(base, |(stem, _)| stem);
            base.eq_ignore_ascii_case(wanted) || stem.eq_ignore_ascii_case(wanted)
        };
        let alike: Vec<usize> = (0..names.len())
            .filter(|&index| is_alike(&names[index]))
            .collect();
        let exact = names.iter().position(|&name| name == wanted);
        exact.or(alike.first().copied().filter(|_| alike.len() == 1))
    };
    let found = match (&name, number) {
        (Some(name), _) => by_name(name),
        (None, Some(number)) if (1..=names.len() as u64).contains(&number) => {
            Some(number as usize - 1)
        }
        // A sheet may be named for a year.
        (None, Some(number)) => by_name(&number.to_string()),
        (None, None) => None,
    };
    found.ok_or_else(|| {
        let shown = |(index, name): (usize, &&str)| {
            format!("{} {}", index + 1, crate::text::quoted(name.as_bytes()))
        };
        let mut list: Vec<String> = names
            .iter()
            .enumerate()
            .take(MAX_SHOWN)
            .map(shown)
            .collect();
        list.extend((names.len() > MAX_SHOWN).then(|| "…".to_owned()));
        let list = list.join(", ");
        if name.is_some() || number.is_some() {
            let message = format!("there is no such {kind} to ⟨pick⟩, only {list}");
            return Error::refusal(InputFault::Unsupported, message);
        }
        let cure = Setting::Pick(1);
        let message = format!(
            "this holds several {kind}s ({list}); choose one by name or number, as with {cure}"
        );
        Error::ambiguous(message, [cure])
    })
}
