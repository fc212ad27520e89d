//! The tables of structs, string enums and newtypes.
//!
//! The macros name everything by its full path, because a schema may be called `Option` or `Some`.

/// Gives a struct `Decode`, `Encode` and `validate`, from a row for each key as JSON spells it.
///
/// | row | the key |
/// |---|---|
/// | `"id" => required(id)` | must be there, and is read into the field `id` |
/// | `"title" => required(title, RULE)` | is also held to a rule, such as a check function |
/// | `"note" => optional(note)` | may be left out, and its field is an `Option` |
/// | `"note" => maybe(note)` | may also be null, and its field is a `Maybe` |
/// | `"limit" => defaulted(limit).or(10)` | has a default |
/// | `["a", "b"] => ignored` | has no field; the others are `read_only` and `rejected` |
/// | `_ if PATTERN => kept(matching)` | matches a pattern, and goes into a map |
/// | `_ => kept(extra)` | is any other; this row can also be `ignored` or `rejected` |
///
/// Rows for `Self` are about the whole object: `checked(FUNCTION)`, `lenient()`, and `empty()` for
/// a struct whose `new` is its `Default`.
#[doc(hidden)]
#[macro_export]
macro_rules! __object {
    // With `FIELD as VARIABLE`, for a struct with a field whose name a function or a type has too.
    ($name:ident {
        $($key:literal => $presence:ident($field:ident as $variable:ident $(, $rule:expr)? $(,)?)
            $(.or($default:expr $(,)?))? $(.or_else($decoded:expr $(,)?))? $(.message($message:expr $(,)?))?,)*
        $([$($left_out:literal),*] => $fate:ident,)*
        $(_ if $pattern:ident => kept($matching:ident $(, $matching_rule:expr)? $(,)?),)*
        _ => $other:ident $(($extra:ident $(, $extra_rule:expr)? $(,)?))?,
        $(Self => $whole:ident($($argument:expr $(,)?)?),)*
    }) => {
        $crate::__methods!($name $($whole)*);

        const _: () = {
            static KEYS: $crate::generated::Keys = $crate::generated::Keys::escaped(
                &[$($key,)* $($($left_out,)*)*],
                &[$($crate::__row!(is_required $presence)),*],
            );

            impl $crate::Decode for $name {
                #[allow(unused_mut, unused_variables, unused_assignments)]
                fn decode(r: &mut $crate::Reader<'_>) -> ::core::option::Option<Self> {
                    $crate::__decode!(r [$($whole($($argument)?))*] {
                        $(let mut $variable = ::core::option::Option::None;)*
                        $(let mut $matching = $crate::Map::new();)*
                        $(let mut $extra = $crate::Map::new();)?
                        let mut members = r.object(&KEYS)?;
                        // The compiler makes one jump of these tests.
                        while let ::core::option::Option::Some(mut index) = members.next(r) {
                            $(if $crate::generated::counts_down(&mut index) {
                                r.fill(&mut $variable, $crate::__row!(rule $presence $($rule)?));
                                continue;
                            })*
                            $($(if $crate::generated::counts_down(&mut index) {
                                $crate::__row!(other $fate members r $left_out);
                                continue;
                            })*)*
                            $(if members.key_matches(r, &$pattern) {
                                $crate::__row!(other kept members r $matching $(, $matching_rule)?);
                                continue;
                            })*
                            $crate::__row!(other $other members r $($extra $(, $extra_rule)?)?);
                        }
                        $($(members.word_escaped(r, $key, $message);)?)*
                        ::core::option::Option::Some(Self {
                            $($field: $crate::__row!(value $presence $variable
                                $(.or_else(|| ::core::option::Option::Some($default)))?
                                $(.or_else($decoded))?),)*
                            $($matching,)*
                            $($extra,)?
                        })
                    })
                }

                #[inline]
                #[allow(unused_variables)]
                fn verify(value: &Self, v: &mut $crate::generated::Verifier) -> ::core::option::Option<bool> {
                    $crate::__verify!([$($whole)*] {
                        $(if !value.$matching.is_empty() {
                            return ::core::option::Option::None;
                        })*
                        v.enter() && {
                            let is_valid = true
                                $(&& v.$presence(&value.$field, $crate::__row!(rule $presence $($rule)?)))*
                                $(&& v.kept(&value.$extra, &KEYS, $crate::__row!(rule kept $($extra_rule)?)))?;
                            v.leave(is_valid)
                        }
                    })
                }
            }

            impl $crate::Encode for $name {
                fn encode(&self, w: &mut $crate::Writer) {
                    let ::core::option::Option::Some(start) = w.open() else { return };
                    $($crate::__row!(write $presence w, ::core::concat!(",\"", $key, "\":"), &self.$field);)*
                    $(w.kept(&self.$matching, &KEYS);)*
                    $(w.kept(&self.$extra, &KEYS);)?
                    w.close_object(start);
                }
            }
        };
    };
    ($name:ident {
        $($key:literal => $presence:ident($field:ident $(, $rule:expr)? $(,)?)
            $(.or($default:expr $(,)?))? $(.or_else($decoded:expr $(,)?))? $(.message($message:expr $(,)?))?,)*
        $([$($left_out:literal),*] => $fate:ident,)*
        $(_ if $pattern:ident => kept($matching:ident $(, $matching_rule:expr)? $(,)?),)*
        _ => $other:ident $(($extra:ident $(, $extra_rule:expr)? $(,)?))?,
        $(Self => $whole:ident($($argument:expr $(,)?)?),)*
    }) => {
        $crate::__object!($name {
            $($key => $presence($field as $field $(, $rule)?)
                $(.or($default))? $(.or_else($decoded))? $(.message($message))?,)*
            $([$($left_out),*] => $fate,)*
            $(_ if $pattern => kept($matching $(, $matching_rule)?),)*
            _ => $other $(($extra $(, $extra_rule)?))?,
            $(Self => $whole($($argument)?),)*
        });
    };
}

