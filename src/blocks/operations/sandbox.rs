//! The JavaScript sandbox. Each run has a new engine, with nothing in it that reaches outside or varies.

use std::cell::RefCell;
use std::rc::Rc;

use rquickjs::context::{EvalOptions, intrinsic};
use rquickjs::{Coerced, Context, Ctx, Exception, Function, Persistent, Runtime, Value};
use web_time::Instant;

use crate::limits::{Cancel, SCRIPT_BYTES, SCRIPT_STACK_BYTES, SCRIPT_TIME};

type Intrinsics = (
    intrinsic::Eval,
    intrinsic::RegExpCompiler,
    intrinsic::RegExp,
    intrinsic::Json,
    intrinsic::MapSet,
    intrinsic::TypedArrays,
    intrinsic::Proxy,
    intrinsic::Promise,
);

/// What the engine calls the user's script, in the stack of an exception.
pub(super) const FILE: &str = "script";
/// What the engine takes for each item of an array.
const ITEM_BYTES: usize = 16;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Failure {
    Script {
        line: Option<usize>,
        message: String,
    },
    Cancelled,
}

impl Failure {
    /// One that no line is to blame for.
    pub(super) fn unplaced(message: impl ToString) -> Self {
        Self::Script {
            line: None,
            message: message.to_string(),
        }
    }

    pub(super) fn thrown(thrown: &Value) -> Self {
        let text = match thrown.get::<Coerced<String>>() {
            Ok(Coerced(text)) => text,
            Err(_) => "an exception".into(),
        };
        // With no memory left for an error object, the engine throws null.
        if thrown.is_null() || text.starts_with("InternalError: out of memory") {
            return Self::unplaced(format!(
                "the script threw null, or passed its memory limit of {} MiB",
                SCRIPT_BYTES >> 20
            ));
        }
        match thrown.as_exception() {
            Some(exception) => Self::Script {
                line: line_of(exception),
                message: text,
            },
            None => Self::unplaced(format!("the script threw {text}")),
        }
    }
}

fn line_of(exception: &Exception) -> Option<usize> {
    let stack = exception.stack()?;
    let (_, place) = stack.split_once(&format!("{FILE}:"))?;
    let digits = place.split(|c: char| !c.is_ascii_digit()).next()?;
    digits.parse().ok()
}

/// When a run must end.
#[derive(Clone)]
struct Watch {
    cancel: Cancel,
    deadline: Instant,
}

impl Watch {
    fn starting_now(cancel: &Cancel) -> Self {
        Self {
            cancel: cancel.clone(),
            deadline: Instant::now() + SCRIPT_TIME,
        }
    }

    /// This comes before any result: a script may have caught the exception that was to stop it.
    fn check(&self) -> Result<(), Failure> {
        self.cancel.check().map_err(|_| Failure::Cancelled)?;
        if Instant::now() > self.deadline {
            return Err(Failure::unplaced(format!(
                "the script passed its time limit of {} seconds",
                SCRIPT_TIME.as_secs()
            )));
        }
        Ok(())
    }

    fn is_over(&self) -> bool {
        self.cancel.check().is_err() || Instant::now() > self.deadline
    }
}

/// A rejected promise that nothing has handled so far.
struct Rejection {
    promise: Persistent<Value<'static>>,
    reason: Persistent<Value<'static>>,
}

type Rejections = Rc<RefCell<Vec<Rejection>>>;

pub(super) struct Sandbox<'js> {
    pub ctx: Ctx<'js>,
    watch: Watch,
    rejections: Rejections,
}

impl<'js> Sandbox<'js> {
    pub(super) fn evaluate(&self, source: &str, file: &str) -> Result<Value<'js>, Failure> {
        let mut options = EvalOptions::default();
        options.strict = false;
        options.filename = Some(file.into());
        self.caught(self.ctx.eval_with_options(source, options))
    }

    /// Runs the user's script, and then all that it has left waiting on promises.
    pub(super) fn run_to_end(&self, source: &str) -> Result<(), Failure> {
        let prelude = self.evaluate(include_str!("prelude.js"), "prelude")?;
        self.caught(self.call_prelude(prelude))?;
        self.evaluate(source, FILE)?;
        if let Err(job) = self.ctx.drain_jobs() {
            return Err(Failure::thrown(&self.caught(job.into_value(&self.ctx))?));
        }
        let unhandled = self.rejections.take().into_iter().next();
        match unhandled {
            Some(Rejection { reason, .. }) => {
                Err(Failure::thrown(&self.caught(reason.restore(&self.ctx))?))
            }
            None => Ok(()),
        }
    }

    fn call_prelude(&self, prelude: Value<'js>) -> rquickjs::Result<()> {
        let watch = self.watch.clone();
        let check_time = Function::new(self.ctx.clone(), move |ctx: Ctx| {
            if watch.is_over() {
                return Err(Exception::throw_message(&ctx, "the run is over"));
            }
            Ok(())
        })?;
        let longest = SCRIPT_BYTES / ITEM_BYTES;
        prelude.get::<Function>()?.call((longest, check_time))
    }

    /// The result of a call into the engine, with what it threw as the failure.
    pub(super) fn caught<T>(&self, result: rquickjs::Result<T>) -> Result<T, Failure> {
        result.map_err(|error| {
            if error.is_exception() {
                Failure::thrown(&self.ctx.catch())
            } else {
                Failure::unplaced(error)
            }
        })
    }
}

