//! What our own files look like, for the code that reads them and the code that writes them.

pub mod binary;
pub mod colored_rows;
pub mod escape;
pub mod heading;
#[cfg(feature = "parquet")]
pub mod parquet_keys;
pub mod row_store;
