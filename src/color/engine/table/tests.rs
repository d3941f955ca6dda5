use std::collections::HashMap;

use super::{Room, Table};
use crate::{color::engine::UNCOLORED, context::Context, csr::Graph, support::random::Random};

#[test]
fn direct_and_short_rows_agree_with_a_map() {
    const PALETTE: u32 = 220;
    const RING: u32 = 198;
    // Two hubs over a ring: the ring's vertices get short rows.
    let on_ring = |place: u32| 2 + place % RING;
    let mut edges = Vec::new();
    for place in 0..RING {
        let others = [0, 1, on_ring(place + 1), on_ring(place + 7)];
        edges.extend(others.map(|other| (other, on_ring(place))));
    }
    let graph = Graph::from_edges(&edges).unwrap();
    let mut table = Table::new(&graph, PALETTE, Room::Tight, &Context::default()).unwrap();
    assert!(table.used_bits(0).is_some() && table.used_bits(5).is_none());

    let mut colors = vec![UNCOLORED; edges.len()];
    let mut model = HashMap::new();
    let mut random = Random::new(3);
    for _ in 0..30_000 {
        let index = random.index(edges.len());
        let (u, v) = edges[index];
        let color = random.color(PALETTE);
        let fits = |color| !model.contains_key(&(u, color)) && !model.contains_key(&(v, color));
        assert_eq!(table.neighbor(v, color), model.get(&(v, color)).copied());
        assert_eq!(table.common_missing(u, v), (0..PALETTE).find(|&c| fits(c)));

        let old = colors[index];
        if old != UNCOLORED && random.below(4) == 0 {
            table.uncolor(u, v, old);
            assert_eq!(model.remove(&(u, old)), Some(v));
            assert_eq!(model.remove(&(v, old)), Some(u));
            colors[index] = UNCOLORED;
        } else if old == UNCOLORED && fits(color) {
            table.color(u, v, color);
            model.insert((u, color), v);
            model.insert((v, color), u);
            colors[index] = color;
        }
    }
}
