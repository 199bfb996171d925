//! Calls of sub-systems. Each is a future on a stack of its own, so that no depth of calls is a recursion.

use std::cell::Cell;
use std::future::Future;
use std::pin::Pin;
use std::task::Poll;

/// A sub-system at work. It gives the tokens that it leaves.
type Task<'r> = Pin<Box<dyn Future<Output = Out<List>> + 'r>>;

/// Where a task that waits leaves the call that it needs, and finds the answer.
#[allow(dead_code)]
struct Calls<'r> {
    run: &'r Run<'r>,
    request: Cell<Option<Request<'r>>>,
    answer: Cell<Option<Out<List>>>,
}

struct Request<'r> {
    symbol: Kind,
    callee: usize,
    tokens: List,
    task: Task<'r>,
}

impl<'r> Request<'r> {
    fn new(job: &Job, call: usize, start: impl FnOnce(List) -> Task<'r>) -> Self {
        let call = &job.parser.calls[call];
        let tokens = job.tokens.slice(job.read..job.tokens.len());
        Self {
            symbol: job.parser.grammar.terminals[call.terminal],
            callee: call.callee,
            task: start(tokens.clone()),
            tokens,
        }
    }

    fn describe(&self, run: &Run) -> String {
        let symbol = run.quoted(self.symbol);
        format!("the call of {symbol} at {}", self.tokens.locate(run, 0))
    }

    /// Says in which call a rejection or an error began.
    fn blame(&self, run: &Run, mut stop: Stop) -> Stop {
        let is_read = run.wanted != Wanted::Verdict || !stop.error.is_rejection;
        if is_read && !stop.is_from_call {
            let error = Rc::make_mut(&mut stop.error);
            let call = self.describe(run);
            error.message = format!("in {call}, {}: {}", stop.node, error.message);
            error.place = error.place.or_else(|| self.tokens.place(run, 0));
        }
        stop
    }
}

/// Gives a parser the answer to its call.
fn answer_call<'a>(driver: &mut impl Driver<'a>, call: usize, answer: Out<List>) -> Out<()> {
    let job = driver.job();
    let rest = answer.map_err(|stop| Stop {
        node: job.cx.node,
        is_from_call: true,
        ..stop
    })?;
    let end = job.tokens.len() - rest.len();
    if job.is_listing {
        job.made.push(Made {
            symbol: job.parser.grammar.terminals[job.parser.calls[call].terminal],
            tokens: job.read..end,
            trail: rest.trail,
        });
    }
    let length = end - job.read;
    driver.resume(length);
    Ok(())
}

/// Runs a parser of the model itself. `start` gives the task for one of its calls.
fn run_caller<'a, 'r>(
    cx: Cx<'r>,
    mut driver: impl Driver<'a>,
    start: impl Fn(usize, Rc<Calls<'r>>, List) -> Task<'r>,
) -> Out<Reading> {
    if let Some(earlier) = &*cx.run.error.borrow() {
        return Err(earlier.clone());
    }
    let calls = Rc::new(Calls {
        run: cx.run,
        request: Cell::new(None),
        answer: Cell::new(None),
    });
    let for_tokens = driver
        .job()
        .tokens
        .len()
        .saturating_mul(MOST_CALLS_OF_TOKEN);
    let mut stack = CallStack {
        cx,
        calls: calls.clone(),
        frames: Vec::new(),
        innermost: [None; CALLEES],
        made: 0,
        most: for_tokens.saturating_add(MOST_CALLS),
    };
    while let Some(call) = driver.advance()? {
        let request = Request::new(driver.job(), call, |rest| start(call, calls.clone(), rest));
        let answer = stack.finish(request)?;
        answer_call(&mut driver, call, answer)?;
    }
    driver.finish()
}

/// The same for a parser within a call, which waits while its own calls are made.
async fn run_inner_caller<'a, 'r>(
    calls: &Rc<Calls<'r>>,
    mut driver: impl Driver<'a>,
    start: impl Fn(usize, Rc<Calls<'r>>, List) -> Task<'r>,
) -> Out<Reading> {
    while let Some(call) = driver.advance()? {
        let request = Request::new(driver.job(), call, |rest| start(call, calls.clone(), rest));
        calls.request.set(Some(request));
        let answer = std::future::poll_fn(|_| match calls.answer.take() {
            Some(answer) => Poll::Ready(answer),
            None => Poll::Pending,
        });
        answer_call(&mut driver, call, answer.await)?;
    }
    driver.finish()
}

/// A call that is under way.
struct Frame<'r> {
    request: Request<'r>,
    /// The frame of the same callee further out.
    outer: Option<usize>,
}

struct CallStack<'r> {
    cx: Cx<'r>,
    calls: Rc<Calls<'r>>,
    frames: Vec<Frame<'r>>,
    /// For each callee, its innermost frame.
    innermost: [Option<usize>; CALLEES],
    made: usize,
    most: usize,
}

impl<'r> CallStack<'r> {
    /// Makes a call and all within it. The outer result is for an error, which ends them all.
    fn finish(&mut self, request: Request<'r>) -> Out<Out<List>> {
        let mut context = std::task::Context::from_waker(std::task::Waker::noop());
        let mut frame = self.enter(request)?;
        loop {
            let polled = frame.request.task.as_mut().poll(&mut context);
            let inner = self.calls.request.take();
            if let Some(error) = self.cx.run.error.take() {
                let mut error = frame.request.blame(self.cx.run, error);
                error.node = self.cx.node;
                return Err(self.cx.fail(error));
            }
            if let Some(inner) = inner {
                self.frames.push(frame);
                frame = self.enter(inner)?;
            } else if let Poll::Ready(answer) = polled {
                let answer = self.leave(frame, answer)?;
                let Some(outer) = self.frames.pop() else {
                    return Ok(answer);
                };
                self.calls.answer.set(Some(answer));
                frame = outer;
            }
        }
    }

    fn enter(&mut self, request: Request<'r>) -> Out<Frame<'r>> {
        let cx = self.cx;
        let depth = self.frames.len();
        self.made += 1;
        cx.within(self.made, self.most, "the number of calls")?;
        cx.within(depth + 1, MOST_CALL_DEPTH, "the depth of calls")?;
        let outer = self.innermost[request.callee].replace(depth);
        let outer_tokens = outer.map(|outer| &self.frames[outer].request.tokens);
        if outer_tokens.is_some_and(|tokens| tokens.is_rest_of(&request.tokens)) {
            let call = request.describe(cx.run);
            return Err(cx.fail_with(format!("{call} calls itself without reading a token")));
        }
        Ok(Frame { request, outer })
    }

    fn leave(&mut self, frame: Frame<'r>, answer: Out<List>) -> Out<Out<List>> {
        let cx = self.cx;
        let request = frame.request;
        self.innermost[request.callee] = frame.outer;
        if matches!(&answer, Ok(rest) if !rest.is_rest_of(&request.tokens)) {
            let call = request.describe(cx.run);
            let cause = "its Outlet ‘remaining’ gives another list";
            let message = format!("{call} did not leave the rest of its tokens: {cause}");
            return Err(cx.fail_with(message));
        }
        Ok(answer.map_err(|stop| request.blame(cx.run, stop)))
    }
}
