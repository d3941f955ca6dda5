//! Pins, forbidden colors, class sizes and gaps.

mod brute_force;
mod columns;
mod files;
mod leagues;
mod random_puzzles;
mod schedules;
