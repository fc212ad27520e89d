//! What a caller proves its identity with.

use std::fmt;

/// A token, a key or a password. `Debug` does not show it.
///
/// ```
/// let token = specwire_runtime::operation::Secret::from("hunter2");
/// assert!(token.is("hunter2"));
/// assert!(!format!("{token:?}").contains("hunter2"));
/// ```
#[derive(Clone)]
pub struct Secret(String);

impl Secret {
    /// The text itself.
    pub fn expose(&self) -> &str {
        &self.0
    }

    /// Whether it is this text. The time that it takes does not tell where the two differ.
    pub fn is(&self, expected: &str) -> bool {
        let pairs = self.0.bytes().zip(expected.bytes());
        let difference =
            pairs.fold(0, |all, (own, other)| std::hint::black_box(all | (own ^ other)));
        difference == 0 && self.0.len() == expected.len()
    }
}

impl From<String> for Secret {
    fn from(text: String) -> Self {
        Self(text)
    }
}

impl From<&str> for Secret {
    fn from(text: &str) -> Self {
        Self(text.to_owned())
    }
}

impl fmt::Debug for Secret {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        crate::generated::Redacted.fmt(f)
    }
}

/// The credentials of HTTP's basic authentication. `Debug` shows neither part, since some services
/// have their key as the user.
///
/// ```
/// let basic = specwire_runtime::operation::Basic::new("clerk", "hunter2");
/// assert!(basic.user == "clerk" && basic.password.is("hunter2"));
/// ```
#[derive(Clone)]
pub struct Basic {
    /// It cannot have a colon.
    pub user: String,
    /// It may be empty.
    pub password: Secret,
}

impl Basic {
    /// From a user's name and password.
    pub fn new(user: impl Into<String>, password: impl Into<Secret>) -> Self {
        Self { user: user.into(), password: password.into() }
    }
}

impl fmt::Debug for Basic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Basic").finish_non_exhaustive()
    }
}

/// Where a security scheme has its secret.
#[derive(Clone, Copy, PartialEq)]
#[allow(missing_docs)]
pub enum Scheme {
    Basic,
    /// In `Authorization`, after this word, such as `Bearer`.
    Authorization(&'static str),
    Header(&'static str),
    Query(&'static str),
    Cookie(&'static str),
}

/// Schemes that must all be satisfied.
#[derive(Clone, Copy)]
pub struct Requirement {
    /// Of the variant of the generated enum.
    pub(crate) name: &'static str,
    pub(crate) schemes: &'static [Scheme],
    /// What the spec calls each of the schemes.
    pub(crate) names: &'static [&'static str],
    pub(crate) scopes: &'static [&'static str],
}

#[allow(missing_docs)]
impl Requirement {
    pub const fn new(name: &'static str, schemes: &'static [Scheme]) -> Self {
        Self { name, schemes, names: &[], scopes: &[] }
    }

    #[must_use]
    pub const fn named(self, names: &'static [&'static str]) -> Self {
        Self { names, ..self }
    }

    #[must_use]
    pub const fn scopes(self, scopes: &'static [&'static str]) -> Self {
        Self { scopes, ..self }
    }
}

/// The values of a requirement's schemes, in their order. Only basic authentication has a user.
#[derive(Clone, Default)]
pub struct Secrets(pub(crate) std::collections::VecDeque<Basic>);

#[allow(missing_docs)]
impl Secrets {
    pub fn secret(&mut self) -> Option<Secret> {
        self.basic().map(|own| own.password)
    }

    pub fn basic(&mut self) -> Option<Basic> {
        self.0.pop_front()
    }

    #[must_use]
    pub fn with_secret(self, secret: Secret) -> Self {
        self.with_basic(Basic::new("", secret))
    }

    #[must_use]
    pub fn with_basic(mut self, basic: Basic) -> Self {
        self.0.push_back(basic);
        self
    }
}

/// The generated enum `Credentials`.
pub trait Credentials: Sized + 'static {
    #[doc(hidden)]
    fn from_secrets(name: &str, secrets: &mut Secrets) -> Option<Self>;

    #[doc(hidden)]
    fn into_secrets(self) -> (Requirement, Secrets);
}

/// For a spec with no security.
impl Credentials for std::convert::Infallible {
    fn from_secrets(_: &str, _: &mut Secrets) -> Option<Self> {
        None
    }

    fn into_secrets(self) -> (Requirement, Secrets) {
        match self {}
    }
}
