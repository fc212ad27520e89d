//! The credentials that a client holds.

use std::sync::Arc;

use futures_util::lock::Mutex;

use super::{ClientError, Pending};
use crate::HookError;
use crate::http::operation::Basic;
use crate::http::operation::table::{Requirement, Scheme, Secrets};

/// The values of one variant of the generated enum.
pub(super) type Key = Arc<(Requirement, Secrets)>;

/// The latest first.
#[derive(Clone, Default)]
pub(super) struct Keyring(Vec<Key>);

impl Keyring {
    pub(super) fn with(mut self, key: Option<Key>) -> Self {
        self.0.splice(..0, key);
        self
    }

    /// The secrets for the first alternative that was given as it is, or else for the first whose
    /// schemes were all given in others.
    pub(super) fn for_security(&self, security: &[Requirement]) -> Vec<(Scheme, &Basic)> {
        let exact = |wanted: &Requirement| {
            Some(self.0.iter().find(|key| key.0.name == wanted.name)?.1.0.iter().collect())
        };
        let composed = |wanted: &Requirement| {
            let secret = |name| {
                self.0
                    .iter()
                    .find_map(|key| key.1.0.get(key.0.names.iter().position(|own| own == name)?))
            };
            wanted
                .names
                .iter()
                .map(secret)
                .collect::<Option<Vec<_>>>()
                .filter(|own| !own.is_empty())
        };
        let found = (security.iter().find_map(|own| Some((own, exact(own)?))))
            .or_else(|| security.iter().find_map(|own| Some((own, composed(own)?))));
        found
            .into_iter()
            .flat_map(|(own, secrets)| own.schemes.iter().copied().zip(secrets))
            .collect()
    }

    /// Text from a service, without any secret that it repeats.
    pub(super) fn redacted(&self, text: String) -> String {
        let all = self.0.iter().flat_map(|key| &key.1.0);
        // Some services have their key as the user, with no password.
        let secrets = all.map(|own| {
            Some(own.password.expose()).filter(|own| !own.is_empty()).unwrap_or(&own.user)
        });
        secrets
            .filter(|own| !own.is_empty())
            .fold(text, |text, own| text.replace(own, "<redacted>"))
    }
}

/// Credentials that expire, and the function that gives new ones.
pub(super) struct Renewal {
    fetch: Box<dyn Fn() -> Pending<Result<Key, HookError>> + Send + Sync>,
    /// Calls wait here while one of them fetches.
    current: Mutex<Option<Key>>,
}

impl Renewal {
    pub(super) fn new(
        fetch: impl Fn() -> Pending<Result<Key, HookError>> + Send + Sync + 'static,
    ) -> Self {
        Self { fetch: Box::new(fetch), current: Mutex::new(None) }
    }

    /// The current credentials, unless they are the ones that were `refused`.
    pub(super) async fn key(&self, refused: Option<&Key>) -> Result<Key, ClientError> {
        let mut current = self.current.lock().await;
        let key =
            match current.take().filter(|own| refused.is_none_or(|old| !Arc::ptr_eq(own, old))) {
                Some(key) => key,
                None => (self.fetch)().await.map_err(ClientError::Credentials)?,
            };
        Ok(Arc::clone(current.insert(key)))
    }
}
