//! König's theorem: a bipartite graph needs only Δ colors.
//!
//! It has no odd cycle, so flipping one side of a hole's Kempe chain always colors the hole.

use crate::{
    color::engine::{
        Hole,
        chain::Chains,
        kempe::{flip_shorter_side, random_chain_colors},
        path::Path,
    },
    error::Result,
    support::random::Random,
};

pub fn fill_bipartite(
    chains: &mut Chains<'_>,
    holes: &mut Vec<Hole>,
    random: &mut Random,
) -> Result<()> {
    let mut scratch = Path::default();
    random.shuffle(holes, chains.context)?;
    chains.fill_each(holes, |chains, hole| {
        let colors = random_chain_colors(&chains.table, hole, random);
        flip_shorter_side(chains, hole, colors, &mut scratch)
    })
}
