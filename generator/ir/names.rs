//! Gives every type, field, variant and check function its Rust name.
//!
//! Each has a list of names that it would like, which depends on its own place alone. Where two
//! want one name, the stronger claim wins, and the other goes on to its next. The last of a list
//! ends in a fingerprint of the place, never in a running number, so it too stays as it is
//! whatever is added to the spec.

use std::collections::{HashMap, HashSet};

use super::{Binding, Body, EnumKind, Module, Struct, TypeDef, TypeId, variant_names};
use crate::config::{Change, Edition, Options};
use crate::diagnostic::Diagnostics;
use crate::load::Span;
use crate::rust::{escaped, unescaped};
use crate::schema::Place;
use crate::schema::settings::Name;
use crate::spelling::{fingerprint, joined, pascal, recased, snake, spelled_out};

#[derive(Clone, Copy)]
pub(crate) enum Case {
    Type,
    Variant,
    Snake,
}

impl Case {
    /// Words as an identifier.
    fn finish(self, words: &str) -> String {
        let (empty, before_digit) = match self {
            Self::Type => ("Root", "Type"),
            Self::Variant => ("Empty", "V"),
            Self::Snake => ("empty", "_"),
        };
        match words.chars().next() {
            None => empty.to_owned(),
            Some(first) if first.is_ascii_digit() => format!("{before_digit}{words}"),
            Some(_) => escaped(words),
        }
    }
}

/// The private structs that serializers share.
const RESERVED: [&str; 3] = ["SerializerBatch", "SerializerModels", "SerializerPrepared"];

/// The names that are taken in one scope.
#[derive(Clone, Default)]
pub(crate) struct Scope(HashSet<String>);

impl Scope {
    pub(crate) fn of(taken: impl Iterator<Item = String>) -> Self {
        Self(taken.collect())
    }

    pub(crate) fn reserve<'a>(&mut self, names: impl IntoIterator<Item = &'a str>) {
        self.0.extend(names.into_iter().map(str::to_owned));
    }

    /// Takes the first of `wishes` that is free. `identity` is what the fingerprint is of.
    pub(crate) fn take(&mut self, case: Case, wishes: &[String], identity: &str) -> String {
        let first = case.finish(wishes.first().map_or("", String::as_str));
        let marked = (0..).map(|round: usize| {
            let mark = fingerprint(&format!("{identity}{}", "'".repeat(round)), 4);
            match case {
                Case::Snake => format!("{}_{mark}", unescaped(&first)),
                _ => joined(unescaped(&first), &pascal(&mark)),
            }
        });
        let name = wishes
            .iter()
            .map(|wish| case.finish(wish))
            .chain(marked)
            .find(|name| !self.0.contains(name))
            .unwrap_or_default();
        self.0.insert(name.clone());
        name
    }

    /// Takes a name that the user has chosen.
    fn take_chosen(
        &mut self,
        name: &Name,
        span: Option<Span>,
        diagnostics: &mut Diagnostics,
    ) -> String {
        let name = escaped(&name.0);
        if !self.0.insert(name.clone()) {
            diagnostics.error(span, format!("the name `{name}` is given twice"));
        }
        name
    }
}

/// The `rename` option.
struct Renames<'a> {
    all: HashMap<&'a str, Name>,
    used: HashSet<String>,
}

impl Renames<'_> {
    fn get(&mut self, item: &str) -> Option<Name> {
        let name = self.all.get(item)?.clone();
        self.used.insert(item.to_owned());
        Some(name)
    }
}

struct Naming<'a> {
    renames: Renames<'a>,
    edition: Edition,
    diagnostics: &'a mut Diagnostics,
}

pub(super) fn assign(module: &mut Module, options: &Options, diagnostics: &mut Diagnostics) {
    let mut all = HashMap::new();
    for (item, name) in &options.rename {
        match Name::parse(name) {
            Ok(name) => _ = all.insert(item.as_str(), name),
            Err(message) => _ = diagnostics.error(None, format!("`rename`: {message}")),
        }
    }
    let mut naming = Naming {
        renames: Renames { all, used: HashSet::new() },
        edition: options.edition(),
        diagnostics,
    };
    let spoken_as = naming.types(module);
    for id in module.ids() {
        let original = module[id].origin.variant_of.map_or(id, |(original, _)| original);
        naming.members(&mut module[id], &spoken_as[&original]);
    }
    for item in options.rename.keys().filter(|item| {
        naming.renames.all.contains_key(item.as_str()) && !naming.renames.used.contains(*item)
    }) {
        let known = module
            .in_order()
            .into_iter()
            .filter_map(|id| spoken_as.get(&id))
            .map(|names| names[0].as_str());
        naming
            .diagnostics
            .error(None, format!("`rename`: there is no type, field or variant `{item}`"))
            .suggest(item, known);
    }

    let mut scope = Scope::default();
    let mut functions: Vec<_> = module.checks.iter_mut().collect();
    functions.sort_by_key(|function| (function.place.owner.rank, function.place.describe()));
    for function in functions {
        let words = snake(&joined(&function.place.owner.word, &function.place.by_path));
        function.name = scope.take(
            Case::Snake,
            &[format!("check_{words}").trim_end_matches('_').to_owned()],
            &function.place.describe(),
        );
    }
}

