//! Reading graphs: formats, tables, compression and the CSR file.

mod compression;
mod containers;
mod corpus;
mod counts;
mod csr_file;
mod evidence;
mod list_formats;
mod matrices;
mod node_formats;
mod reading;
mod refusals;
mod suggested_options;
mod tables;
