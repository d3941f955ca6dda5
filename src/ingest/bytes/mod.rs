//! From a file or pipe to lines, fields and numbers. Nothing here knows what a graph is.

pub mod blocks;
pub mod compression;
pub mod cursor;
pub mod encoding;
pub mod fields;
pub mod input;
pub mod items;
pub mod numbers;
pub mod seekable;
pub mod stream;
pub mod tracked;
