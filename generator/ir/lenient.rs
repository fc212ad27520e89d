//! `--lenient`: makes room in the types for what a server sends beyond its spec.

use std::collections::HashSet;

use super::{Body, EnumKind, Field, Module, Presence, RequestVariant, Step, Type, TypeId};
use crate::config::Options;
use crate::contract::Contract;
use crate::diagnostic::Diagnostics;

pub(super) fn open_up(
    module: &mut Module,
    contract: &Contract,
    options: &Options,
    diagnostics: &mut Diagnostics,
) {
    if !options.lenient {
        return;
    }
    let patches = contract.contents().filter(|(operation, content)| {
        content.action.is_some_and(|own| own.is_patch() || operation.endpoint.method == "PATCH")
    });
    let patches: HashSet<TypeId> =
        patches.filter_map(|(_, own)| module.type_of_root(own.unit?.schema())).collect();
    for id in module.in_order() {
        let original = module[id].origin.variant_of.map_or(id, |(original, _)| original);
        // A serializer stores what it reads, so it must not guess.
        if module[original].origin.has_serializer() {
            let message =
                "`lenient` has no effect on a schema with a serializer, or on what that holds";
            if let Some(finding) = diagnostics.warn_once(module[id].origin.span, message.to_owned())
            {
                finding.help("generate a client from the export, which has no serializers");
            }
            continue;
        }
        let nullable = required_nullables(module, id);
        let def = &mut module[id];
        def.is_lenient = true;
        // In a patch, null asks for a removal.
        let is_patch = matches!(def.origin.variant_of, Some((_, RequestVariant::Patch)))
            || patches.contains(&id);
        match &mut def.body {
            Body::Struct(body) => {
                body.fields.iter_mut().for_each(|field| {
                    field.drops_null = !is_patch && is_optional_without_null(field);
                    field.may_be_absent = !is_patch && nullable.contains(&field.key);
                });
                // An exact reader still asks for them.
                def.steps.extend(
                    (!is_patch && !nullable.is_empty()).then_some(Step::Required(nullable)),
                );
            }
            Body::Enum(body) if body.kind != EnumKind::OpenStrings => {
                body.is_tolerant = true;
                if body.kind == EnumKind::Strings {
                    body.kind = EnumKind::OpenStrings;
                }
            }
            // A list of types has no variants that a server could add to.
            Body::Union(body) => {
                body.is_open =
                    !def.origin.is_carried && body.variants.iter().all(|own| own.branch.is_some())
            }
            Body::Enum(_) | Body::Alias(_) | Body::Newtype(_) | Body::Tuple(_) => {}
        }
    }
}

/// The keys of a struct whose field has a `None` for a value that is missing.
fn required_nullables(module: &Module, id: TypeId) -> Vec<std::rc::Rc<str>> {
    let Body::Struct(body) = &module[id].body else { return Vec::new() };
    let is_nullable = |ty: &Type| match ty.bare() {
        Type::Named(id) => {
            matches!(&module[module.resolve(*id)].body, Body::Alias(ty) if ty.is_nullable())
        }
        other => other.is_nullable(),
    };
    let required = body.fields.iter().filter(|own| own.presence == Presence::Required);
    let nullable = required.filter(|own| own.access.is_in_output() && is_nullable(&own.ty));
    nullable.map(|own| own.key.clone()).collect()
}

fn is_optional_without_null(field: &Field) -> bool {
    let holds_null = match field.ty.bare() {
        Type::Nullable(_) | Type::Null => true,
        Type::Value => !field.ty.steps().iter().any(|step| matches!(step, Step::Kinds(_))),
        _ => false,
    };
    field.presence != Presence::Required && !holds_null
}
