//! The nodes of GraphML and GML: each has an id that edges refer to, perhaps before it is declared.

use std::iter;

use super::node_names::{exact_label, find_unfit};
use crate::{
    context::Context,
    csr::{Entry, Ids, MAX_LABEL_BYTES, Name, Numbering, SMALL_IDS, pack},
    error::{Error, InputFault, Result},
    ingest::{edges::Edges, notes::Notes},
    support::memory,
    text::quoted,
};

/// Put before each id, so that even a number is interned, and its token gives its place in the
/// list.
const ID_MARK: u8 = b'#';

/// A node's names from the format's two attributes for that, the likelier first. Missing is empty.
pub type NodeNames = [Box<str>; 2];

#[derive(Default)]
pub struct Nodes {
    /// Numbers the ids in the order of their first mention, which is that of `list`.
    ids: Ids,
    list: Vec<Node>,
    marked_id: Vec<u8>,
}

struct Node {
    /// The line of its declaration, or until then of the first edge that names it.
    line: u64,
    is_declared: bool,
    names: NodeNames,
}

impl Nodes {
    /// Returns the node's index, for [`Self::names_mut`].
    pub fn declare(&mut self, id: &str, line: u64) -> Result<usize> {
        let index = self.index_of(id, line)?;
        let node = &mut self.list[index];
        if node.is_declared {
            let id = quoted(id.as_bytes());
            let message = format!("the node on line {} has the id {id} too", node.line);
            return Err(Error::at_line(
                line,
                message + "; give each node an id of its own",
            ));
        }
        node.is_declared = true;
        node.line = line;
        Ok(index)
    }

    pub fn names_mut(&mut self, index: usize) -> &mut NodeNames {
        &mut self.list[index].names
    }

    pub fn add_edge(&mut self, ends: [&str; 2], line: u64, edges: &mut Edges) -> Result<()> {
        let source = SMALL_IDS + self.index_of(ends[0], line)? as u32;
        let target = SMALL_IDS + self.index_of(ends[1], line)? as u32;
        edges.add(&[pack(source, target)], iter::once(line))
    }

    fn index_of(&mut self, id: &str, line: u64) -> Result<usize> {
        check_id(id).map_err(|error| error.on_line(line))?;
        self.marked_id.clear();
        self.marked_id.push(ID_MARK);
        self.marked_id.extend_from_slice(id.as_bytes());
        let index = (self.ids.insert(&self.marked_id, 0)? - SMALL_IDS) as usize;
        if index == self.list.len() {
            memory::reserve(&mut self.list, 1)?;
            self.list.push(Node {
                line,
                is_declared: false,
                names: NodeNames::default(),
            });
        }
        Ok(index)
    }

    /// One vertex for each node, labelled by its name if `prefer_names` and the names allow it.
    pub fn number(
        self,
        prefer_names: bool,
        notes: &mut Notes<'_>,
        context: &Context,
    ) -> Result<Numbering> {
        let list = self.list;
        Numbering::discovered(self.ids, false, context, |ids, _| {
            if let Some(index) = list.iter().position(|node| !node.is_declared) {
                let id = quoted(unmarked(&ids[index]).as_bytes());
                let message = format!("an edge ends at {id}, but no node has that id");
                notes.contradict(list[index].line, message)?;
            }
            let attribute = if prefer_names {
                choose_attribute(&list, notes, context)?
            } else {
                None
            };
            let mut labels: Vec<Name<'_>> = memory::with_capacity(list.len())?;
            for (index, mut node) in list.into_iter().enumerate() {
                context.check_at(index)?;
                labels.push(exact_label(match attribute {
                    Some(attribute) => std::mem::take(&mut node.names[attribute]).into(),
                    None => unmarked(&ids[index]),
                }));
            }
            Ok(labels)
        })
    }
}

fn check_id(id: &str) -> Result<()> {
    if id.len() > MAX_LABEL_BYTES {
        let id = quoted(id.as_bytes());
        let message = format!("the id {id} is too long: the limit is {MAX_LABEL_BYTES} bytes");
        Err(Error::refusal(InputFault::Limit, message))
    } else if id.is_empty() {
        Err(Error::input("an id is empty; fill it in"))
    } else if id.contains('\0') {
        Err(Error::input(
            "an id holds a NUL byte, so the file is damaged",
        ))
    } else {
        Ok(())
    }
}

fn unmarked(id: &Entry<'_>) -> String {
    match id {
        Entry::Text(marked) => String::from_utf8_lossy(&marked[1..]).into_owned(),
        Entry::Number(number) => number.to_string(),
    }
}

/// The first attribute whose names tell all nodes apart. If there are names but none do, a note
/// says why.
fn choose_attribute(
    list: &[Node],
    notes: &mut Notes<'_>,
    context: &Context,
) -> Result<Option<usize>> {
    let mut first_unfit = None;
    for attribute in 0..2 {
        let names = list.iter().map(|node| &*node.names[attribute]);
        if names.clone().all(str::is_empty) {
            continue;
        }
        match find_unfit(names, context)? {
            Some(unfit) => first_unfit = first_unfit.or(Some(unfit)),
            None => return Ok(Some(attribute)),
        }
    }
    if let Some(unfit) = first_unfit {
        unfit.tell(list[unfit.index].line, notes);
    }
    Ok(None)
}
