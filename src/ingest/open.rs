//! Opening an input as the caller's options ask.

use super::{
    bytes::{
        encoding::TextOptions,
        input::{Input, Opened},
    },
    options::ReadOptions,
};
use crate::{context::Context, csr::header, error::Result};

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
        self.open_for(text, context, read)
    }
}
