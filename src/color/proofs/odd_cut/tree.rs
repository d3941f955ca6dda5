//! A Gomory–Hu tree by Gusfield's method, for the cuts of fewer edges than the palette has colors.
//!
//! Nodes that no such cut separates are merged, and serve together as the sinks of later flows.
//! They come in random order, so that a sink is soon near every node.

use super::{flow::Flow, network::Network};
use crate::{
    color::proofs::bound::colors_for_set,
    context::Context,
    error::Result,
    support::{memory, random::Random},
};

/// Its root is the outside, which is the last node and its own parent.
pub struct CutTree {
    parents: Vec<u32>,
    /// For each node, the number of edges that leave its subtree, if that is less than the palette.
    cuts: Vec<Option<u32>>,
    palette: u32,
    /// The work that it took.
    pub steps: u64,
}

impl CutTree {
    /// After about `budget` steps it stops, with the cuts that it has found so far.
    pub fn new(
        network: Network,
        palette: u32,
        budget: u64,
        random: &mut Random,
        context: &Context,
    ) -> Result<Self> {
        let count = network.node_count();
        let mut tree = Self {
            parents: memory::filled(network.outside(), count)?,
            cuts: memory::filled(None, count)?,
            palette,
            steps: 0,
        };
        let mut sources = memory::with_capacity(count)?;
        sources.extend(0..network.outside());
        random.shuffle(&mut sources, context)?;

        let mut is_merged = memory::zeroed::<bool>(count)?;
        let mut flow = Flow::new(network, context)?;
        for source in sources {
            let parent = tree.parents[source as usize];
            let is_sink = |node: u32| {
                node == parent || is_merged[node as usize] && tree.parents[node as usize] == parent
            };
            let cut = flow.largest(source, is_sink, palette)?;
            if cut < palette {
                tree.split(source, cut, &flow);
            } else {
                is_merged[source as usize] = true;
            }
            tree.steps = flow.steps();
            if tree.steps >= budget {
                break;
            }
        }
        Ok(tree)
    }

    /// Separates `source` from its parent, whose other neighbors stay on their sides of the cut.
    fn split(&mut self, source: u32, cut: u32, flow: &Flow<'_>) {
        let parent = self.parents[source as usize];
        for &node in &flow.reached {
            if node != source && self.parents[node as usize] == parent {
                self.parents[node as usize] = source;
            }
        }
        self.cuts[source as usize] = Some(cut);
        let grandparent = self.parents[parent as usize];
        if flow.has_reached(grandparent) {
            self.parents[source as usize] = grandparent;
            self.parents[parent as usize] = source;
            self.cuts.swap(source as usize, parent as usize);
        }
    }

    /// The nodes of the overfull subtree that needs the most colors.
    pub fn fullest_odd_set(&self, context: &Context) -> Result<Option<Vec<u32>>> {
        context.check()?;
        let order = self.children_first()?;
        let mut sizes = memory::filled(1, self.parents.len())?;
        let mut max_colors = self.palette;
        let mut fullest = None;
        for &node in &order {
            let size = sizes[node as usize];
            sizes[self.parents[node as usize] as usize] += size;
            let Some(cut) = self.cuts[node as usize].filter(|_| size > 1) else {
                continue;
            };
            let edges = (u64::from(self.palette) * size as u64 - u64::from(cut)) / 2;
            let colors = colors_for_set(size, edges);
            if colors > max_colors {
                max_colors = colors;
                fullest = Some(node);
            }
        }
        fullest.map(|top| self.subtree(top, &order)).transpose()
    }

    /// All nodes but the root, each before its parent.
    fn children_first(&self) -> Result<Vec<u32>> {
        // The root counts as its own child, and so never comes up.
        let mut children_left = memory::zeroed::<u32>(self.parents.len())?;
        for &parent in &self.parents {
            children_left[parent as usize] += 1;
        }
        let mut order = memory::with_capacity(self.parents.len())?;
        let nodes = 0..self.parents.len() as u32;
        order.extend(nodes.filter(|&node| children_left[node as usize] == 0));
        let mut visited = 0;
        while let Some(&node) = order.get(visited) {
            let parent = self.parents[node as usize];
            children_left[parent as usize] -= 1;
            if children_left[parent as usize] == 0 {
                order.push(parent);
            }
            visited += 1;
        }
        Ok(order)
    }

    fn subtree(&self, top: u32, children_first: &[u32]) -> Result<Vec<u32>> {
        let mut is_below = memory::zeroed::<bool>(self.parents.len())?;
        let mut nodes = Vec::new();
        for &node in children_first.iter().rev() {
            if node == top || is_below[self.parents[node as usize] as usize] {
                is_below[node as usize] = true;
                memory::push(&mut nodes, node)?;
            }
        }
        Ok(nodes)
    }
}
