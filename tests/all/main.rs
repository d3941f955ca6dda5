//! Every integration test, by stage, in one binary so that it links once.

mod audit;
mod color;
mod command;
mod constraints;
mod export;
mod helpers;
mod ingest;
mod library;
