//! The generator, as its users meet it: through the command.

mod command;
mod diagnostics;
mod dialects;
mod files_as_saved;
mod hostile_specs;
mod stability;
mod workspace;
