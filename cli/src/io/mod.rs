//! Files, pipes and the terminal.

pub mod output;
pub mod pipeline;
pub mod progress;
pub mod source;
