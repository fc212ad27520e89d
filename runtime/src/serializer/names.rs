//! The macros by which generated code names its properties.

/// A module with a constant for each property, which is its position in the list.
#[doc(hidden)]
#[macro_export]
macro_rules! __indices {
    ($module:ident $(, $name:ident)* $(,)?) => {
        #[allow(clippy::upper_case_acronyms, non_camel_case_types)]
        mod $module {
            enum Index { $($name),* }

            $(pub(super) const $name: usize = Index::$name as usize;)*
        }
    };
}

/// The module `property`, with a type for each name. By these the compiler's errors name the
/// property whose field has a type that does not fit.
#[doc(hidden)]
#[macro_export]
macro_rules! __property_names {
    ($($name:ident),* $(,)?) => {
        #[allow(non_camel_case_types)]
        mod property {
            $(pub enum $name {})*
        }
    };
}
