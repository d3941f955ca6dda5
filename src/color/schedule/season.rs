//! The steps of a [`Job`] that spread a finished coloring.

use super::{
    Draft, Job, interleave,
    repeat::Legs,
    rules::{Rules, span},
    spread,
};
use crate::{
    color::{
        coloring::close_gaps,
        trace::{Technique, Trace},
    },
    error::{Error, Result},
};

impl Job<'_> {
    pub(super) fn spread(
        &self,
        rules: &mut Rules,
        draft: &mut Draft,
        trace: &mut Trace<'_>,
    ) -> Result<()> {
        let Self {
            graph,
            options,
            context,
            ..
        } = *self;
        // One edge that is pinned to a very high color must not spread all others up to it.
        let movable = (0..)
            .zip(&draft.colors)
            .filter(|&(edge, _)| rules.is_movable(edge));
        let season = movable.map(|(_, &color)| color + 1).max().unwrap_or(0);
        let season = season.max(graph.info.max_degree);
        let mut palette = draft.color_count.min(season.saturating_mul(2));
        if let Some(colors) = self.repeat_one_leg(rules, palette, trace)? {
            palette = palette.min(span(&colors));
            draft.colors = colors;
        } else if !options.constraints().names_colors() && !self.is_one_leg {
            interleave::reorder_classes(rules, &mut draft.colors, draft.color_count, context)?;
        }
        if options.balance {
            rules.keep_class_sizes(&draft.colors, palette)?;
        }
        let colors = &mut draft.colors;
        let work;
        (*colors, work) = spread::widen_gaps(
            graph,
            rules,
            colors,
            palette,
            self.is_one_leg,
            options,
            context,
        )?;
        spread::sort_copies(rules, colors, context)?;
        trace.record(Technique::Spread, palette, 0, work);
        draft.color_count = if options.constraints().names_colors() {
            span(colors)
        } else {
            close_gaps(colors, context)?
        };
        Ok(())
    }

    /// A coloring within `palette` that repeats one smaller coloring, if one is found.
    fn repeat_one_leg(
        &self,
        rules: &Rules,
        palette: u32,
        trace: &mut Trace<'_>,
    ) -> Result<Option<Vec<u32>>> {
        let Some(legs) = Legs::find(self.graph, rules, palette, self.context)? else {
            return Ok(None);
        };
        let constraints = self.options.constraints();
        let mut period = legs.period();
        let Some(folded) = legs.fold(constraints) else {
            return Ok(None);
        };
        let mut options = self.options.with_constraints(folded);
        options.max_colors = Some(period);
        options.time_limit = None;
        let graph = self.graph.with_edges(legs.ends(), self.context)?;
        let job = Job {
            graph: &graph,
            options: &options,
            is_one_leg: true,
            ..*self
        };
        let leg = match job.run(trace) {
            Ok(leg) => leg,
            // One repetition needs more than its share of the colors, or the pins of two
            // repetitions clash.
            Err(Error::TooManyColors { .. } | Error::Input { .. }) => return Ok(None),
            Err(error) => return Err(error),
        };
        if !constraints.names_colors() {
            period = leg.color_count;
        }
        legs.unfold(&leg.colors, period, self.context).map(Some)
    }
}
