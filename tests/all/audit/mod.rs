//! Reading and auditing colorings.

mod agreement;
mod colored_rows;
mod stored_faults;
mod verify;
