//! The paper's Stage 1: a Vizing chain for each edge, over a sample of the colors.
//!
//! Most fans are happy at their first leaf, so the time goes to cache misses, which are overlapped
//! by looking ahead. Where the samples are [sets](super::sample_set), a [`prefetcher`] does that.
//! Where they are [lists](super::sample_list), a few edges at a time are *prepared*: their samples
//! are drawn, and the slots that they are likely to write are prefetched.

use std::slice;

use super::{
    prefetcher::{self, Prefetcher},
    report::NearVizingReport,
    sample_list::{Sample, Sampler},
    sample_set::{SampleSet, SetSampler},
};
use crate::{
    color::engine::{
        Hole,
        chain::{Chain, Chains, Shift, UNLIMITED},
        table::Table,
    },
    context::Stage,
    error::Result,
    support::{memory, parallel, random::Random},
};

const PREPARED_EDGES: usize = 16;
/// A sample can be too small for any chain, so it doubles after this many failures on one edge.
const FAILURES_PER_DOUBLING: u64 = 4;
const MAX_DOUBLINGS: u64 = 32;

/// Colors the `edges` in order, each with its first end as the pivot, and returns those it flagged.
pub fn run(
    chains: &mut Chains<'_>,
    edges: Vec<Hole>,
    report: &mut NearVizingReport,
    random: &mut Random,
) -> Result<Vec<Hole>> {
    let sets = if chains.table.has_short_rows() {
        None
    } else {
        SetSampler::new(chains.table.palette, report.kappa)
    };
    let ell = if report.cutting {
        usize::try_from(report.ell).unwrap_or(UNLIMITED)
    } else {
        UNLIMITED
    };
    let mut stage = Stage1 {
        chains,
        ell,
        flagged: Vec::new(),
        report,
        random,
    };
    match sets {
        Some(sampler) => stage.color_with_sets(&edges, &sampler)?,
        None => stage.color_with_lists(&edges)?,
    }
    Ok(stage.flagged)
}

struct Stage1<'a, 'context> {
    chains: &'a mut Chains<'context>,
    /// The length at which paths are cut.
    ell: usize,
    flagged: Vec<Hole>,
    report: &'a mut NearVizingReport,
    random: &'a mut Random,
}

#[derive(Default)]
struct Prepared {
    sample: Sample,
    /// A favorite that was missing at both ends. An edge before this one may have taken it since.
    favorite: Option<u32>,
}

impl Stage1<'_, '_> {
    fn color_with_sets(&mut self, edges: &[Hole], sampler: &SetSampler) -> Result<()> {
        let context = self.chains.context;
        let mut prefetcher = Prefetcher::new(self.chains.table.palette)?;
        for block in parallel::chunks(edges.len(), prefetcher::LEAD) {
            context.tick(Stage::Color, block.start, edges.len());
            context.check()?;
            prefetcher.look_ahead(&self.chains.table, &edges[block.end..], sampler.all);
            let mut block = edges[block].iter();
            while let Some((edge, sample)) =
                color_while_happy(&mut self.chains.table, &mut block, sampler, self.random)
            {
                self.color_by_chain_in_set(edge, sample)?;
            }
        }
        Ok(())
    }

    fn color_with_lists(&mut self, edges: &[Hole]) -> Result<()> {
        let context = self.chains.context;
        let mut prepared: [Prepared; PREPARED_EDGES] = Default::default();
        for start in (0..edges.len()).step_by(PREPARED_EDGES) {
            context.tick(Stage::Color, start, edges.len());
            context.check()?;
            let coming = &edges[start..];
            self.prepare(coming, &mut prepared);
            for (&(x, y), edge) in coming.iter().zip(&mut prepared) {
                let table = &mut self.chains.table;
                if let Some(alpha) = edge.favorite
                    && table.is_missing(x, alpha) & table.is_missing(y, alpha)
                {
                    // The fan would be happy at its first leaf.
                    table.color(x, y, alpha);
                } else {
                    self.color_by_chain_in_list((x, y), &mut edge.sample)?;
                }
            }
        }
        Ok(())
    }

