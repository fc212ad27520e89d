//! `--lenient`: makes room in the types for what a server sends beyond its spec.

use super::{Body, EnumKind, Field, Module, Presence, RequestVariant, Step, Type};
use crate::config::Options;
use crate::diagnostic::Diagnostics;
use crate::schema::Usage;

pub(super) fn open_up(module: &mut Module, options: &Options, diagnostics: &mut Diagnostics) {
    if !options.lenient {
        return;
    }
    for id in module.in_order() {
        let original = module[id].origin.variant_of.map_or(id, |(original, _)| original);
        // A serializer stores what it reads, so it must not guess.
        if module[original].origin.is_served {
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
            || matches!(&def.origin.usage, Some(Usage::Body(body)) if body.is_merge_patch || body.has_patch_method);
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
                body.is_open = body.variants.iter().all(|own| own.branch.is_some())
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
