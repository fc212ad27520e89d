//! The generator, as its users meet it: through the command.

mod command;
mod diagnostics;
mod dialects;
mod export;
mod files_as_saved;
mod hostile_specs;
mod overlays;
mod serializer_settings;
mod stability;
mod workspace;