/// The lower, the stronger.
fn claim(def: &TypeDef) -> u8 {
    let Place { owner, by_path, .. } = &def.origin.place;
    let is_whole = def.origin.is_named && by_path.is_empty();
    match (is_whole, def.origin.variant_of.is_some()) {
        (true, false) if *owner.key == owner.word || owner.rank == (0, 0) => 1,
        (true, false) => 2,
        (true, true) => 3,
        (false, false) => 4,
        (false, true) => 5,
    }
}

impl Naming<'_> {
    /// Returns what `rename` may call each type.
    fn types(&mut self, module: &mut Module) -> HashMap<TypeId, Vec<String>> {
        let mut spoken_as = HashMap::new();
        let mut scope = Scope::of(RESERVED.into_iter().map(str::to_owned));
        let mut waiting = Vec::new();
        for id in module.in_order() {
            let origin = &module[id].origin;
            if origin.variant_of.is_some() {
                waiting.push(id);
                continue;
            }
            let Place { owner, by_title, by_path, .. } = &origin.place;
            let mut names = vec![Case::Type.finish(&joined(&owner.word, by_title))];
            names.extend(
                (by_path.is_empty() && *owner.key != names[0]).then(|| owner.key.to_string()),
            );
            let chosen =
                origin.settings.name.as_ref().map(|name| (name.value.clone(), Some(name.span)));
            match names
                .iter()
                .find_map(|name| self.renames.get(name))
                .map(|name| (name, None))
                .or(chosen)
            {
                Some((name, span)) => {
                    module[id].name = scope.take_chosen(&name, span, self.diagnostics);
                    names.push(name.0);
                }
                None => waiting.push(id),
            }
            spoken_as.insert(id, names);
        }
        waiting.sort_by_key(|&id| (module[id].origin.place.owner.gives_way, claim(&module[id])));
        for id in waiting {
            let origin = &module[id].origin;
            let Place { owner, by_title, by_path, .. } = &origin.place;
            let word = [&owner.word[..], &owner.key]
                .into_iter()
                .find_map(|name| self.renames.get(name))
                .map_or(owner.word.clone(), |name| name.0);
            let wishes = match origin.variant_of {
                Some((original, variant)) => {
                    let name = unescaped(&module[original].name);
                    vec![joined(name, variant.suffix()), format!("{name}As{}", variant.suffix())]
                }
                None if origin.is_named && by_path.is_empty() => vec![word],
                None => vec![
                    joined(&word, by_title),
                    joined(&word, by_path),
                    joined(&word, by_path) + "Value",
                ],
            };
            module[id].name = scope.take(Case::Type, &wishes, &origin.place.describe());
        }
        spoken_as
    }

    fn renamed(&mut self, owners: &[String], member: &str) -> Option<(Name, Option<Span>)> {
        if self.renames.all.is_empty() {
            return None;
        }
        owners
            .iter()
            .find_map(|owner| self.renames.get(&format!("{owner}.{member}")))
            .map(|name| (name, None))
    }

    /// Names the members of one scope: first those that the user named, then those that are
    /// spelt as their names already, then the others. Only the user can give a `contested` name.
    fn name_members(
        &mut self,
        scope: &mut Scope,
        case: Case,
        members: Vec<Member<'_>>,
        contested: Vec<String>,
    ) {
        let (chosen, mut others): (Vec<_>, Vec<_>) =
            members.into_iter().partition(|member| member.chosen.is_some());
        for Member { name, chosen, .. } in chosen {
            if let Some((chosen, span)) = chosen {
                *name = scope.take_chosen(&chosen, span, self.diagnostics);
            }
        }
        scope.0.extend(contested.iter().map(|words| case.finish(words)));
        let words =
            |text: &str| if matches!(case, Case::Snake) { snake(text) } else { recased(text) };
        others.sort_by_cached_key(|member| {
            (words(&member.text) != member.text, !member.text.chars().all(char::is_alphanumeric))
        });
        for Member { name, text, wish, .. } in others {
            *name = scope.take(
                case,
                &[wish.unwrap_or_else(|| words(&text)), words(&spelled_out(&text))],
                &text,
            );
        }
    }

    fn members(&mut self, def: &mut TypeDef, spoken_as: &[String]) {
        let mut scope = Scope::default();
        let listed = def.origin.settings.variants.as_ref().map_or(&[][..], |variants| &variants.0);
        let (mut texts, mut contested) = (Vec::new(), Vec::new());
        let is_short = self.edition.has(Change::ShortVariantNames);
        let has_no_model = def.origin.settings.model.is_none();
        let mut variant = |text: &str| {
            texts.push(text.to_owned());
            let chosen = listed
                .iter()
                .find(|(key, _)| *key.value == *text)
                .map(|(key, name)| (name.clone(), Some(key.span)));
            self.renamed(spoken_as, text).or(chosen)
        };
        let members: Vec<Member<'_>> = match &mut def.body {
            Body::Struct(body) => return self.fields(body, spoken_as),
            Body::Enum(body) => {
                let chosen: Vec<_> = body.constants.iter().map(|own| variant(&own.text)).collect();
                let has_other = body.kind == EnumKind::OpenStrings || body.is_tolerant;
                scope.0.extend(has_other.then(|| "Other".to_owned()));
                let mut wishes = variant_names::constant_wishes(body, has_other);
                if is_short {
                    variant_names::shorten(
                        body,
                        &chosen,
                        &mut wishes,
                        has_no_model.then_some(&def.name),
                        &mut contested,
                    );
                }
                let members = body.constants.iter_mut().zip(chosen).zip(wishes);
                let members = members.map(|((constant, chosen), wish)| Member {
                    chosen,
                    wish,
                    text: constant.text.clone(),
                    name: &mut constant.name,
                });
                members.collect()
            }
            Body::Union(body) => {
                scope.0.extend(body.is_open.then(|| "Other".to_owned()));
                let names: Vec<&str> = body.variants.iter().map(|own| own.name.as_str()).collect();
                // The variants of a model have the names that the user gave them.
                let wishes = match is_short && has_no_model {
                    true => variant_names::without_shared_words(&names),
                    false => names.into_iter().map(str::to_owned).collect(),
                };
                let members = body.variants.iter_mut().zip(wishes).map(|(own, wish)| Member {
                    chosen: variant(&own.name),
                    wish: Some(if scope.0.contains(&wish) {
                        format!("Listed{wish}")
                    } else {
                        wish
                    }),
                    text: own.name.clone(),
                    name: &mut own.name,
                });
                members.collect()
            }
            Body::Alias(_) | Body::Newtype(_) | Body::Tuple(_) => return,
        };
        for (key, _) in
            listed.iter().filter(|(key, _)| !texts.iter().any(|text| **text == *key.value))
        {
            self.diagnostics
                .error(key.span, format!("there is no variant `{}`", key.value))
                .suggest(key, texts.iter().map(String::as_str));
        }
        self.name_members(&mut scope, Case::Variant, members, contested);
    }

    fn fields(&mut self, body: &mut Struct, spoken_as: &[String]) {
        let mut scope = Scope::default();
        let members = body.fields.iter_mut().map(|field| Member {
            chosen: self.renamed(spoken_as, &field.key).or_else(|| {
                field.settings.field.as_ref().map(|name| (name.value.clone(), Some(name.span)))
            }),
            wish: None,
            text: field.key.to_string(),
            name: &mut field.name.field,
        });
        let members = members.collect();
        self.name_members(&mut scope, Case::Snake, members, Vec::new());
        let patterns = body.maps.iter().filter(|map| map.pattern.is_some()).count();
        for map in &mut body.maps {
            let source = map.pattern.as_ref().map(|pattern| pattern.source());
            let wishes = match source {
                None => vec!["extra".to_owned(), "additional_properties".to_owned()],
                Some(_) if patterns == 1 => {
                    vec!["matching".to_owned(), "pattern_properties".to_owned()]
                }
                Some(source) => vec![format!("matching_{}", fingerprint(source, 4))],
            };
            map.name.field = scope.take(Case::Snake, &wishes, source.unwrap_or_default());
        }
        for Binding { field, local } in body
            .fields
            .iter_mut()
            .map(|field| &mut field.name)
            .chain(body.maps.iter_mut().map(|map| &mut map.name))
        {
            let is_in_use = matches!(field.as_str(), "r" | "base" | "extended")
                || Binding::is_name_of_item(field);
            *local = if is_in_use {
                scope.take(Case::Snake, &[format!("the_{}", snake(field))], field)
            } else {
                field.clone()
            };
        }
    }
}

/// A field or a variant that needs a name.
struct Member<'a> {
    name: &'a mut String,
    /// As the spec has it.
    text: String,
    /// A better name than the text gives.
    wish: Option<String>,
    chosen: Option<(Name, Option<Span>)>,
}
