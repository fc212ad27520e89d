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
        let def = &mut module[id];
        def.is_lenient = true;
        // In a patch, null asks for a removal.
        let is_patch = matches!(def.origin.variant_of, Some((_, RequestVariant::Patch)))
            || patches.contains(&id);
        match &mut def.body {
            Body::Struct(body) => {
                body.fields.iter_mut().for_each(|field| {
                    field.drops_null = !is_patch && is_optional_without_null(field)
                });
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

fn is_optional_without_null(field: &Field) -> bool {
    let holds_null = match field.ty.bare() {
        Type::Nullable(_) | Type::Null => true,
        Type::Value => !field.ty.steps().iter().any(|step| matches!(step, Step::Kinds(_))),
        _ => false,
    };
    field.presence != Presence::Required && !holds_null
}
