//! The steps of a [`Job`] that spread a finished coloring.

use super::{
    Draft, Job, home_away, interleave,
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
        let has_parallel_edges = graph.info.max_multiplicity > 1;
        if has_parallel_edges {
            palette = self.space_out_classes(rules, draft, palette, trace)?;
        }
        let colors = &mut draft.colors;
        if options.balance {
            rules.keep_class_sizes(colors, palette)?;
        }
        if has_parallel_edges {
            let will_repeat = self.is_one_leg;
            let work;
            (*colors, work) =
                spread::widen_gaps(graph, rules, colors, palette, will_repeat, options, context)?;
            trace.record(Technique::Spread, palette, 0, work);
        }
        if graph.info.directed {
            let work = home_away::alternate(graph, rules, colors, palette, options, context)?;
            trace.record(Technique::HomeAndAway, palette, 0, work);
        }
        spread::sort_copies(rules, colors, context)?;
        draft.color_count = if options.constraints().names_colors() {
            span(colors)
        } else {
            close_gaps(colors, context)?
        };
        Ok(())
    }

    /// The quick ways to spread, which move whole classes. Returns the `palette` that is left.
    fn space_out_classes(
        &self,
        rules: &Rules,
        draft: &mut Draft,
        palette: u32,
        trace: &mut Trace<'_>,
    ) -> Result<u32> {
        if let Some(colors) = self.repeat_one_leg(rules, palette, trace)? {
            draft.colors = colors;
            return Ok(palette.min(span(&draft.colors)));
        }
        if !self.options.constraints().names_colors() && !self.is_one_leg {
            interleave::reorder_classes(rules, &mut draft.colors, draft.color_count, self.context)?;
        }
        Ok(palette)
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
