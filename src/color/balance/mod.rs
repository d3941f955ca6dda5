//! Makes the color classes differ in size by at most one edge.
//!
//! If class a is larger than class b, some maximal ab-path starts and ends with an a-edge, and
//! flipping it moves one edge from a to b. Each pairing of a class that is too large (the giver)
//! with one that is too small (the taker) brings one of them to its final size, and looks at few
//! more edges than that. The other stays for the next pairing. So each class is loaded into the
//! [`class_pair`] once, and the whole takes O(m) steps beside one for each color, without a table
//! of all colors.

mod class_pair;
#[cfg(test)]
mod tests;
mod uneven_classes;

use crate::{
    context::{Context, Stage},
    csr::Graph,
    error::Result,
};
use class_pair::Pair;
use uneven_classes::Classes;

/// Evens out `color_count` classes, some of which may be empty.
pub fn balance(
    graph: &Graph,
    colors: &mut [u32],
    color_count: u32,
    context: &Context,
) -> Result<()> {
    let graph = graph.adjacency();
    let Some(classes) = Classes::if_uneven(graph, colors, color_count, context)? else {
        return Ok(());
    };
    let mut pair = Pair::new(graph.vertex_count(), colors, context)?;
    let total = classes.givers().map(|giver| giver.difference).sum();
    let mut moved = 0;
    let mut takers = classes.takers();
    let mut shortage = 0;
    for giver in classes.givers() {
        pair.load_giver(giver.color, giver.members)?;
        let mut surplus = giver.difference;
        while surplus > 0 {
            context.advance(Stage::Balance, moved, total);
            context.check()?;
            if shortage == 0 {
                let taker = takers
                    .next()
                    .expect("the shortages add up to the surpluses");
                pair.load_taker(taker.color, taker.members)?;
                shortage = taker.difference;
            }
            let count = surplus.min(shortage);
            pair.move_edges(count)?;
            moved += count;
            surplus -= count;
            shortage -= count;
        }
    }
    Ok(())
}
