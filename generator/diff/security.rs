//! Do the credentials that an operation's sender has still let it in?

use super::operations::Pairing;
use super::{Both, Party, Verdict};
use crate::schema::{Endpoint, Requirement, Scheme};

/// HTTP gives no meaning to the case of a header's name, or to that of a scheme of `Authorization`.
fn is_same(left: &Scheme, right: &Scheme) -> bool {
    match (left, right) {
        (Scheme::Header(left), Scheme::Header(right))
        | (Scheme::Authorization(left), Scheme::Authorization(right)) => {
            left.eq_ignore_ascii_case(right)
        }
        _ => left == right,
    }
}

fn has_secrets(held: &Requirement, asked: &Requirement) -> bool {
    let has = |scheme| held.schemes.iter().any(|(_, own)| is_same(own, scheme));
    asked.schemes.iter().all(|(_, scheme)| has(scheme))
}

fn missing_scope<'a>(held: &Requirement, asked: &'a Requirement) -> Option<&'a String> {
    asked.scopes.iter().find(|scope| !held.scopes.contains(scope))
}

impl Pairing<'_> {
    pub(super) fn security(&mut self, both: Both<&Endpoint>, sender: Party) {
        let (open, places) = ([Requirement::default()], both.map(|own| Some(own.span)));
        let all = both.map(|own| if own.security.is_empty() { &open[..] } else { &own.security });
        let (sent, accepted) = all.sent_by(sender);
        for held in sent {
            let near = Vec::from_iter(accepted.iter().filter(|asked| has_secrets(held, asked)));
            if near.iter().any(|asked| missing_scope(held, asked).is_none()) {
                if sender == Party::Client && near.iter().all(|own| !own.schemes.is_empty()) {
                    self.flows(held, &near);
                }
                continue;
            }
            let names =
                Vec::from_iter(held.schemes.iter().map(|(name, _)| &**name)).join("` and `");
            let what = match (sender, near.first().and_then(|asked| missing_scope(held, asked))) {
                (Party::Service, _) => "it may now lack the credentials that it had".to_owned(),
                _ if names.is_empty() => "credentials are now needed".to_owned(),
                (_, Some(scope)) => {
                    format!("the credentials `{names}` now need the scope `{scope}`")
                }
                (_, None) => format!("the credentials `{names}` are no longer enough"),
            };
            self.note(Verdict::Breaking, what, places);
        }
    }

    /// A request has the same header whoever has issued its token, so this is no proof of a break.
    fn flows(&mut self, held: &Requirement, accepted: &[&Requirement]) {
        let offered = || accepted.iter().flat_map(|own| &own.flows);
        for flow in &held.flows {
            if !offered().any(|own| own.name == flow.name && own.url == flow.url) {
                let what = format!("the flow `{}` is no longer at `{}`", flow.name, flow.url);
                let places =
                    Both { old: Some(flow.span), new: offered().next().map(|own| own.span) };
                self.note(Verdict::Caution, what, places);
            }
        }
    }
}