/// Runs `work` on a thread of its own. That gives it a stack of known size, and lets us answer in time even while a
/// built-in function is finishing a long step.
#[cfg(not(target_family = "wasm"))]
pub(super) fn sandboxed<T: Send + 'static>(
    cancel: &Cancel,
    work: impl FnOnce(&Sandbox) -> Result<T, Failure> + Send + 'static,
) -> Result<T, Failure> {
    use std::sync::mpsc::{self, RecvTimeoutError};

    let watch = Watch::starting_now(cancel);
    let watched = watch.clone();
    let (sender, receiver) = mpsc::channel();
    std::thread::Builder::new()
        .stack_size(4 * SCRIPT_STACK_BYTES)
        .spawn(move || drop(sender.send(in_new_engine(watched, work))))
        .map_err(Failure::unplaced)?;
    loop {
        let received = receiver.recv_timeout(std::time::Duration::from_millis(20));
        watch.check()?;
        match received {
            Ok(result) => return result,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return Err(Failure::unplaced("the script engine stopped"));
            }
        }
    }
}

/// A browser gives us no thread, so here the answer waits for a built-in function's last step.
#[cfg(target_family = "wasm")]
pub(super) fn sandboxed<T: 'static>(
    cancel: &Cancel,
    work: impl FnOnce(&Sandbox) -> Result<T, Failure> + 'static,
) -> Result<T, Failure> {
    let watch = Watch::starting_now(cancel);
    let watched = watch.clone();
    let result = within_browser_stack(move || in_new_engine(watched, work));
    watch.check()?;
    result.unwrap_or_else(|| {
        Err(Failure::unplaced(
            "RangeError: Maximum call stack size exceeded",
        ))
    })
}

/// Gives nothing if the browser's own stack runs out, which the engine cannot foresee in a few built-in functions, such
/// as `JSON.parse`. Only a call through JavaScript can catch that. What `work` held is then never freed.
#[cfg(target_family = "wasm")]
fn within_browser_stack<T: 'static>(work: impl FnOnce() -> T + 'static) -> Option<T> {
    use wasm_bindgen::prelude::{Closure, JsCast, JsValue};

    let result = Rc::new(RefCell::new(None));
    let filled = result.clone();
    let function = Closure::once_into_js(move || drop(filled.replace(Some(work()))));
    let called = function
        .unchecked_into::<js_sys::Function>()
        .call0(&JsValue::NULL);
    match called {
        // A panic is no fault of the script's.
        Err(trap) if trap.is_instance_of::<js_sys::WebAssembly::RuntimeError>() => {
            wasm_bindgen::throw_val(trap)
        }
        _ => result.take(),
    }
}

fn new_runtime() -> rquickjs::Result<Runtime> {
    if cfg!(target_family = "wasm") {
        // There the engine cannot ask C's allocator for the size of a block, so its memory limit would count nothing.
        Runtime::new_with_alloc(rquickjs::allocator::RustAllocator)
    } else {
        Runtime::new()
    }
}

fn in_new_engine<T>(
    watch: Watch,
    work: impl FnOnce(&Sandbox) -> Result<T, Failure>,
) -> Result<T, Failure> {
    let runtime = new_runtime().map_err(Failure::unplaced)?;
    runtime.set_memory_limit(SCRIPT_BYTES);
    runtime.set_max_stack_size(SCRIPT_STACK_BYTES);
    let watched = watch.clone();
    runtime.set_interrupt_handler(Some(Box::new(move || watched.is_over())));
    let rejections = Rejections::default();
    track_rejections(&runtime, &rejections);
    let context = Context::custom::<Intrinsics>(&runtime).map_err(Failure::unplaced)?;
    context.with(|ctx| {
        work(&Sandbox {
            ctx,
            watch,
            rejections,
        })
    })
}

fn track_rejections(runtime: &Runtime, rejections: &Rejections) {
    // The list must go with the sandbox: the engine aborts if it is dropped while any of its values is held.
    let rejections = Rc::downgrade(rejections);
    runtime.set_host_promise_rejection_tracker(Some(Box::new(
        move |ctx, promise, reason, is_handled| {
            let Some(rejections) = rejections.upgrade() else {
                return;
            };
            let mut rejections = rejections.borrow_mut();
            let promise = Persistent::save(&ctx, promise);
            if !is_handled {
                let reason = Persistent::save(&ctx, reason);
                rejections.push(Rejection { promise, reason });
            } else if let Some(index) = rejections.iter().rposition(|old| old.promise == promise) {
                rejections.remove(index);
            }
        },
    )));
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    /// Each of these runs on this very thread, so the test ends only if they do.
    #[test]
    fn no_script_outlives_its_run() {
        for source in [
            "new Array(2 ** 32 - 1).sort()",
            "Array.prototype.reverse.call({length: 2 ** 53 - 1})",
            "String(Array(2 ** 32 - 1))",
            "[].concat(Array(2 ** 32 - 1))",
            "[[Array(2 ** 32 - 1)]].flat(Infinity)",
            "[1].flatMap(() => Array(2 ** 32 - 1))",
            "String.raw({raw: {length: 2 ** 53 - 1}})",
            "JSON.stringify({}, Array(2 ** 32 - 1))",
            "'a'.repeat(2e7).indexOf('a'.repeat(1e7) + 'b')",
            "/(a*)*b/.test('a'.repeat(99))",
            "const a = Array(1e7); for (;;) try { a.reverse() } catch {}",
            "const a = new Int8Array(1e7); for (;;) a.sort()",
            "function f() { Promise.resolve().then(f).catch(f) } f()",
            "(async () => { for (;;) try { await 0 } catch {} })()",
        ] {
            let watch = Watch {
                cancel: Cancel::default(),
                deadline: Instant::now() + Duration::from_millis(200),
            };
            let result = in_new_engine(watch, |sandbox| sandbox.run_to_end(source));
            assert!(result.is_err(), "{source}");
        }
    }
}
