//! The macros that declare the methods of a serializer, and of a draft.

/// Declares a serializer, with the methods that set it up. It has the parameter `C` if it calls the
/// hooks of a context. After it come the plain type, the table of its properties, and `labelled` if
/// it writes an object.
#[doc(hidden)]
#[macro_export]
macro_rules! __serializer {
    (pub struct $name:ident<'a, C>, $wire:ty, $shape:ident $(, $labelled:ident)? $(,)?) => {
        #[doc = ::core::concat!("Writes your models as [`", ::core::stringify!($wire), "`], and validates requests for them if the schema takes any.")]
        #[must_use]
        pub struct $name<'a, C: ?::core::marker::Sized = ()> {
            cx: &'a C,
            plan: $crate::generated::Plan<'a>,
        }

        impl<'a, C: ?::core::marker::Sized> $name<'a, C> {
            /// A serializer that calls the hooks of this context.
            pub fn new(cx: &'a C) -> Self {
                Self { cx, plan: $crate::generated::Plan::new(&$shape) }
            }

            $crate::__serializer!(@settings 'a $name, $wire $(, $labelled)?);
        }

        $crate::__serializer!(@selectable $name, $wire, $shape);
    };
    (pub struct $name:ident<'a>, $wire:ty, $shape:ident $(, $labelled:ident)? $(,)?) => {
        #[doc = ::core::concat!("Writes your models as [`", ::core::stringify!($wire), "`], and validates requests for them if the schema takes any.")]
        #[must_use]
        pub struct $name<'a> {
            plan: $crate::generated::Plan<'a>,
        }

        impl<'a> $name<'a> {
            /// A serializer. The schema has no hooks, so it needs no context.
            #[allow(clippy::new_without_default)]
            pub fn new() -> Self {
                Self { plan: $crate::generated::Plan::new(&$shape) }
            }

            $crate::__serializer!(@settings 'a $name, $wire $(, $labelled)?);
        }

        $crate::__serializer!(@selectable $name, $wire, $shape);
    };
    (@settings $a:lifetime $name:ident, $wire:ty $(, $labelled:ident)?) => {
        /// Narrows and expands the view as a client has asked.
        pub fn selection(mut self, selection: &$a $crate::Selection<$wire>) -> Self {
            self.plan.set_selection(selection);
            self
        }

        /// Nests expandable relations this many levels deep.
        pub fn depth(mut self, depth: u32) -> Self {
            self.plan.set_depth(depth);
            self
        }

        $(/// Writes each property as `{"verbose_name": ..., "value": ...}`.
        pub fn $labelled(mut self) -> Self {
            self.plan.set_labels($name::METADATA);
            self
        })?

        /// Reads requests, and expands relations for a client, within other limits than the default.
        pub fn limits(mut self, limits: $crate::Limits) -> Self {
            self.plan.set_limits(limits);
            self
        }

        /// The relations whose objects will be read, as dotted paths. Just these need to be loaded.
        pub fn relations(&self) -> ::std::vec::Vec<::std::string::String> {
            self.plan.relations()
        }
    };
    (@selectable $name:ident, $wire:ty, $shape:ident) => {
        impl $name<'_> {
            /// Reads a client's `fields`, `omit` and `expand` from a query string.
            pub fn select(query: &str) -> ::core::result::Result<$crate::Selection<$wire>, $crate::Errors> {
                $crate::Selection::parse(query)
            }
        }

        impl $crate::Selectable for $wire {
            fn shape() -> &'static $crate::generated::Shape {
                &$shape
            }
        }
    };
}

