//! Every integration test, in one binary so that it links once.

mod algorithms;
mod annotate;
mod audit;
mod commands;
mod corpus;
mod csr_file;
mod exercise;
mod exports;
#[cfg(unix)]
mod faults;
mod fewest;
mod golden;
mod graphs;
mod mutation;
mod proofs;
mod reading;
mod readme;
mod refusals;
mod scale;
mod support;
mod tables;
