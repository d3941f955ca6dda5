//! Every integration test, in one binary so that it links once.

mod algorithms;
mod annotate;
mod audit;
mod bounded;
mod cancel;
mod cancel_coloring;
mod commands;
mod compression;
mod corpus;
mod csr_file;
mod cures;
mod evidence;
mod exercise;
mod exports;
#[cfg(unix)]
mod faults;
mod fewest;
mod golden;
mod graphs;
mod hard_graphs;
mod library;
mod list_formats;
mod mutation;
mod node_formats;
mod proofs;
mod reading;
mod readme;
mod refusals;
mod scale;
mod stored_faults;
mod support;
mod tables;
