//! Write-only values that a request gives, and that the application's model would lose.

use super::Builder;
use crate::serializers::{Input, SerializerId};

impl Builder<'_> {
    /// A plain type has no field for what no reply shows. At the top that is plain to see, and the
    /// value is in the changes. Inside an own model, as in a JSON column, it would just be gone.
    pub(super) fn report_lost_values(&mut self) {
        let mut holders: Vec<SerializerId> =
            self.all.ids().filter(|&id| !self.has_plain_model(id)).collect();
        let own_models = holders.len();
        let mut next = 0;
        while let Some(&holder) = holders.get(next) {
            for nested in self.all[holder].input.iter().flat_map(Input::all_nested) {
                if !holders.contains(&nested.serializer) {
                    holders.push(nested.serializer);
                }
            }
            next += 1;
        }
        for plain in holders.split_off(own_models) {
            let owner = self.module[self.all[plain].wire].origin.place.describe();
            for field in self.fields(plain) {
                if !field.access.is_in_output() && field.rules.settings.store.is_none() {
                    let message = format!(
                        "`{}` is validated and then not stored, because the plain type of `{owner}` has no field for it",
                        field.key
                    );
                    self.diagnostics
                        .warn(field.span, message)
                        .help("give its schema a `model`, or say `store: false` if that is meant");
                }
            }
        }
    }
}