    /// Prepares the first of the `coming` edges, and prefetches what preparing the next will read.
    #[inline(never)]
    fn prepare(&mut self, coming: &[Hole], prepared: &mut [Prepared; PREPARED_EDGES]) {
        let table = &self.chains.table;
        let random = &mut *self.random;
        for &(x, y) in coming.iter().skip(PREPARED_EDGES).take(PREPARED_EDGES) {
            table.prefetch_vertex(x);
            table.prefetch_vertex(y);
        }
        for (&(x, y), edge) in coming.iter().zip(prepared.iter_mut()) {
            let mut sampler = Sampler::new(&mut edge.sample, random);
            sampler.redraw(self.report.kappa);
            // A short row has no bits, so the look for a favorite will read its slots.
            if table.has_short_rows() {
                let first = sampler.first_drawn(table);
                table.prefetch_slot(x, first);
                table.prefetch_slot(y, first);
            }
        }
        for (&(x, y), edge) in coming.iter().zip(prepared) {
            let mut sampler = Sampler::new(&mut edge.sample, random);
            edge.favorite = sampler.favorite(table, x, y);
            let mut first_offer = edge.favorite;
            if first_offer.is_none() {
                table.prefetch_row(x);
                first_offer = sampler.first_missing(table, y);
            }
            if let Some(alpha) = first_offer {
                table.prefetch_slot(x, alpha);
                table.prefetch_slot(y, alpha);
            }
        }
    }

    /// One iteration of the paper's loop.
    #[inline(never)]
    fn color_by_chain_in_set(&mut self, edge: Hole, mut sample: SampleSet) -> Result<()> {
        match self.chains.find(edge, &mut sample, UNLIMITED, self.ell)? {
            Some(chain) => self.apply(chain),
            None => self.redraw_until_colored(edge),
        }
    }

    #[inline(never)]
    fn color_by_chain_in_list(&mut self, edge: Hole, sample: &mut Sample) -> Result<()> {
        let mut sampler = Sampler::new(sample, self.random);
        match self.chains.find(edge, &mut sampler, UNLIMITED, self.ell)? {
            Some(chain) => self.apply(chain),
            None => self.redraw_until_colored(edge),
        }
    }

    /// Takes the place of the paper's FAIL.
    #[cold]
    fn redraw_until_colored(&mut self, edge: Hole) -> Result<()> {
        let mut sample = Sample::default();
        let mut sampler = Sampler::new(&mut sample, self.random);
        let mut failures = 1;
        loop {
            let doublings = (failures / FAILURES_PER_DOUBLING).min(MAX_DOUBLINGS);
            sampler.redraw(self.report.kappa.saturating_mul(1 << doublings));
            if let Some(chain) = self.chains.find(edge, &mut sampler, UNLIMITED, self.ell)? {
                self.report.attempts = self.report.attempts.max(failures + 1);
                return self.apply(chain);
            }
            failures += 1;
        }
    }

    /// Cuts the chain's path if it is long, and augments.
    #[inline]
    fn apply(&mut self, chain: Chain) -> Result<()> {
        let chains = &mut *self.chains;
        let report = &mut *self.report;
        if chain.is_long {
            let ell_prime = 1 + self.random.index(self.ell);
            let cut_edge = chains.path.cut(&mut chains.table, ell_prime);
            memory::push(&mut self.flagged, cut_edge)?;
            report.longest_path = self.ell as u64;
            report.cases.cut_at_first_edge += u64::from(ell_prime == 1);
        }
        match chains.augment(chain)? {
            Shift::Happy => return Ok(()),
            Shift::UpToRepeat => report.cases.shifted_up_to_repeat += 1,
            Shift::Whole => report.cases.shifted_whole += 1,
        }
        report.longest_path = report.longest_path.max(chains.path.length() as u64);
        Ok(())
    }
}

/// Colors `edges` until one is not happy at its first leaf, and returns that one with its sample.
/// This is the hot loop, which runs faster as a function of its own.
#[inline(never)]
fn color_while_happy(
    table: &mut Table,
    edges: &mut slice::Iter<'_, Hole>,
    sampler: &SetSampler,
    random: &mut Random,
) -> Option<(Hole, SampleSet)> {
    for &(x, y) in edges {
        let sample = sampler.draw(random);
        let Some(alpha) = sample.common_missing(table, x, y) else {
            return Some(((x, y), sample));
        };
        table.color_direct(x, y, alpha);
    }
    None
}