/// The parts of one row of a struct's table.
#[doc(hidden)]
#[macro_export]
macro_rules! __row {
    (rule maybe) => { $crate::generated::nullable($crate::generated::Decoded) };
    (rule $presence:ident) => { $crate::generated::Decoded };
    (rule $presence:ident $rule:expr) => { $rule };
    (is_required required) => { true };
    (is_required $presence:ident) => { false };
    (value optional $value:expr) => { $value };
    (value maybe $value:expr) => { $crate::generated::maybe($value) };
    (value $presence:ident $value:expr) => { $value? };
    (write optional $w:ident, $key:expr, $value:expr) => { $w.optional($key, $value) };
    (write maybe $w:ident, $key:expr, $value:expr) => { $w.maybe($key, $value) };
    (write $presence:ident $w:ident, $key:expr, $value:expr) => { $w.field($key, $value) };
    (other ignored $members:ident $r:ident $($key:literal)?) => { $members.ignore($r) };
    (other rejected $members:ident $r:ident $($key:literal)?) => { $members.reject($r) };
    (other read_only $members:ident $r:ident $key:literal) => { $members.reject_read_only($r) };
    (other kept $members:ident $r:ident $map:ident $(, $rule:expr)? $(,)?) => {
        $members.keep_by($r, &mut $map, $crate::__row!(rule kept $($rule)?))
    };
}

/// The body of a `decode`, inside what the rows for `Self` put around it.
#[doc(hidden)]
#[macro_export]
macro_rules! __decode {
    ($r:ident [] $body:block) => { $body };
    ($r:ident [empty() $($others:tt)*] $body:block) => { $crate::__decode!($r [$($others)*] $body) };
    ($r:ident [lenient() $($others:tt)*] $body:block) => {
        $r.lenient(|$r| $crate::__decode!($r [$($others)*] $body))
    };
    ($r:ident [checked($check:expr) $($others:tt)*] $body:block) => {
        $r.checked(|$r| $crate::__decode!($r [$($others)*] $body), $check)
    };
}

/// The body of a `verify`. A check of the whole value needs its JSON.
#[doc(hidden)]
#[macro_export]
macro_rules! __verify {
    ([] $is_valid:block) => { ::core::option::Option::Some($is_valid) };
    ([checked $($others:tt)*] $is_valid:block) => { ::core::option::Option::None };
    ([$other:ident $($others:tt)*] $is_valid:block) => { $crate::__verify!([$($others)*] $is_valid) };
}

/// The methods that every generated type has.
#[doc(hidden)]
#[macro_export]
macro_rules! __methods {
    ($name:ident empty $($others:ident)*) => {
        $crate::__methods!($name {
            /// A value with no properties.
            #[inline]
            pub fn new() -> Self {
                <Self as ::core::default::Default>::default()
            }
        });
    };
    ($name:ident $($others:ident)* $({ $($method:item)* })? $(,)?) => {
        impl $name {
            $($($method)*)?

            /// Checks a value that was built by hand against the schema.
            #[inline]
            pub fn validate(&self) -> ::core::result::Result<(), $crate::Errors> {
                $crate::validate(self)
            }
        }
    };
}

