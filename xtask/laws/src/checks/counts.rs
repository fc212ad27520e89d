//! Work and hook calls are counted at one size, and at ten times that.

use serde_json::{Value, json};

use super::{Law, STORED, Trial};
use crate::document::{self, Content};
use crate::service::{Action, Caller};

/// How much faster than the document its cost may grow. Buffers double, so some slack is needed.
const SLACK: usize = 3;

impl Trial<'_> {
    pub(super) fn in_proportion(&mut self) -> anyhow::Result<()> {
        let leaf = document::leaf(self.case, self.model_side(), STORED);
        let mut sizes = Vec::new();
        for size in [2, 20] {
            let stored = self.store(&Content {
                leaf: leaf.clone(),
                others: leaf.clone(),
                items: size,
                entries: size,
            })?;
            let shown = self.service.call(Action::Get, Caller::Guest, &stored, &Value::Null)?;
            let leaves = stored.to_string().matches("\"name\"").count();
            if shown.prepared > leaves {
                self.breaches.insert(
                    Law::InProportion,
                    format!("`prepare` got {} models of {leaves}", shown.prepared),
                );
            }
            let mut costs = vec![(Action::Get, shown.allocated, shown.hook_calls)];
            if let Ok(body) = shown.outcome {
                let renamed =
                    serde_json::from_str(&body.to_string().replace(":\"name\"", ":\"renamed\""))?;
                for action in [Action::Create, Action::Replace, Action::Update] {
                    let reply = self.service.call(action, Caller::Guest, &stored, &renamed)?;
                    costs.push((action, reply.allocated, reply.hook_calls));
                }
            }
            sizes.push((stored.to_string().len(), costs));
        }
        let ((small_size, small), (large_size, large)) = (&sizes[0], &sizes[1]);
        let is_in_proportion =
            |small: usize, large: usize| large * small_size <= SLACK * small.max(1) * large_size;
        for ((action, bytes, calls), (_, more_bytes, more_calls)) in small.iter().zip(large) {
            if !is_in_proportion(*bytes, *more_bytes) || !is_in_proportion(*calls, *more_calls) {
                let breach = format!(
                    "{action:?} takes {bytes} bytes and {calls} hook calls for a model of {small_size} bytes, \
                     but {more_bytes} and {more_calls} for one of {large_size}"
                );
                self.breaches.insert(Law::InProportion, breach);
            }
        }
        Ok(())
    }

    /// A list that is refused takes no more memory for being ten times as long.
    pub(super) fn memory_of_lists(&mut self) -> anyhow::Result<()> {
        let mut many = |body: &Value, count: usize| {
            let list = Value::from(vec![body.clone(); count]);
            self.service.call(Action::Weigh, Caller::Staff, &Value::Null, &list)
        };
        let [few, lots] = [many(&json!({}), 1_000)?, many(&json!({}), 10_000)?];
        // The program makes a copy of the text to put it into an envelope.
        if few.outcome.is_err() && lots.peak > few.peak + 10 * 10_000 {
            let breach = format!("refusals take {} and {} bytes", few.peak, lots.peak);
            self.breaches.insert(Law::InProportion, breach);
        }
        Ok(())
    }
}
