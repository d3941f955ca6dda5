//! Balance with more colors than the coloring uses. Its plain use is tested in `tests/`.

use super::balance;
use crate::{
    audit::audit,
    color::{ColorOptions, color},
    context::Context,
    generate::{Family, generate},
};

#[test]
fn any_larger_number_of_classes_comes_out_even() {
    let context = Context::default();
    let families = [
        Family::Complete { vertices: 15 },
        Family::Grid {
            rows: 2,
            columns: 200,
        },
        Family::Regular {
            vertices: 300,
            degree: 7,
        },
        Family::Rmat {
            scale: 9,
            edges: 3000,
        },
    ];
    for family in families {
        let graph = generate(family, 1, &context).unwrap();
        let coloring = color(&graph, &ColorOptions::default(), &context).unwrap();
        let least = coloring.color_count;
        let edges = coloring.colors.len() as u32;
        for count in [least, least + 1, 2 * least, edges / 2, edges - 1, edges] {
            let mut colors = coloring.colors.clone();
            balance(&graph, &mut colors, count, &context).unwrap();
            audit(&graph, &colors, Some(count), &context).unwrap();
            let mut sizes = vec![0; count as usize];
            for color in colors {
                sizes[color as usize] += 1;
            }
            let even = edges / count..=edges.div_ceil(count);
            let is_even = sizes.iter().all(|size| even.contains(size));
            assert!(is_even, "{family:?} in {count} classes");
        }
    }
}
