//! What kind of setting each key of `x-serializer` is.

#[derive(Clone, Copy)]
pub(crate) struct Kind {
    pub(crate) belongs: Belongs,
    pub(crate) effect: Effect,
    pub(crate) stake: Stake,
}

/// Where a setting is written, and how far it reaches from there.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Belongs {
    /// On any schema. It is about the type that is generated for it.
    Type,
    /// On an object or a union.
    Object,
    /// On a property. It is about the model's field, so a `$ref` does not pass it on.
    Field,
    /// On a property, or on a named schema for each property that refers to it.
    Property,
    /// Like `Property`, and also on a value inside a property, such as a list's items. It then
    /// holds for the whole property.
    Holder,
    /// On any value, at any position.
    Value,
}

/// What a setting has an effect on.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Effect {
    /// The plain types, with no serializer.
    Types,
    /// What a serializer writes, and perhaps what it reads.
    Replies,
    /// What a serializer reads.
    Requests,
    /// The same, and the plain input types too.
    InputTypes,
    /// Both directions of a serializer that is there for another reason.
    Conversion,
    /// `METADATA`.
    Hint,
}

/// What is lost if a serializer cannot honour a setting.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stake {
    /// That is a warning.
    Nothing,
    /// A value could leak, or be stored unchecked. That is an error.
    Data,
}

impl Effect {
    pub(crate) fn asks_for_serializer(self) -> bool {
        match self {
            Self::Replies | Self::Requests | Self::InputTypes => true,
            Self::Types | Self::Conversion | Self::Hint => false,
        }
    }

    pub(crate) fn is_on_requests(self) -> bool {
        matches!(self, Self::Requests | Self::InputTypes)
    }
}

impl Kind {
    /// Whether it protects an object as a whole, as `rules` does.
    pub(crate) fn is_object_guard(self) -> bool {
        self.belongs == Belongs::Object && self.stake == Stake::Data
    }
}

/// Defines `Settings`, and `Key` with a variant for each of its fields.
macro_rules! schema_settings {
    ($($variant:ident $key:literal => $field:ident: $type:ty = $belongs:ident, $effect:ident, $stake:ident;)*) => {
        settings! {
            /// The `x-serializer` of one schema, or those of several merged.
            Settings { $($key => $field: $type,)* }
        }

        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub(crate) enum Key {
            $($variant),*
        }

        impl Key {
            pub(crate) fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $key),*
                }
            }

            pub(crate) fn kind(self) -> Kind {
                match self {
                    $(Self::$variant => Kind {
                        belongs: Belongs::$belongs,
                        effect: Effect::$effect,
                        stake: Stake::$stake,
                    }),*
                }
            }
        }

        impl Settings {
            /// The keys that are set, and where.
            pub(crate) fn keys(&self) -> impl Iterator<Item = (Key, Span)> + use<> {
                let all = [$(self.$field.as_ref().map(|setting| (Key::$variant, setting.span))),*];
                all.into_iter().flatten()
            }

            /// Those that belong in one of these places.
            pub(crate) fn belonging(&self, places: &[Belongs]) -> Self {
                Self {
                    $($field: self.$field.as_ref().filter(|_| places.contains(&Belongs::$belongs)).cloned()),*
                }
            }

            /// Adds settings that come later.
            pub(crate) fn merge(&mut self, later: &Self) {
                $(if let Some(later) = &later.$field {
                    let value = match self.$field.take() {
                        Some(earlier) => earlier.value.meet(later.value.clone()),
                        None => later.value.clone(),
                    };
                    self.$field = Some(Located { value, span: later.span });
                })*
            }
        }
    };
}
pub(super) use schema_settings;
