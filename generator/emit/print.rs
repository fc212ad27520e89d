//! Parses what the templates give, and prints it in one style.

use std::fmt::Display;

use super::lints::Needs;
use super::macros;
use super::prelude::Shadowed;
use crate::Error;

fn bug(cause: impl Display) -> Error {
    Error::usage(format!(
        "specwire made code that is not Rust, which is a bug in specwire: {cause}"
    ))
}

pub(super) trait Rendered: askama::Template {
    fn text(&self) -> Result<String, Error> {
        self.render().map_err(bug)
    }
}

impl<T: askama::Template> Rendered for T {}

/// Prints items in rounds, each spread over the cores. Parsing and printing is most of a run's
/// time, and a syntax tree of a whole large spec would be most of its memory.
pub(super) struct Batch<'a> {
    shadowed: &'a Shadowed,
    indent: usize,
    /// Rendered items, each with the index of its file.
    waiting: Vec<(usize, String)>,
    files: Vec<String>,
    needs: Needs,
}

impl<'a> Batch<'a> {
    const ROUND: usize = 512;

    pub(super) fn new(shadowed: &'a Shadowed, indent: usize) -> Self {
        Self { shadowed, indent, waiting: Vec::new(), files: Vec::new(), needs: Needs::default() }
    }

    pub(super) fn push(&mut self, file: usize, source: String) -> Result<(), Error> {
        self.waiting.push((file, source));
        if self.waiting.len() < Self::ROUND { Ok(()) } else { self.flush() }
    }

    /// The text of each file, and what the code needs around it.
    pub(super) fn finish(mut self) -> Result<(Vec<String>, Needs), Error> {
        self.flush()?;
        Ok((self.files, self.needs))
    }

    fn flush(&mut self) -> Result<(), Error> {
        let waiting = std::mem::take(&mut self.waiting);
        let cores = std::thread::available_parallelism().map_or(1, usize::from).min(8);
        let (shadowed, indent) = (self.shadowed, self.indent);
        let print_all = |share: &[(usize, String)]| -> Result<Vec<(String, Needs)>, Error> {
            share.iter().map(|(_, source)| print(source, shadowed, indent)).collect()
        };
        let shares: Vec<Result<Vec<_>, Error>> = std::thread::scope(|scope| {
            let spawn = |share| {
                let thread = std::thread::Builder::new().stack_size(crate::stack::STACK_BYTES / 4);
                thread.spawn_scoped(scope, move || print_all(share)).map_err(|_| share)
            };
            let threads: Vec<_> =
                waiting.chunks(waiting.len().div_ceil(cores).max(1)).map(spawn).collect();
            let join = |thread: std::thread::ScopedJoinHandle<'_, _>| {
                thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            };
            threads.into_iter().map(|thread| thread.map_or_else(print_all, join)).collect()
        });
        for ((file, _), (text, needs)) in waiting
            .iter()
            .zip(shares.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flatten())
        {
            self.files.resize(self.files.len().max(file + 1), String::new());
            self.files[*file].push_str(&text);
            self.needs.add(needs);
        }
        Ok(())
    }
}

fn print(source: &str, shadowed: &Shadowed, indent: usize) -> Result<(String, Needs), Error> {
    let in_source = |error: syn::Error| {
        bug(format!(
            "{error} in
{source}"
        ))
    };
    let mut file: syn::File = syn::parse_str(source).map_err(in_source)?;
    let mut needs = Needs::default();
    let printed = macros::unparse(&mut file, &mut |file| {
        shadowed.qualify(file);
        needs.look_at(file);
    });
    let printed = printed.map_err(in_source)?;
    let mut text = String::with_capacity(printed.len() * 5 / 4);
    super::layout::write(&printed, indent, &mut text);
    Ok((text, needs))
}