/// The methods that write models. `OneOrMany` keeps an `Option` from passing for a list, and
/// `Models` does not. After the model comes the function that writes one, with `(cx)` if that takes
/// the context. A serializer with `prepare` hooks has its own `append_to`, and says `awaiting` and
/// the type of the connection, if there is one.
#[doc(hidden)]
#[macro_export]
macro_rules! __write_methods {
    (Models, $($rest:tt)*) => { $crate::__write_methods!(@sorted [] $($rest)*); };
    (OneOrMany, $($rest:tt)*) => { $crate::__write_methods!(@sorted [Sort] $($rest)*); };
    (@sorted $sort:tt $model:ty, awaiting $(, $connection:ty)? $(,)?) => {
        $crate::__write_methods!(@all $sort $model, [async await] [$(connection: $connection)?]);
    };
    (@sorted [$($sort:ident)?] $model:ty, $write:ident $(($cx:ident))? $(,)?) => {
        /// Writes one model as an object, or many as an array, at the end of a buffer.
        /// After an error the buffer is as it was.
        pub fn append_to<'m, How $(, $sort)?>(
            &self,
            buffer: &mut ::std::vec::Vec<u8>,
            models: impl $crate::Models<$model, How> $(+ $crate::OneOrMany<$model, $sort>)?,
        ) -> ::core::result::Result<(), $crate::EncodeError> {
            self.plan.append_to(buffer, models, |w, at, model| $write(w, at, $(self.$cx,)? model))
        }

        $crate::__write_methods!(@all [$($sort)?] $model, [] []);
    };
    (@all [$($sort:ident)?] $model:ty, [$($async:tt $await:tt)?] [$($connection:ident: $type:ty)?]) => {
        /// Writes one model as an object, or many as an array.
        pub $($async)? fn to_vec<'m, How $(, $sort)?>(
            &self,
            $($connection: &mut $type,)?
            models: impl $crate::Models<$model, How> $(+ $crate::OneOrMany<$model, $sort>)?,
        ) -> ::core::result::Result<::std::vec::Vec<u8>, $crate::EncodeError> {
            let mut json = ::std::vec::Vec::with_capacity(256);
            self.append_to($($connection,)? &mut json, models)$(.$await)??;
            ::core::result::Result::Ok(json)
        }

        /// Like `to_vec`, but returns a `String`.
        pub $($async)? fn to_string<'m, How $(, $sort)?>(
            &self,
            $($connection: &mut $type,)?
            models: impl $crate::Models<$model, How> $(+ $crate::OneOrMany<$model, $sort>)?,
        ) -> ::core::result::Result<::std::string::String, $crate::EncodeError> {
            $crate::generated::into_text(self.to_vec($($connection,)? models)$(.$await)??)
        }

        /// Like `to_vec`, but into a writer. After a hook's error nothing has been written.
        pub $($async)? fn to_writer<'m, How $(, $sort)?>(
            &self,
            $($connection: &mut $type,)?
            mut writer: impl ::std::io::Write,
            models: impl $crate::Models<$model, How> $(+ $crate::OneOrMany<$model, $sort>)?,
        ) -> ::core::result::Result<(), $crate::EncodeError> {
            let json = self.to_vec($($connection,)? models)$(.$await)??;
            ::core::result::Result::Ok(writer.write_all(&json)?)
        }
    };
}

