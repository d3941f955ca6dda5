//! Where every reader puts its edges, as pairs of tokens.

use foldhash::{HashMap, HashMapExt};

use super::{
    multiplicity::{self, Listed},
    options::ReadOptions,
};
use crate::{
    context::Context,
    csr::{Builder, Numbering, pack, unpack},
    error::{Error, Result},
    support::{memory, sort},
};

/// How many edges are kept to show how the input was read.
const FIRST_EDGES: usize = 5;
/// What the table of edges seen takes in strict mode, with its slack.
const STRICT_BYTES_PER_EDGE: u64 = 40;

pub struct Edges {
    pub builder: Builder,
    context: Context,
    first: Vec<u64>,
    /// In strict mode, the line of each pair.
    lines: Option<Vec<u64>>,
    /// If rows have counts, that of each pair, until they are [multiplied](Self::multiply) out.
    pub counts: Vec<u32>,
    /// Mirror images that were dropped before the build.
    pub mirrored: u64,
}

impl Edges {
    /// The reader itself has `held_bytes` of the budget.
    pub fn new(options: &ReadOptions, held_bytes: u64, context: &Context) -> Self {
        Self {
            builder: Builder::new(options.budget().beside(held_bytes)),
            context: context.clone(),
            first: Vec::new(),
            lines: options.strict.then(Vec::new),
            counts: Vec::new(),
            mirrored: 0,
        }
    }

    /// Adds pairs; `lines` gives each one's line, and is read only in strict mode.
    pub fn add(&mut self, pairs: &[u64], lines: impl Iterator<Item = u64>) -> Result<()> {
        let room = FIRST_EDGES - self.first.len();
        self.first.extend(pairs.iter().take(room));
        if let Some(known) = &mut self.lines {
            memory::reserve(known, pairs.len())?;
            known.extend(lines.take(pairs.len()));
        }
        self.builder.add(pairs)
    }

    /// Adds a pair that came before all others, but was held back.
    pub fn add_as_first(&mut self, pair: u64, line: u64) -> Result<()> {
        let mut first = self.first.clone();
        first.insert(0, pair);
        first.truncate(FIRST_EDGES);
        self.add(&[pair], [line].into_iter())?;
        self.first = first;
        Ok(())
    }

    /// Replaces each pair by as many copies as its count says. The checks of strict mode must run
    /// first.
    pub fn multiply(
        &mut self,
        numbering: &Numbering,
        listed: Listed,
        options: &ReadOptions,
    ) -> Result<()> {
        let counts = std::mem::take(&mut self.counts);
        if !counts.is_empty() {
            self.builder = multiplicity::multiply(
                &mut self.builder,
                &counts,
                numbering,
                listed,
                options,
                &self.context,
            )?;
        }
        Ok(())
    }

    /// Gives every pair so far other tokens.
    pub fn replace_each(
        &mut self,
        replace: impl Fn(u64) -> u64,
        options: &ReadOptions,
    ) -> Result<()> {
        self.builder = self
            .builder
            .mapped(options.budget(), &replace, &self.context)?;
        for pair in &mut self.first {
            *pair = replace(*pair);
        }
        Ok(())
    }

    /// The labels of the first few pairs.
    pub fn first_labels(&self, numbering: &Numbering) -> Vec<[String; 2]> {
        let ends = self
            .first
            .iter()
            .map(|&pair| <[u32; 2]>::from(numbering.vertices(pair)));
        ends.map(|ends| ends.map(|vertex| numbering.labels.get(vertex).to_string()))
            .collect()
    }

    /// Shows every pair so far to `visit`.
    pub fn for_each(&mut self, visit: impl FnMut(u64)) -> Result<()> {
        self.builder.for_each(&self.context, visit)
    }

    /// Whether this pair was added, in either order.
    pub fn holds(&mut self, pair: u64) -> Result<bool> {
        let mut is_found = false;
        self.for_each(|other| is_found |= unordered(other) == unordered(pair))?;
        Ok(is_found)
    }

    /// Keeps one of each two pairs that mirror each other. Unless `always`, only if all pairs do.
    /// It reorders the pairs, so the checks of strict mode must run first.
    pub fn merge_mirrored(&mut self, always: bool, options: &ReadOptions) -> Result<bool> {
        let mut pairs = memory::with_capacity(self.builder.count() as usize)?;
        self.for_each(|pair| pairs.push(pair))?;
        sort::by_key(&mut pairs, |&pair| unordered(pair), &self.context)?;
        let mut kept = memory::with_capacity(pairs.len())?;
        for copies in pairs.chunk_by(|&a, &b| unordered(a) == unordered(b)) {
            let (u, v) = unpack(copies[0]);
            let one_way = copies.iter().filter(|&&pair| pair == copies[0]).count();
            let other_way = copies.len() - one_way;
            if !always && u != v && one_way != other_way {
                return Ok(false);
            }
            kept.extend(std::iter::repeat_n(copies[0], one_way.max(other_way)));
        }
        self.mirrored = (pairs.len() - kept.len()) as u64;
        self.builder = Builder::holding(kept, options.budget());
        Ok(self.mirrored > 0)
    }

    /// In strict mode, refuses the first loop, or the first repeat unless those are kept.
    pub fn refuse_loops_and_repeats(
        &mut self,
        numbering: &Numbering,
        allow_repeats: bool,
    ) -> Result<()> {
        let Some(lines) = self.lines.take() else {
            return Ok(());
        };
        let remembered = if allow_repeats { 0 } else { lines.len() };
        memory::require("⟨strict⟩", remembered as u64 * STRICT_BYTES_PER_EDGE, None)?;
        let mut seen = HashMap::with_capacity(remembered);
        let mut check = |pair: u64, line: u64| {
            let (u, v) = numbering.vertices(pair);
            let fault = if u == v {
                "is a loop".to_owned()
            } else if !allow_repeats && let Some(earlier) = seen.insert(unordered(pack(u, v)), line)
            {
                format!("repeats the one on line {earlier}")
            } else {
                return Ok(());
            };
            let edge = numbering.labels.shown_edge((u, v));
            Err(Error::at_line(
                line,
                format!("the edge {edge} {fault}; remove it, or leave out ⟨strict⟩"),
            ))
        };
        let mut lines = lines.into_iter();
        let mut outcome = Ok(());
        self.for_each(|pair| {
            if outcome.is_ok()
                && let Some(line) = lines.next()
            {
                outcome = check(pair, line);
            }
        })?;
        outcome
    }
}

/// The same for a pair and its mirror image.
fn unordered(pair: u64) -> u64 {
    pair.min(pair.rotate_left(32))
}
