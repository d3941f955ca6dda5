//! Opening an input as the caller's options ask.

use super::{
    bytes::{
        encoding::TextOptions,
        input::{Input, Opened},
    },
    options::ReadOptions,
};
use crate::{context::Context, csr::header, error::Result};

/// zstd and xz keep to this window unless they are asked for more. It is allowed in any budget.
const USUAL_WINDOW: u64 = 8 << 20;
/// What a decoder must leave of a budget.
const MIN_ROOM_FOR_EDGES: u64 = 8 << 20;

impl<'a> Input<'a> {
    /// Opens the input for `read`, and puts its name on any error.
    pub(crate) fn read_with<T>(
        self,
        options: &ReadOptions,
        context: &Context,
        read: impl FnOnce(&mut Opened<'a>) -> Result<T>,
    ) -> Result<T> {
        let text = TextOptions {
            encoding: options.encoding.as_deref(),
            binary_magic: &header::MAGIC,
        };
        self.open_for(text, room_for_decoders(options), context, read)
    }
}

fn room_for_decoders(options: &ReadOptions) -> u64 {
    if options.memory.is_none() {
        return u64::MAX;
    }
    let room = options.budget().room().saturating_sub(MIN_ROOM_FOR_EDGES);
    room.max(USUAL_WINDOW)
}