/// The methods that validate requests, by way of the serializer's own `run`. The arguments are
/// `at_once` or `awaiting`, the draft, the model, the input and patch types, which of `read_patch`
/// and `read_bulk` it has, and the type of the connection, if it needs one.
#[doc(hidden)]
#[macro_export]
macro_rules! __read_methods {
    (at_once, $($rest:tt)*) => { $crate::__read_methods!(@all [] $($rest)*); };
    (awaiting, $($rest:tt)*) => { $crate::__read_methods!(@all [async await] $($rest)*); };
    (@all $waits:tt $changes:ty, $model:ty, $input:ty, $patch:ty, $more:tt $(, $connection:ty)? $(,)?) => {
        $crate::__read_methods!(@usual $waits [$(connection: $connection)?] $changes, $model, $input, $patch);
        $crate::__read_methods!(@more $waits [$(connection: $connection)?] $changes, $model, $more);
    };
    (@more $waits:tt $connection:tt $changes:ty, $model:ty, [$($method:ident),*]) => {
        $($crate::__read_methods!(@$method $waits $connection $changes, $model);)*
    };
    (@usual [$($async:tt $await:tt)?] [$($connection:ident: $type:ty)?] $changes:ty, $model:ty, $input:ty, $patch:ty) => {
        /// Decodes and validates a request for a new model. All its faults come back together.
        pub $($async)? fn read_create(&self, $($connection: &mut $type,)? json: &[u8])
            -> ::core::result::Result<$crate::Creation<$changes>, $crate::InputError>
        {
            let action = $crate::generated::Action::Create;
            let mut request = $crate::generated::Request::one(&self.plan, action, ::core::option::Option::None, json)?;
            self.run($($connection,)? &mut request)$(.$await)??;
            request.into_creation()
        }

        /// Like `read_create`, for a whole input to an existing model, as by PUT.
        pub $($async)? fn read_replace(&self, $($connection: &mut $type,)? model: &$model, json: &[u8])
            -> ::core::result::Result<$crate::Update<$changes>, $crate::InputError>
        {
            let action = $crate::generated::Action::Replace;
            let mut request = $crate::generated::Request::one(&self.plan, action, ::core::option::Option::Some(model), json)?;
            self.run($($connection,)? &mut request)$(.$await)??;
            request.into_update()
        }

        /// Like `read_create`, for a merge patch of an existing model, as by PATCH.
        pub $($async)? fn read_update(&self, $($connection: &mut $type,)? model: &$model, json: &[u8])
            -> ::core::result::Result<$crate::Update<$changes>, $crate::InputError>
        {
            let action = $crate::generated::Action::Update;
            let mut request = $crate::generated::Request::one(&self.plan, action, ::core::option::Option::Some(model), json)?;
            self.run($($connection,)? &mut request)$(.$await)??;
            request.into_update()
        }

        /// Like `read_create`, for a list of new models.
        pub $($async)? fn read_many(&self, $($connection: &mut $type,)? json: &[u8])
            -> ::core::result::Result<::std::vec::Vec<$crate::Creation<$changes>>, $crate::InputError>
        {
            let mut request = $crate::generated::Request::many(&self.plan, json)?;
            self.run($($connection,)? &mut request)$(.$await)??;
            request.into_bulk().map(|bulk| bulk.creates)
        }

        /// Like `read_create`, for an input that has been decoded or built by hand.
        pub $($async)? fn validate_create(&self, $($connection: &mut $type,)? input: $input)
            -> ::core::result::Result<$crate::Creation<$changes>, $crate::InputError>
        {
            self.read_create($($connection,)? &$crate::to_vec(&input)?)$(.$await)?
        }

        /// Like `read_replace`, for an input that has been decoded or built by hand.
        pub $($async)? fn validate_replace(&self, $($connection: &mut $type,)? model: &$model, input: $input)
            -> ::core::result::Result<$crate::Update<$changes>, $crate::InputError>
        {
            self.read_replace($($connection,)? model, &$crate::to_vec(&input)?)$(.$await)?
        }

        /// Like `read_update`, for a patch that has been decoded or built by hand.
        pub $($async)? fn validate_update(&self, $($connection: &mut $type,)? model: &$model, patch: $patch)
            -> ::core::result::Result<$crate::Update<$changes>, $crate::InputError>
        {
            self.read_update($($connection,)? model, &$crate::to_vec(&patch)?)$(.$await)?
        }
    };
    (@read_patch [$($async:tt $await:tt)?] [$($connection:ident: $type:ty)?] $changes:ty, $model:ty) => {
        /// Like `read_update`, for a model that is not loaded. `None` if this request needs the model.
        pub $($async)? fn read_patch(&self, $($connection: &mut $type,)? json: &[u8])
            -> ::core::result::Result<::core::option::Option<$crate::Patch<$changes>>, $crate::InputError>
        {
            let ::core::option::Option::Some(mut request) = $crate::generated::Request::patch(&self.plan, json)? else {
                return ::core::result::Result::Ok(::core::option::Option::None);
            };
            self.run($($connection,)? &mut request)$(.$await)??;
            request.into_patch().map(::core::option::Option::Some)
        }
    };
    (@read_bulk [$($async:tt $await:tt)?] [$($connection:ident: $type:ty)?] $changes:ty, $model:ty) => {
        /// Like `read_create`, for a list whose items are matched to existing models by key.
        pub $($async)? fn read_bulk(&self, $($connection: &mut $type,)? models: &[$model], json: &[u8], options: $crate::BulkOptions)
            -> ::core::result::Result<$crate::Bulk<$changes>, $crate::InputError>
        {
            let mut request = $crate::generated::Request::bulk(&self.plan, options, models, json)?;
            self.run($($connection,)? &mut request)$(.$await)??;
            request.into_bulk()
        }
    };
}

/// The methods of an object's draft that follow from its fields, inside its impl of `Changes`.
#[doc(hidden)]
#[macro_export]
macro_rules! __draft_methods {
    ($($field:ident),* $(,)?) => {
        fn draft(&mut self) -> ::core::option::Option<&mut $crate::generated::Draft<Self::Model>> {
            ::core::option::Option::Some(&mut self.__draft)
        }

        fn is_valid(&self) -> bool {
            self.__draft.is_sound() $(&& !self.$field.is_invalid())*
        }
    };
}

/// A draft with these fields, none of which the request has given yet.
#[doc(hidden)]
#[macro_export]
macro_rules! __blank_draft {
    ($reading:expr, [$($field:ident),* $(,)?] $(, $server:ident)? $(,)?) => {
        Self {
            $($field: ::core::default::Default::default(),)*
            __draft: $crate::generated::Draft::new($reading),
            $($server: ::core::option::Option::None,)?
        }
    };
}