/// Gives an enum of strings `VALUES`, `as_str`, `Display`, `FromStr`, `Decode`, `Encode` and
/// `validate`, from a row such as `"paid" => Paid` for each value.
///
/// With the row `_ => open_choice(Other)` it takes any string. With `_ => tolerated_choice(Other)`
/// it does so only when it is read leniently. The rows for `Self` are those of a struct.
#[doc(hidden)]
#[macro_export]
macro_rules! __string_enum {
    ($name:ident {
        $($text:literal => $variant:ident,)*
        $(Self => $whole:ident($($argument:expr $(,)?)?),)*
    }) => {
        $crate::__string_enum!(@impls $name 'static choice [] [$($text $variant)*] [$($whole($($argument)?))*]);
    };
    ($name:ident {
        $($text:literal => $variant:ident,)*
        _ => $read:ident($other:ident),
        $(Self => $whole:ident($($argument:expr $(,)?)?),)*
    }) => {
        $crate::__string_enum!(@impls $name '_ $read [$other] [$($text $variant)*] [$($whole($($argument)?))*]);
    };
    (@impls $name:ident $lifetime:lifetime $read:ident [$($other:ident)?]
        [$($text:literal $variant:ident)*] [$($whole:ident $arguments:tt)*]
    ) => {
        $crate::__methods!($name {
            /// The values that the spec lists.
            pub const VALUES: &'static [&'static str] = &[$($text),*];

            /// The value as JSON has it.
            pub fn as_str(&self) -> &$lifetime str {
                match self {
                    $(Self::$variant => $text,)*
                    $(Self::$other(text) => text,)?
                }
            }
        });

        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.pad(self.as_str())
            }
        }

        impl ::core::str::FromStr for $name {
            type Err = $crate::ParseError;

            #[allow(unreachable_patterns)]
            fn from_str(text: &str) -> ::core::result::Result<Self, $crate::ParseError> {
                ::core::result::Result::Ok(match text {
                    $($text => Self::$variant,)*
                    $(_ => Self::$other(::core::convert::From::from(text)),)?
                    _ => return ::core::result::Result::Err($crate::ParseError::choice(Self::VALUES)),
                })
            }
        }

        impl $crate::Decode for $name {
            fn decode(r: &mut $crate::Reader<'_>) -> ::core::option::Option<Self> {
                $crate::__decode!(r [$($whole $arguments)*] { r.$read(Self::VALUES) })
            }

            #[inline]
            fn verify(_value: &Self, _: &mut $crate::generated::Verifier) -> ::core::option::Option<bool> {
                $crate::__verify!([$($whole)*] {
                    $(if let Self::$other(_) = _value {
                        return ::core::option::Option::None;
                    })?
                    true
                })
            }
        }

        impl $crate::Encode for $name {
            fn encode(&self, w: &mut $crate::Writer) {
                w.text(self.as_str());
            }
        }
    };
}

/// Gives a newtype `Deref`, `From`, `Decode`, `Encode` and `validate`. After the type that it
/// wraps may come a rule, and then what the rows for `Self` would be.
#[doc(hidden)]
#[macro_export]
macro_rules! __newtype {
    ($name:ident, $inner:ty $(, $rule:expr $(, $whole:ident($($argument:expr $(,)?)?))*)? $(,)?) => {
        $crate::__methods!($name);

        impl ::core::ops::Deref for $name {
            type Target = $inner;

            fn deref(&self) -> &$inner {
                &self.0
            }
        }

        impl ::core::convert::From<$inner> for $name {
            fn from(value: $inner) -> Self {
                Self(value)
            }
        }

        impl $crate::Decode for $name {
            fn decode(r: &mut $crate::Reader<'_>) -> ::core::option::Option<Self> {
                $crate::__decode!(r [$($($whole($($argument)?))*)?] {
                    $crate::generated::Rule::<$inner>::read(&$crate::__row!(rule required $($rule)?), r).map(Self)
                })
            }

            #[inline]
            #[allow(unused_variables)]
            fn verify(value: &Self, v: &mut $crate::generated::Verifier) -> ::core::option::Option<bool> {
                $crate::__verify!([$($($whole)*)?] {
                    v.required(&value.0, $crate::__row!(rule required $($rule)?))
                })
            }
        }

        impl $crate::Encode for $name {
            fn encode(&self, w: &mut $crate::Writer) {
                w.write(&self.0);
            }
        }
    };
}

/// Whether the index has reached zero. Called once for each row, it finds the row of an index.
#[inline(always)]
pub fn counts_down(index: &mut usize) -> bool {
    *index = index.wrapping_sub(1);
    *index == usize::MAX
}
