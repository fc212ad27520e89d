//! The table of a struct's setters.

/// Gives a struct a method for each row, which takes the struct and returns it.
///
/// `email => into::<String>(email).then(Some)` converts the argument by `Into`, puts `Some` around
/// it, and sets the field `email`. In place of `into` can stand `exact`, `list` or `exact_list` for
/// an iterator of items, and `map` for one of pairs. In `(query.limit)` the field is that of another,
/// and in `(body?.email)` that of an `Option`, which starts from its default.
#[doc(hidden)]
#[macro_export]
macro_rules! __setters {
    ($name:ident {$(
        $method:ident => $how:ident::<$ty:ty $(,)?>($first:ident $(?.$optional:ident)? $(.$field:ident)? $(,)?)
            $(.then($wrap:path $(,)?))*,
    )*}) => {
        #[allow(clippy::should_implement_trait, clippy::wrong_self_convention)]
        impl $name {$(
            /// Sets the parameter or the property of this name.
            #[must_use]
            pub fn $method(mut self, value: $crate::__setters!(@argument $how $ty)) -> Self {
                let value = $crate::generated::http::setting::$how::<$ty>(value);
                $(let value = $wrap(value);)*
                self.$first $(.get_or_insert_default().$optional)? $(.$field)? = value;
                self
            }
        )*}
    };
    (@argument exact $ty:ty) => { $ty };
    (@argument into $ty:ty) => { impl ::core::convert::Into<$ty> };
    (@argument list $ty:ty) => {
        impl ::core::iter::IntoIterator<Item = impl ::core::convert::Into<$ty>>
    };
    (@argument exact_list $ty:ty) => { impl ::core::iter::IntoIterator<Item = $ty> };
    (@argument map $ty:ty) => {
        impl ::core::iter::IntoIterator<
            Item = (impl ::core::convert::Into<::std::string::String>, impl ::core::convert::Into<$ty>),
        >
    };
}

/// What each kind of row makes of its argument.
#[allow(missing_docs)]
pub mod setting {
    pub use list as exact_list;
    pub use std::convert::identity as exact;

    pub fn into<T>(value: impl Into<T>) -> T {
        value.into()
    }

    pub fn list<T>(items: impl IntoIterator<Item = impl Into<T>>) -> Vec<T> {
        items.into_iter().map(Into::into).collect()
    }

    pub fn map<T>(
        pairs: impl IntoIterator<Item = (impl Into<String>, impl Into<T>)>,
    ) -> crate::Map<T> {
        pairs.into_iter().map(|(key, value)| (key.into(), value.into())).collect()
    }
}
