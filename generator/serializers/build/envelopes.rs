//! The generated code for envelopes.

use super::Builder;
use crate::ir::TypeId;
use crate::ir::names::Case;
use crate::rust::unescaped;
use crate::serializers::Envelope;

impl Builder<'_> {
    pub(super) fn find_envelopes(&mut self) {
        let (module, mut found) = (self.module, self.module.envelopes());
        let all = &self.all;
        let public = |core: TypeId| all.ids().find(|&id| all[id].wire == core && all[id].is_public);
        found.retain(|_, own| public(own.core).is_some());
        let mut envelopes = Vec::new();
        for (&wire, own) in &found {
            let Some(serializer) = public(own.core) else { continue };
            let (def, origin) = (&module[wire], &module[wire].origin);
            let layers = std::iter::successors(Some((wire, own)), |(_, own)| {
                own.inner.zip(found.get(&own.inner?))
            });
            let path = layers.map(|(id, own)| module.fields(id)[own.field].key.clone()).collect();
            let is_request = origin.variant_of.is_some() || origin.place.owner.is_request;
            let name = format!("{}Of", unescaped(&def.name));
            let reads =
                all[serializer].input.as_ref().is_some_and(|input| input.request_types.is_some());
            envelopes.push(Envelope {
                wire,
                serializer,
                field: own.field,
                inner: own.inner.and_then(|inner| found.keys().position(|&id| id == inner)),
                is_list: own.is_list,
                for_replies: (!is_request)
                    .then(|| self.types.take(Case::Type, &[name], &origin.place.describe())),
                for_requests: own.checks.clone().filter(|_| reads).map(|checks| (path, checks)),
            });
        }
        self.all.envelopes = envelopes;
    }
}
