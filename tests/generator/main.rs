//! The generator, as its users meet it: through the command.

mod command;
mod design_first;
mod diagnostics;
mod dialects;
mod diff_operations;
mod editions;
mod endpoints;
mod export;
mod export_meaning;
mod files_as_saved;
mod hostile_specs;
mod model_settings;
mod nothing_in_silence;
mod overlays;
mod references;
mod serializer_settings;
mod stability;
mod workspace;
mod yaml;
