//! The files of an output that is split.

use std::collections::HashMap;

use indexmap::IndexSet;

use super::Module;
use crate::schema::Place;
use crate::spelling::snake;

/// Which file each named schema's items go to: by its `group`, or else by its name's first word.
pub(crate) struct Groups {
    is_split: bool,
    chosen: HashMap<String, String>,
    pub(crate) files: IndexSet<String>,
}

impl Groups {
    pub(crate) fn new(module: &Module, is_split: bool) -> Self {
        let chosen = module.ids().filter_map(|id| {
            let origin = &module[id].origin;
            Some((origin.place.owner.word.clone(), snake(origin.settings.group.as_ref()?)))
        });
        Self { is_split, chosen: chosen.collect(), files: IndexSet::new() }
    }

    /// The index of the file for what stands at a place.
    pub(crate) fn of(&mut self, place: &Place) -> usize {
        if !self.is_split {
            return 0;
        }
        // Of `io.k8s.api.core.v1.Pod`, all before the last dot says more than the first word.
        let by_name = || match place.owner.key.rsplit_once('.') {
            Some((package, _)) if package.matches('.').count() > 1 => snake(package),
            Some((_, name)) => snake(name).split('_').next().unwrap_or_default().to_owned(),
            None => snake(&place.owner.word).split('_').next().unwrap_or_default().to_owned(),
        };
        let mut name = self.chosen.get(&place.owner.word).cloned().unwrap_or_else(by_name);
        name.truncate(100);
        // Windows has devices of these names.
        if matches!(
            name.trim_end_matches(|digit: char| digit.is_ascii_digit()),
            "" | "con" | "prn" | "aux" | "nul" | "com" | "lpt"
        ) {
            name.push_str("_types");
        }
        self.files.insert_full(name).0
    }
}
