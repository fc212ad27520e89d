//! A field of the application's is used in several places. Its type is checked in one, so that a
//! wrong type gives one error.

use super::Builder;
use crate::ir::names::{Case, Scope};
use crate::rust::unescaped;
use crate::serializers::{Demand, FieldCheck, Label, Property, Root, Way, Write};

impl Builder<'_> {
    pub(super) fn find_field_checks(&mut self) {
        // An alias is a type in `snake_case`, so it can only clash with a module.
        let stems = self.all.ids().map(|id| &self.all[id].names.stem);
        let mut aliases =
            Scope::of(stems.flat_map(|stem| [format!("{stem}_in"), format!("{stem}_out")]));
        for id in self.all.ids() {
            let Some(input) = self.all[id].input.as_ref().filter(|_| !self.has_plain_model(id))
            else {
                continue;
            };
            let check = |property: &Property| {
                let (label, demands) = demands_of(property, input.reads_stored)?;
                let wish = format!("{}_{}", self.all[id].names.stem, unescaped(&property.name));
                Some(FieldCheck {
                    label,
                    alias: aliases.take(Case::Snake, &[wish], &property.key),
                    demands,
                })
            };
            let checks = input.properties.iter().filter_map(check).collect();
            self.want_input(id).field_checks = checks;
        }
    }
}

/// `None` if at most one place uses the field.
fn demands_of(property: &Property, reads_stored: bool) -> Option<(Label, Vec<Demand>)> {
    let written = match &property.stored {
        Some(Write::Scalar(from, wire, Some(label)))
            if from.root == Root::Model
                && property.member.is_some()
                && from.steps.iter().all(|step| !step.is_call) =>
        {
            Some((from, wire, *label))
        }
        _ => None,
    };
    let stores = property.draft.iter().flat_map(|draft| &draft.stores);
    let stores: Vec<_> =
        stores.filter_map(|own| Some((own.column.clone()?, own.targets[0].clone()))).collect();
    match (&stores[..], written) {
        ([], written) => {
            let (from, wire, label) = written.filter(|_| reads_stored)?;
            Some((label, vec![Demand::Writes(from.clone(), wire.clone())]))
        }
        ([(column, target)], Some((from, wire, label)))
            if target.way == Way::Assignment && from.steps == target.source.0 =>
        {
            Some((label, vec![Demand::Holds(column.clone(), target.clone(), wire.clone())]))
        }
        ([(first, _), ..], _) => {
            let label = first.label;
            Some((
                label,
                stores.into_iter().map(|(column, target)| Demand::Stores(column, target)).collect(),
            ))
        }
    }
}
