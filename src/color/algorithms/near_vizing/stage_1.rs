//! The paper's Stage 1: a Vizing chain for each edge, over a sample of the colors.
//!
//! Most fans are happy at their first leaf, so the time goes to cache misses. To overlap them, a few
//! edges at a time are *prepared*: their samples are drawn, and the slots that they are likely to
//! write are prefetched.

use super::{
    report::NearVizingReport,
    sample::{Sample, Sampler},
};
use crate::{
    color::engine::{
        Hole,
        chain::{Chains, Shift, UNLIMITED},
    },
    context::Stage,
    error::Result,
    support::{memory, random::Random},
};

const PREPARED_EDGES: usize = 16;
/// A sample can be too small for any chain, so it doubles after this many failures on one edge.
const FAILURES_PER_DOUBLING: u64 = 4;
const MOST_DOUBLINGS: u64 = 32;

/// Colors the `edges` in order, each with its first end as the pivot, and returns those it flagged.
pub fn run(
    chains: &mut Chains<'_>,
    edges: Vec<Hole>,
    report: &mut NearVizingReport,
    random: &mut Random,
) -> Result<Vec<Hole>> {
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
    stage.color_all(&edges)?;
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
    fn color_all(&mut self, edges: &[Hole]) -> Result<()> {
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
                    self.color_by_chain((x, y), &mut edge.sample)?;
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
    fn color_by_chain(&mut self, edge: Hole, sample: &mut Sample) -> Result<()> {
        let chains = &mut *self.chains;
        let report = &mut *self.report;
        let mut sampler = Sampler::new(sample, self.random);
        let mut failures = 0;
        let chain = loop {
            if let Some(chain) = chains.find(edge, &mut sampler, UNLIMITED, self.ell)? {
                break chain;
            }
            failures += 1;
            report.attempts = report.attempts.max(failures + 1);
            let doublings = (failures / FAILURES_PER_DOUBLING).min(MOST_DOUBLINGS);
            sampler.redraw(report.kappa.saturating_mul(1 << doublings));
        };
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
