//! What the programs of the cases share. This file is copied into their crate.
//!
//! A program reads one call from each line of its input, and writes one line of JSON in reply. It
//! uses only what the first release has, except in macros, so that the same checks can be run
//! against any release.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

pub use serde_json::{Value, json};
use specwire_runtime::{Code, Codec, Errors, Fault, HookError, InputError};

static ALLOCATED: AtomicUsize = AtomicUsize::new(0);
static HOOK_CALLS: AtomicUsize = AtomicUsize::new(0);
static PREPARED: AtomicUsize = AtomicUsize::new(0);

/// A call that allocates more than this has run away, and the program ends.
const BUDGET: usize = 1 << 28;

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: Each call is passed on to the system's allocator as it is.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if ALLOCATED.fetch_add(layout.size(), Relaxed) > BUDGET {
            std::process::abort();
        }
        // SAFETY: As above.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: As above.
        unsafe { System.dealloc(pointer, layout) }
    }
}

pub struct Context {
    pub is_staff: bool,
}

impl Context {
    pub fn count_call(&self) {
        HOOK_CALLS.fetch_add(1, Relaxed);
    }

    pub fn count_prepared(&self, models: usize) -> usize {
        PREPARED.fetch_add(models, Relaxed)
    }
}

pub fn bad() -> Fault {
    Fault::new(Code::Custom("bad"), "Bad.")
}

pub fn mentions(value: &impl std::fmt::Debug, word: &str) -> bool {
    format!("{value:?}").to_lowercase().contains(word)
}

/// What a hook returns when it has to make up a value.
pub trait Fallback {
    fn fallback() -> Self;
}

impl Fallback for String {
    fn fallback() -> Self {
        "fallback".into()
    }
}

impl<T: Fallback> Fallback for Option<T> {
    fn fallback() -> Self {
        Some(T::fallback())
    }
}

impl<T: Fallback> Fallback for Vec<T> {
    fn fallback() -> Self {
        vec![T::fallback()]
    }
}

impl<T: Fallback> Fallback for specwire_runtime::Joined<T, ','> {
    fn fallback() -> Self {
        Self(vec![T::fallback()])
    }
}

/// What a `before-store` hook does. A second run would show.
pub trait Stamp {
    fn stamp(self) -> Self;
}

impl Stamp for String {
    fn stamp(self) -> Self {
        format!("coded:{self}")
    }
}

impl<T: Stamp> Stamp for Option<T> {
    fn stamp(self) -> Self {
        self.map(T::stamp)
    }
}

impl<T: Stamp> Stamp for Vec<T> {
    fn stamp(self) -> Self {
        self.into_iter().map(T::stamp).collect()
    }
}

impl<T: Stamp> Stamp for specwire_runtime::Joined<T, ','> {
    fn stamp(self) -> Self {
        Self(self.0.stamp())
    }
}

/// Defines `Name`, a type of the application's that refuses some values.
#[macro_export]
macro_rules! name {
    () => {
        #[derive(Debug, Clone, PartialEq, Eq, Hash)]
        pub struct Name(String);

        impl specwire_runtime::Converts for Name {
            type Wire = String;

            fn to_wire(&self) -> Result<String, specwire_runtime::HookError> {
                Ok(self.0.clone())
            }

            fn from_wire(wire: String) -> Result<Self, specwire_runtime::Fault> {
                if wire == "bad" { Err($crate::bad()) } else { Ok(Self(wire)) }
            }
        }

        impl specwire_runtime::Decode for Name {
            fn decode(r: &mut specwire_runtime::Reader<'_>) -> Option<Self> {
                <String as specwire_runtime::Decode>::decode(r).map(Self)
            }
        }

        impl specwire_runtime::Encode for Name {
            fn encode(&self, w: &mut specwire_runtime::Writer) {
                specwire_runtime::Encode::encode(&self.0, w);
            }
        }
    };
}

/// A codec that changes a stored value without the prefix, if that passes through it.
pub struct Prefixed;

impl Codec for Prefixed {
    type Model = String;
    type Wire = String;

    fn to_wire(model: &String) -> Result<String, HookError> {
        Ok(model.trim_start_matches("coded:").to_owned())
    }

    fn from_wire(wire: String) -> Result<String, Fault> {
        Ok(format!("coded:{wire}"))
    }
}

pub struct Call<'a> {
    pub action: &'a str,
    pub context: Context,
    pub stored: &'a str,
    pub body: &'a str,
}

