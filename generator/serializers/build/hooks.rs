//! Declaring hooks, and calling those of computed properties.

use std::rc::Rc;

use serde_json::Value as Json;

use super::Builder;
use crate::ir::names::Case;
use crate::ir::{Field, Integer, Type};
use crate::load::Span;
use crate::rust::{escaped, is_name};
use crate::schema::settings::{All, ByName, ComputedKeys, Located, Name, RustType, is_on};
use crate::serializers::hooks::Dependence;
use crate::serializers::{
    Argument, Bound, Hook, HookRef, Passed, Preparation, SerializerId, Signature, ValueType, Write,
};

impl<'a> Builder<'a> {
    /// The hook that a setting names.
    pub(super) fn named_hook(
        &mut self,
        serializer: SerializerId,
        setting: &Option<Located<Name>>,
        signature: Signature,
        key: Option<&Rc<str>>,
    ) -> Option<HookRef> {
        let name = self.honour(setting)?;
        Some(self.hook(serializer, &escaped(&name.0), name.span, signature, key))
    }

    /// The hooks of a setting of which several can hold.
    pub(super) fn named_hooks(
        &mut self,
        serializer: SerializerId,
        setting: &Option<Located<All<Name>>>,
        signature: &Signature,
        key: Option<&Rc<str>>,
    ) -> Vec<HookRef> {
        let names = self.honour(setting).into_iter().flat_map(|names| &names.0);
        names
            .map(|name| self.hook(serializer, &escaped(&name.0), name.span, signature.clone(), key))
            .collect()
    }

    /// Declares a hook, unless the serializer or a parent with the same model has it already.
    pub(super) fn hook(
        &mut self,
        serializer: SerializerId,
        name: &str,
        span: Span,
        signature: Signature,
        key: Option<&Rc<str>>,
    ) -> HookRef {
        let is_for_input = signature.is_for_input();
        let listed = self.graph.settings.shared_hooks.iter().flat_map(|names| &names.value);
        if listed.into_iter().any(|own| escaped(&own.0) == name) {
            let hook =
                Hook { name: name.to_owned(), signature, keys: key.into_iter().cloned().collect() };
            self.share(serializer, hook, span);
            let owner = if is_for_input { Bound::SharedInputHooks } else { Bound::SharedHooks };
            return HookRef { owner, name: name.to_owned() };
        }
        let is_heritable = signature.dependence() != Dependence::Serializer;
        let has_it = |other: &SerializerId| {
            let hooks =
                if is_for_input { &self.all[*other].input_hooks } else { &self.all[*other].hooks };
            hooks.iter().any(|hook| hook.name == name && hook.signature == signature)
        };
        let shares_model = |other: &SerializerId| {
            is_heritable && self.all[*other].model == self.all[serializer].model
        };
        let owner = self
            .ancestors(serializer)
            .into_iter()
            .filter(shares_model)
            .find(has_it)
            .unwrap_or(serializer);
        let hooks = if is_for_input {
            &mut self.all[owner].input_hooks
        } else {
            &mut self.all[owner].hooks
        };
        match hooks.iter_mut().find(|hook| hook.name == name) {
            Some(hook) if hook.signature == signature => {
                hook.keys.extend(key.filter(|key| !hook.keys.contains(key)).cloned())
            }
            Some(_) => _ = self.diagnostics.error(
                span,
                format!(
                    "the hook `{name}` is used elsewhere with other parameters or another result"
                ),
            ),
            None => hooks.push(Hook {
                name: name.to_owned(),
                signature,
                keys: key.into_iter().cloned().collect(),
            }),
        }
        HookRef {
            owner: if is_for_input { Bound::InputHooks(owner) } else { Bound::Hooks(owner) },
            name: name.to_owned(),
        }
    }

    /// Declares a hook that `shared-hooks` lists, unless another serializer has done so.
    fn share(&mut self, serializer: SerializerId, hook: Hook, span: Span) {
        let Some(index) = self.all.shared.hooks.iter().position(|(_, own)| own.name == hook.name)
        else {
            return self.all.shared.hooks.push((serializer, hook));
        };
        let (first, known) = &self.all.shared.hooks[index];
        let difference = match hook.signature.dependence() {
            _ if known.signature != hook.signature => "other parameters or another result",
            Dependence::Serializer if *first != serializer => "the types of its own serializer",
            Dependence::Model if self.all[*first].model != self.all[serializer].model => {
                "another model"
            }
            _ => {
                let keys = &mut self.all.shared.hooks[index].1.keys;
                return keys.extend(hook.keys.into_iter().find(|key| !keys.contains(key)));
            }
        };
        let owner = self.module[self.all[*first].wire].origin.place.describe();
        self.error(
            span,
            format!("the hook `{}` cannot be shared: for `{owner}` it has {difference}", hook.name),
        )
        .help("take it out of `shared-hooks`");
    }

