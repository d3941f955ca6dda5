//! The independent check of a lower bound. Nothing here uses the code that found the proof.

use super::constraint_proofs::LimitRecount;
use crate::{
    constraints::Constraints,
    context::Context,
    csr::{Adjacency, Graph, Paged, Wake},
    error::{Error, Problem, Result},
    proof::Proof,
    support::memory,
};

/// Checks that `proof` is true of `graph`, and that it rules out fewer colors than `lower_bound`.
/// If not, the error is [`Error::Audit`].
///
/// It recounts the vertex, the overfull set or the bridge. An
/// [exhaustive search](Proof::Exhaustive) is not run again: only its vertices and its number of
/// colors are checked. For a coloring with constraints, use [`Constraints::audit_proof`].
///
/// ```
/// use vizing::{ColorOptions, Context, Error, Graph, audit_proof, color};
///
/// let context = Context::default();
/// let triangle = Graph::from_edges(&[(0, 1), (1, 2), (2, 0)])?;
/// let coloring = color(&triangle, &ColorOptions::default(), &context)?;
/// audit_proof(&triangle, &coloring.proof, coloring.lower_bound, &context)?;
///
/// let path = Graph::from_edges(&[(0, 1), (1, 2)])?;
/// let outcome = audit_proof(&path, &coloring.proof, coloring.lower_bound, &context);
/// assert!(matches!(outcome, Err(Error::Audit(_))));
/// # Ok::<(), Error>(())
/// ```
pub fn audit_proof(
    graph: &Graph,
    proof: &Proof,
    lower_bound: u32,
    context: &Context,
) -> Result<()> {
    recount(graph, &Constraints::default(), proof, lower_bound, context)
}

/// The `constraints` must have passed their check.
pub fn recount(
    graph: &Graph,
    constraints: &Constraints,
    proof: &Proof,
    lower_bound: u32,
    context: &Context,
) -> Result<()> {
    context.check()?;
    let with_constraints = LimitRecount {
        graph,
        constraints,
        context,
    };
    let recount = Recount {
        graph,
        adjacency: graph.adjacency(),
        context,
    };
    let shown = match proof {
        Proof::NoEdges => recount.no_edges()?,
        Proof::Degree { vertex, degree } => recount.degree(*vertex, *degree)?,
        Proof::Overfull { vertices, edges } => recount.overfull(vertices, *edges)?,
        Proof::Bridge { ends, degree } => recount.bridge(*ends, *degree)?,
        Proof::Exhaustive { vertices, colors } => {
            recount.members(vertices)?;
            u64::from(*colors) + 1
        }
        Proof::ClassSize { edges, size } => {
            with_constraints.class_size(*edges, *size).or_else(refute)?
        }
        Proof::Pinned { ends, color } => with_constraints.pinned(*ends, *color).or_else(refute)?,
        Proof::Blocked {
            vertex,
            neighbors,
            colors,
        } => with_constraints
            .blocked(*vertex, neighbors, *colors)?
            .or_else(refute)?,
        Proof::Attendance { edges, colors } => with_constraints
            .attendance(*edges, *colors)
            .or_else(refute)?,
    };
    if shown < u64::from(lower_bound) {
        return refute(format!("it shows {shown}, not {lower_bound}"));
    }
    Ok(())
}

fn refute<T>(fault: String) -> Result<T> {
    Err(Error::Audit(vec![Problem {
        line: None,
        message: format!("the proof of the lower bound is wrong: {fault}"),
    }]))
}

/// A method for each kind of proof, which returns the number of colors that it shows.
struct Recount<'a> {
    graph: &'a Graph,
    adjacency: Adjacency<'a>,
    context: &'a Context,
}

impl Recount<'_> {
    fn no_edges(&self) -> Result<u64> {
        if self.adjacency.edge_count() > 0 {
            return refute("the graph has edges".to_owned());
        }
        Ok(0)
    }

    fn degree(&self, vertex: u32, claimed: u32) -> Result<u64> {
        self.require_vertex(vertex)?;
        let degree = self.adjacency.degree(vertex);
        if degree != claimed {
            let name = self.graph.labels.shown(vertex);
            return refute(format!("{name} has degree {degree}, not {claimed}"));
        }
        Ok(degree.into())
    }

    fn overfull(&self, vertices: &[u32], claimed: u64) -> Result<u64> {
        let is_member = self.members(vertices)?;
        let mut edges = 0;
        let mut wake = Wake::behind(self.graph, Paged::held(&[]));
        for &u in vertices {
            self.context.check()?;
            wake.reach(u);
            for &v in self.adjacency.upper_neighbors(u) {
                edges += u64::from(is_member[v as usize]);
            }
        }
        if edges != claimed {
            return refute(format!("the edges in its set are {edges}, not {claimed}"));
        }
        let edges_per_color = vertices.len() as u64 / 2;
        Ok(edges.div_ceil(edges_per_color))
    }

    fn bridge(&self, (u, v): (u32, u32), degree: u32) -> Result<u64> {
        self.require_vertex(u)?;
        self.require_vertex(v)?;
        let name = self.graph.labels.shown_edge((u, v));
        if self.adjacency.edges_between(u, v).len() != 1 {
            return refute(format!("{name} is not a single edge"));
        }
        if degree < 2 {
            return refute(format!("a bridge shows nothing at degree {degree}"));
        }
        for (near, far) in [(u, v), (v, u)] {
            if self.has_detour(near, far, degree)? {
                return refute(format!("{name} lies on a cycle"));
            }
        }
        Ok(u64::from(degree) + 1)
    }

    /// Whether `near` reaches its neighbor `far` without the edge between them.
    /// Every vertex on the way must have this `degree`.
    fn has_detour(&self, near: u32, far: u32, degree: u32) -> Result<bool> {
        let mut is_reached = memory::zeroed::<bool>(self.adjacency.vertex_count())?;
        let mut queue = memory::with_capacity(self.adjacency.vertex_count())?;
        is_reached[near as usize] = true;
        queue.push(near);
        let mut visited = 0;
        while let Some(&u) = queue.get(visited) {
            self.context.check()?;
            self.degree(u, degree)?;
            for &v in self.adjacency.neighbors(u) {
                let is_the_edge = u == near && v == far;
                if !is_the_edge && !is_reached[v as usize] {
                    is_reached[v as usize] = true;
                    queue.push(v);
                }
            }
            visited += 1;
        }
        Ok(is_reached[far as usize])
    }

    /// For each vertex of the graph, whether it is among two or more distinct `vertices`.
    fn members(&self, vertices: &[u32]) -> Result<Vec<bool>> {
        if vertices.len() < 2 {
            return refute("its set has fewer than two vertices".to_owned());
        }
        let mut is_member = memory::zeroed::<bool>(self.adjacency.vertex_count())?;
        for (index, &v) in vertices.iter().enumerate() {
            self.context.check_at(index)?;
            self.require_vertex(v)?;
            if is_member[v as usize] {
                return refute(format!("{} is listed twice", self.graph.labels.shown(v)));
            }
            is_member[v as usize] = true;
        }
        Ok(is_member)
    }

    fn require_vertex(&self, v: u32) -> Result<()> {
        if !self.adjacency.vertices().contains(&v) {
            return refute(format!("the graph has no vertex number {v}"));
        }
        Ok(())
    }
}
