//! The `servers` of a spec.

use super::ClientError;

/// An entry of the spec's `servers`. A client sends to one only if it is made with its URL.
///
/// ```
/// use specwire_runtime::client::ServerUrl;
///
/// const REGIONAL: ServerUrl = ServerUrl::new("https://{region}.example.com", "")
///     .variables(&[("region", "eu", &["eu", "us"])]);
/// assert_eq!(REGIONAL.url(&[])?, "https://eu.example.com");
/// assert_eq!(REGIONAL.url(&[("region", "us")])?, "https://us.example.com");
/// assert!(REGIONAL.url(&[("region", "moon")]).is_err());
/// # Ok::<(), specwire_runtime::client::ClientError>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct ServerUrl {
    /// Its URL, with each variable in braces.
    pub template: &'static str,
    /// What the spec says of it.
    pub description: &'static str,
    /// Each with its name, its default, and the values that it may have. With none, any will do.
    pub variables: &'static [Variable],
}

type Variable = (&'static str, &'static str, &'static [&'static str]);

impl ServerUrl {
    #[doc(hidden)]
    pub const fn new(template: &'static str, description: &'static str) -> Self {
        Self { template, description, variables: &[] }
    }

    #[doc(hidden)]
    #[must_use]
    pub const fn variables(self, variables: &'static [Variable]) -> Self {
        Self { variables, ..self }
    }

    /// Its URL, with these values for some variables, and the defaults for the others.
    ///
    /// # Errors
    ///
    /// It has no such variable, a value is not allowed, or a variable has none.
    pub fn url(&self, values: &[(&str, &str)]) -> Result<String, ClientError> {
        let unfit = |name: &str, reason: &str| {
            ClientError::Request(crate::EncodeError::at_key(name, reason.into()))
        };
        let mut url = self.template.to_owned();
        let defaults = self.variables.iter().map(|&(name, default, _)| (name, default));
        for &(name, value) in values {
            let allowed =
                self.variables.iter().find(|own| own.0 == name).map_or(&[][..], |own| own.2);
            if !self.template.contains(&format!("{{{name}}}")) {
                return Err(unfit(name, "the server has no such variable"));
            }
            if !allowed.is_empty() && !allowed.contains(&value) {
                return Err(unfit(name, &format!("the variable must be one of {allowed:?}")));
            }
        }
        for (name, value) in values.iter().copied().chain(defaults) {
            url = url.replace(&format!("{{{name}}}"), value);
        }
        match url.split_once('{').and_then(|(_, rest)| rest.split_once('}')) {
            Some((name, _)) => Err(unfit(name, "the variable has no default")),
            None => Ok(url),
        }
    }
}