pub fn parsed(json: Result<String, specwire_runtime::EncodeError>) -> Value {
    serde_json::from_str(&json.unwrap()).unwrap()
}

pub fn invalid(error: InputError) -> Errors {
    match error {
        InputError::Invalid(errors) => errors,
        other => panic!("{other}"),
    }
}

/// Defines `serve`, which answers a call with one serializer. The models are loaded and dumped as
/// `$stored`. `reads` and `writes` have the arguments that come first.
#[macro_export]
macro_rules! serve {
    (
        $stored:ty as $model:ty, $input:ty, $metadata:expr, |$context:ident| $serializer:expr,
        reads: [$($reads:tt)*] [$($read_wait:tt)*], writes: [$($writes:tt)*] [$($wait:tt)*],
        envelope: [$($reply:ident, $one:ty, $many:ty)?]
    ) => {
        pub fn serve(call: &$crate::Call<'_>) -> Result<$crate::Value, specwire_runtime::Errors> {
            use specwire_runtime::{BulkOptions, block_on, from_str, to_string};
            let $context = &call.context;
            let (one, many, body) = ($serializer, $serializer, call.body);
            $(let (one, many, body) = (one.in_envelope::<$one>(), many.in_envelope::<$many>(), format!("{{\"v\":{body}}}"));)?
            let body = body.as_bytes();
            let stored = || <$model>::from(from_str::<$stored>(call.stored).unwrap());
            let model = match call.action {
                "load" => from_str::<$stored>(call.stored)?.into(),
                "get" => {
                    let model = &stored();
                    $(let model = $reply { v: model };)?
                    let mut reply = $crate::parsed(block_on(async { $serializer.to_string($($writes)* model) $($wait)* }));
                    $(reply = reply.get_mut("v").expect(stringify!($reply)).take();)?
                    return Ok(reply);
                }
                "decode" => {
                    $(from_str::<$one>(str::from_utf8(body).unwrap())?;)?
                    return Ok($crate::parsed(to_string(&from_str::<$input>(call.body)?)));
                }
                "debug" => return Ok(format!("{:?}", from_str::<$input>(call.body)?).into()),
                "metadata" => return Ok($metadata.to_options("POST")),
                "create" => block_on(async { one.read_create($($reads)* body) $($read_wait)* }).map_err($crate::invalid)?.create(Default::default()),
                "many" => block_on(async { many.read_many($($reads)* body) $($read_wait)* }).map_err($crate::invalid)?.remove(0).create(Default::default()),
                "replace" | "update" => {
                    let mut model = stored();
                    let update = match call.action {
                        "replace" => block_on(async { one.read_replace($($reads)* &model, body) $($read_wait)* }),
                        _ => block_on(async { one.read_update($($reads)* &model, body) $($read_wait)* }),
                    };
                    update.map_err($crate::invalid)?.apply(&mut model);
                    model
                }
                _ => {
                    let mut models = vec![stored()];
                    let bulk = block_on(async { many.read_bulk($($reads)* &models, body, BulkOptions::new()) $($read_wait)* });
                    bulk.map_err($crate::invalid)?.apply(&mut models, |new| new.create(Default::default()));
                    models.remove(0)
                }
            };
            Ok($crate::parsed(to_string(&<$stored>::from(model))))
        }
    };
}

pub type Serve = fn(&Call<'_>) -> Result<Value, Errors>;

pub fn main(cases: &[(&str, Serve)]) {
    for line in std::io::stdin().lines() {
        let line = line.unwrap();
        let [case, action, caller, stored, body] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("not a call: {line}");
        };
        let serve = cases.iter().find(|(name, _)| *name == case).unwrap().1;
        let call = Call { action, context: Context { is_staff: caller == "staff" }, stored, body };
        [&ALLOCATED, &HOOK_CALLS, &PREPARED].iter().for_each(|count| count.store(0, Relaxed));
        let outcome = serve(&call);
        let [allocated, hook_calls, prepared] = [&ALLOCATED, &HOOK_CALLS, &PREPARED].map(|count| count.load(Relaxed));
        let fault = |fault: &Fault| json!({"pointer": fault.pointer(), "code": fault.code().to_string(), "message": fault.message()});
        let outcome = match outcome {
            Ok(value) => json!({"Ok": value}),
            Err(errors) => json!({"Err": errors.iter().map(fault).collect::<Vec<_>>()}),
        };
        println!("{}", json!({"outcome": outcome, "allocated": allocated, "hook_calls": hook_calls, "prepared": prepared}));
    }
}