    /// Names the traits of the shared hooks, and reports what the document sets in vain.
    pub(super) fn finish_shared_hooks(&mut self) {
        let settings = &self.graph.settings;
        let [output, input] = ["SharedHooks", "SharedInputHooks"]
            .map(|name| self.types.take(Case::Type, &[name.to_owned()], name));
        (self.all.shared.output_name, self.all.shared.input_name) = (output, input);
        let own = self
            .all
            .ids()
            .flat_map(|id| self.all[id].hooks.iter().chain(&self.all[id].input_hooks));
        let known: Vec<&str> = own.map(|hook| &*hook.name).collect();
        for name in settings.shared_hooks.iter().flat_map(|names| &names.value) {
            if self.all.shared.hooks.iter().all(|(_, hook)| hook.name != escaped(&name.0)) {
                self.diagnostics
                    .warn(name.span, format!("no serializer has a hook `{}` to share", name.0))
                    .suggest(&name.0, known.iter().copied());
            }
        }
        let waits = |id| self.all[id].is_prepared() || self.all[id].waits_for_storage();
        if let Some(connection) =
            settings.connection.as_ref().filter(|_| !self.all.ids().any(waits))
        {
            self.diagnostics
                .warn(connection.span, "`connection` has no effect, because no hook is `async`")
                .help("it is for the hooks of `relation`, `unique`, `before-store` and `prepare`");
        }
    }

    /// The serializers of the named schemas that a serializer's schema includes.
    pub(super) fn ancestors(&self, serializer: SerializerId) -> Vec<SerializerId> {
        let included = self.graph.closure(&self.module[self.all[serializer].wire].origin.schemas);
        let named = included.into_iter().filter_map(|schema| self.module.type_of(schema));
        let serializers =
            named.filter_map(|wire| self.all.ids().find(|&other| self.all[other].wire == wire));
        serializers.filter(|&other| other != serializer).collect()
    }

    /// Calls a computed property's hook. `returns` is the type for it unless the spec has another.
    pub(super) fn call(
        &mut self,
        serializer: SerializerId,
        member: usize,
        field: &Field,
        keys: &ComputedKeys,
        returns: ValueType,
        then: Write,
    ) -> Write {
        let (mut parameters, mut arguments) = (Vec::new(), Vec::new());
        for name in keys.uses.iter().flat_map(|uses| &uses.value) {
            if let Some((rust, passed)) = self.shared(serializer, member, name) {
                parameters.push((escaped(name), Argument::Shared(rust.0.clone())));
                arguments.push(passed);
            }
        }
        for (name, json) in keys.args.iter().flat_map(|args| &args.0) {
            let ty = match &json.0 {
                Json::Bool(_) => Type::Boolean,
                Json::Number(number) if number.is_i64() => Type::Integer(Integer::I64),
                Json::Number(_) => Type::F64,
                _ => Type::String,
            };
            let is_free = is_name(name)
                && &*name.value != "model"
                && parameters.iter().all(|(other, _)| *other != escaped(name));
            match self.module.literal(&json.0, &ty).filter(|_| is_free) {
                Some(literal) => arguments.push(Passed::Constant(literal)),
                None => {
                    _ = self.error(
                        name.span,
                        "an argument has a name of its own, and is a string, a number or a boolean",
                    )
                }
            }
            parameters.push((escaped(name), Argument::Constant(ty)));
        }
        let is_fallible = is_on(&keys.fallible);
        let returns =
            keys.returns.as_ref().map_or(returns, |own| ValueType::Wire(Type::Own(own.0.clone())));
        let (name, span) = keys
            .hook
            .as_ref()
            .map_or((field.name.field.clone(), field.span), |name| (escaped(&name.0), name.span));
        let hook = self.hook(
            serializer,
            &name,
            span,
            Signature::Computed { parameters, returns, is_fallible },
            Some(&field.key),
        );
        Write::Call {
            hook,
            arguments,
            failure_at: is_fallible.then(|| Rc::clone(&field.key)),
            then: then.into(),
        }
    }

    /// What `uses` names: work that is done once for an object, or once for a response.
    fn shared(
        &mut self,
        serializer: SerializerId,
        member: usize,
        name: &Located<Rc<str>>,
    ) -> Option<(&'a RustType, Passed)> {
        let settings = self.settings(serializer);
        let declared = |setting: &'a Option<Located<ByName<RustType>>>| {
            setting.iter().flat_map(|entries| &entries.0).filter(|(key, _)| is_name(key))
        };
        let find = |setting| {
            declared(setting).find(|(key, _)| key.value == name.value).map(|(_, rust)| rust)
        };
        let (method, plain) = (escaped(name), name.to_string());
        if let Some(rust) = find(&settings.per_object) {
            self.honour(&settings.per_object);
            let hook = self.hook(
                serializer,
                &method,
                name.span,
                Signature::PerObject(rust.0.clone()),
                None,
            );
            let per_object = &mut self.all[serializer].output.per_object;
            per_object.extend(Some(plain.clone()).filter(|name| !per_object.contains(name)));
            return Some((rust, Passed::PerObject { name: plain, hook }));
        }
        let Some(rust) = find(&settings.prepare) else {
            let known = declared(&settings.per_object)
                .chain(declared(&settings.prepare))
                .map(|(key, _)| &*key.value);
            self.error(name.span, format!("neither `per-object` nor `prepare` declares `{plain}`"))
                .suggest(name, known);
            return None;
        };
        self.honour(&settings.prepare);
        let hook =
            self.hook(serializer, &method, name.span, Signature::Prepare(rust.0.clone()), None);
        let known = self
            .all
            .preparations
            .iter()
            .position(|other| other.serializer == serializer && other.hook.name == method);
        let index = known.unwrap_or_else(|| {
            let name = self.stem(&format!("{}_{plain}", self.all[serializer].names.stem), &plain);
            self.all.preparations.push(Preparation {
                name,
                serializer,
                hook,
                ty: rust.0.clone(),
                members: Vec::new(),
            });
            self.all.preparations.len() - 1
        });
        self.all.preparations[index].members.push(member);
        Some((rust, Passed::Prepared(index)))
    }
}
