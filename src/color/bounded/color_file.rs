//! A partial coloring in a scratch file: one color for each edge, in CSR order.

use std::{path::Path, sync::Mutex};

use crate::{
    context::Context,
    csr::{Graph, Section, Window},
    error::Result,
    support::{memory, parallel, scratch::Scratch},
};

pub struct ColorFile<'a> {
    pub graph: &'a Graph,
    pub context: &'a Context,
    scratch: Scratch,
}

/// The colors of a window's edges.
#[derive(Default)]
pub struct Page {
    pub window: Window,
    pub colors: Vec<u32>,
}

impl Page {
    /// Calls `visit(lower ends, upper ends, colors)`, a batch of edges at a time.
    #[inline]
    pub fn for_each_batch(&self, graph: &Graph, mut visit: impl FnMut(&[u32], &[u32], &[u32])) {
        let edges = self.window.edges.clone();
        let first = edges.start;
        graph
            .adjacency()
            .for_each_batch(edges, |batch, lower, upper| {
                visit(
                    lower,
                    upper,
                    &self.colors[batch.start - first..batch.end - first],
                );
            });
    }

    /// The colors of the edges from one of the window's vertices upwards.
    pub fn row_mut(&mut self, graph: &Graph, v: u32) -> &mut [u32] {
        let edges = graph.adjacency().upper_edges(v);
        let first = self.window.edges.start;
        &mut self.colors[edges.start - first..edges.end - first]
    }
}

/// A page on its way through the threads, with what was found in it.
#[derive(Default)]
struct Job<Found> {
    page: Page,
    found: Found,
    is_changed: bool,
}

impl<'a> ColorFile<'a> {
    pub fn new(graph: &'a Graph, temp_dir: &Path, context: &'a Context) -> Result<Self> {
        Ok(Self {
            graph,
            context,
            scratch: Scratch::new(temp_dir)?,
        })
    }

    pub fn append(&mut self, colors: &[u32]) -> Result<()> {
        self.scratch.append(colors)
    }

    /// One pass. `work` runs on any thread, and says whether it has changed the page. It finds
    /// things, which it must first clear, and `take` gets those in order.
    pub fn pass<Found: Default>(
        &mut self,
        work: impl Fn(&mut Page, &mut Found) -> bool + Sync,
        mut take: impl FnMut(&Found) -> Result<()> + Send,
    ) -> Result<()> {
        let graph = self.graph;
        let context = self.context;
        let scratch = Mutex::new(&mut self.scratch);
        let mut windows = graph.windows(graph.all_vertices());
        let read = |job: &mut Job<Found>| {
            context.check()?;
            let Some(window) = windows.next() else {
                return Ok(false);
            };
            let page = &mut job.page;
            memory::resize(&mut page.colors, window.edges.len(), 0)?;
            parallel::lock(&scratch).read(window.edges.start as u64, &mut page.colors)?;
            page.window = window;
            Ok(true)
        };
        let compute = |job: &mut Job<Found>| {
            job.is_changed = work(&mut job.page, &mut job.found);
            graph.release(job.page.window.vertices.clone());
        };
        let write = |job: &mut Job<Found>| {
            if job.is_changed {
                let first = job.page.window.edges.start as u64;
                parallel::lock(&scratch).overwrite(first, &job.page.colors)?;
            }
            take(&job.found)
        };
        parallel::pipeline(graph.readers(context), read, compute, write)
    }

    /// Renumbers the colors of a `palette` so that none is unused. Returns how many there are.
    pub fn close_gaps(&mut self, palette: u32) -> Result<u32> {
        let context = self.context;
        let mut is_used = memory::zeroed::<bool>(palette as usize)?;
        self.scratch.replay(|colors: &[u32]| {
            for &color in colors {
                is_used[color as usize] = true;
            }
            context.check()
        })?;
        let mut new_numbers = memory::with_capacity(is_used.len())?;
        let mut count = 0;
        for is_used in is_used {
            new_numbers.push(count);
            count += u32::from(is_used);
        }
        if count < palette {
            let renumber = |page: &mut Page, (): &mut ()| {
                for color in &mut page.colors {
                    *color = new_numbers[*color as usize];
                }
                true
            };
            self.pass(renumber, |()| Ok(()))?;
        }
        Ok(count)
    }

    pub fn finish(self) -> Result<Section<u32>> {
        Section::of_scratch(self.scratch)
    }
}
