//! What the programs of the cases share. This file is copied into their crate.
//!
//! A program reads one call from each line of its input, and writes one line of JSON in reply.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

pub use serde_json::{Value, json};
use specwire_runtime::{Code, Codec, Errors, Fault, HookError, InputError};

static ALLOCATED: AtomicUsize = AtomicUsize::new(0);
static HELD: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);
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
        PEAK.fetch_max(HELD.fetch_add(layout.size(), Relaxed) + layout.size(), Relaxed);
        // SAFETY: As above.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        HELD.fetch_sub(layout.size(), Relaxed);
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

/// Defines a type of the application's for text, which `$convert` may change or refuse.
#[macro_export]
macro_rules! own_text {
    ($name:ident, $convert:expr) => {
        #[derive(Debug, Clone, PartialEq, Eq, Hash)]
        pub struct $name(String);

        impl specwire_runtime::Converts for $name {
            type Wire = String;

            fn to_wire(&self) -> Result<String, specwire_runtime::HookError> {
                Ok(self.0.clone())
            }

            fn from_wire(wire: String) -> Result<Self, specwire_runtime::Fault> {
                let convert: fn(String) -> Result<String, specwire_runtime::Fault> = $convert;
                convert(wire).map(Self)
            }
        }

        impl specwire_runtime::Decode for $name {
            fn decode(r: &mut specwire_runtime::Reader<'_>) -> Option<Self> {
                <String as specwire_runtime::Decode>::decode(r).map(Self)
            }
        }

        impl specwire_runtime::Encode for $name {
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

/// What a method of a serializer gives, whether or not it is `async`.
pub trait Outcome<T, How> {
    fn wait(self) -> T;
}

impl<T, E> Outcome<Result<T, E>, ()> for Result<T, E> {
    fn wait(self) -> Self {
        self
    }
}

impl<F: Future> Outcome<F::Output, bool> for F {
    fn wait(self) -> F::Output {
        specwire_runtime::block_on(self)
    }
}

pub fn read<T, How>(outcome: impl Outcome<Result<T, InputError>, How>) -> Result<T, Errors> {
    outcome.wait().map_err(invalid)
}

/// Defines `serve`, which answers a call with one serializer. The models are loaded and dumped as
/// `$stored`. `reads` and `writes` have the arguments that come first.
#[macro_export]
macro_rules! serve {
    (
        $stored:ty as $model:ty, $input:ty, $patch:ty, $name:ident, $changes:ty, |$context:ident| $serializer:expr,
        reads: [$($reads:tt)*], writes: [$($writes:tt)*], envelope: [$($reply:ident, $one:ty, $many:ty)?],
        changeset: [$($columns:ty $(, $read_patch:ident)?)?]
    ) => {
        pub fn serve(call: &$crate::Call<'_>) -> Result<$crate::Value, specwire_runtime::Errors> {
            use specwire_runtime::{BulkOptions, from_str, to_string};
            use $crate::{Outcome, Value, parsed, read};
            let $context = &call.context;
            let (bare, one, many, body) = ($serializer, $serializer, $serializer, call.body);
            $(let (one, many, body) = (one.in_envelope::<$one>(), many.in_envelope::<$many>(), format!("{{\"v\":{body}}}"));)?
            let body = body.as_bytes();
            let stored = || <$model>::from(from_str::<$stored>(call.stored).unwrap());
            let creation = || read(one.read_create($($reads)* body));
            let update = |model: &$model| read(one.read_update($($reads)* model, body));
            macro_rules! patch {
                ($method:ident) => { read(one.$method($($reads)* body)) };
            }
            let changed = |change: &dyn Fn(&$model) -> Result<specwire_runtime::Update<$changes>, specwire_runtime::Errors>| {
                let mut model = stored();
                change(&model).map(|update| update.apply(&mut model)).map(|()| model)
            };
            let model = match call.action {
                "load" => from_str::<$stored>(call.stored)?.into(),
                "get" => {
                    let model = &stored();
                    $(let model = $reply { v: model };)?
                    let mut reply = parsed($serializer.to_string($($writes)* model).wait());
                    $(reply = reply.get_mut("v").expect(stringify!($reply)).take();)?
                    return Ok(reply);
                }
                "decode" => {
                    $(from_str::<$one>(str::from_utf8(body).unwrap())?;)?
                    return Ok(parsed(to_string(&from_str::<$input>(call.body)?)));
                }
                "debug" => return Ok(format!("{:?}", from_str::<$input>(call.body)?).into()),
                "metadata" => return Ok($name::METADATA.to_options("POST")),
                "keys" => return Ok(parsed(to_string(&$name::keys(call.body.as_bytes())))),
                "weigh" => return Ok(read(many.read_many($($reads)* body))?.len().into()),
                "create" => creation()?.create(Default::default()),
                "many" => read(many.read_many($($reads)* body))?.remove(0).create(Default::default()),
                "replace" => changed(&|model| read(one.read_replace($($reads)* model, body)))?,
                "update" => changed(&update)?,
                "bulk" => {
                    let mut models = vec![stored()];
                    let bulk = read(many.read_bulk($($reads)* &models, body, BulkOptions::new()))?;
                    bulk.apply(&mut models, |new| new.create(Default::default()));
                    models.pop().unwrap()
                }
                "validatecreate" | "validatereplace" if from_str::<$input>(call.body).is_err() => return Ok(Value::Null),
                "validateupdate" if from_str::<$patch>(call.body).is_err() => return Ok(Value::Null),
                "validatecreate" => read(bare.validate_create($($reads)* from_str(call.body)?))?.create(Default::default()),
                "validatereplace" => changed(&|model| read(bare.validate_replace($($reads)* model, from_str(call.body)?)))?,
                "validateupdate" => changed(&|model| read(bare.validate_update($($reads)* model, from_str(call.body)?)))?,
                $(
                    "insert" => return Ok(creation()?.into_changeset::<$columns>().laid_over($crate::json!({}))),
                    "changeset" => {
                        let mut model = stored();
                        let columns: $columns = update(&model)?.apply_with_changeset(&mut model);
                        return Ok(columns.laid_over(call.stored.parse().unwrap()));
                    }
                    $("patch" => {
                        let laid = |patch: specwire_runtime::Patch<$changes>| patch.into_changeset::<Columns>().laid_over(call.stored.parse().unwrap());
                        return Ok(patch!($read_patch)?.map_or(Value::Null, laid));
                    })?
                )?
                _ => return Ok(Value::Null),
            };
            Ok(parsed(to_string(&<$stored>::from(model))))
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
        let before = HELD.load(Relaxed);
        PEAK.store(before, Relaxed);
        let outcome = serve(&call);
        let peak = PEAK.load(Relaxed) - before;
        let [allocated, hook_calls, prepared] = [&ALLOCATED, &HOOK_CALLS, &PREPARED].map(|count| count.load(Relaxed));
        let fault = |fault: &Fault| json!({"pointer": fault.pointer(), "code": fault.code().to_string(), "message": fault.message()});
        let outcome = match outcome {
            Ok(value) => json!({"Ok": value}),
            Err(errors) => json!({"Err": errors.iter().map(fault).collect::<Vec<_>>()}),
        };
        println!("{}", json!({"outcome": outcome, "allocated": allocated, "peak": peak, "hook_calls": hook_calls, "prepared": prepared}));
    }
}
