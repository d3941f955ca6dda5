//! Writing colorings, and reading old ones.

mod annotate;
mod empty_colors;
mod forms;
mod golden;
