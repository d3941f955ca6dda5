//! Pins, forbidden colors, class sizes and gaps.

mod columns;
mod files;
mod random_puzzles;
mod schedules;
