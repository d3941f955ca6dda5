//! Names that the docs no longer show keep working.

use vizing::{ColorOptions, Context, GraphBuilder, Input, Limits, ReadOptions};

#[test]
fn constraints_may_be_called_limits() {
    let context = Context::default();
    let mut options = ColorOptions::default();
    options.limits = Limits::default();
    options.limits.pin(0, 4);
    let mut builder = GraphBuilder::new();
    builder.add_edge("a", "b").unwrap();
    let solution = vizing::solve(builder.build(&context).unwrap(), &options, &context).unwrap();
    assert_eq!(solution.colors(), [4]);
    assert_eq!(solution.graph().graph().info().edges, 1);

    let rows = Input::reader("rows", "a b 3\n".as_bytes());
    let mut found = vizing::verify(rows, None, &ReadOptions::default(), &context).unwrap();
    found.check_limits(&options.limits, &context).unwrap();
    assert!(!found.is_valid());
}
