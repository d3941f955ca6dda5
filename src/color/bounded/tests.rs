//! The last resort, which whole runs seldom reach.

use super::{color_file::ColorFile, whole_chain};
use crate::{
    audit::audit,
    color::engine::{UNCOLORED, chain::guaranteed_colors},
    context::Context,
    csr::Graph,
    support::random::Random,
};

#[test]
fn whole_chains_alone_color_any_graph_within_the_guarantee() {
    let context = Context::default();
    let mut random = Random::new(12);
    for round in 0..150 {
        let vertices = 3 + random.color(10);
        let max_copies = 1 + round % 3;
        let mut builder = crate::GraphBuilder::new();
        for v in 0..vertices {
            for u in 0..v {
                let is_joined = round % 2 == 0 || random.coin();
                let copies = if is_joined {
                    max_copies - random.index(max_copies) / 2
                } else {
                    0
                };
                builder
                    .add_edges(std::iter::repeat_n((u, v), copies))
                    .unwrap();
            }
        }
        let ordered = builder.build(&context).unwrap();
        let graph: &Graph = ordered.csr();
        let mut holes: Vec<_> = graph.edges().collect();
        random.shuffle(&mut holes, &context).unwrap();

        let mut file = ColorFile::new(graph, &std::env::temp_dir(), &context).unwrap();
        file.append(&vec![UNCOLORED; holes.len()]).unwrap();
        for (u, v) in holes {
            let hole = if random.coin() { (u, v) } else { (v, u) };
            whole_chain::fill(&mut file, hole, 0).unwrap();
        }
        let guaranteed = guaranteed_colors(&graph.info);
        file.close_gaps(guaranteed).unwrap();
        let colors = file.finish().unwrap();
        audit(graph, &colors, Some(guaranteed), &context).unwrap();
    }
}
