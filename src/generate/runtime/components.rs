//! What all components share: where they may stop, their restrictions, and what they give.

/// What a component gives when it accepts.
#[allow(dead_code)]
struct Reading {
    parsed: List,
    remaining: List,
    steps: u64,
    /// Empty, unless something reads it.
    left_parse: Numbers,
    right_parse: Numbers,
    shape: OnceCell<Rc<Shape>>,
}

impl Reading {
    fn new(run: &Run, tokens: &List, read: usize, steps: u64, how: Option<Derivation>) -> Self {
        let mut reading = Self {
            parsed: tokens.slice(0..read),
            remaining: tokens.slice(read..tokens.len()),
            steps,
            left_parse: run.no_numbers.clone(),
            right_parse: run.no_numbers.clone(),
            shape: OnceCell::new(),
        };
        if let Some(derivation) = &how {
            reading.left_parse = derivation.left_parse.clone();
        }
        if run.keeps_parts() {
            let mut parts = run.parts.borrow_mut();
            reading.remaining.trail = Some(parts.len());
            parts.push(Part {
                previous: tokens.trail,
                parsed: reading.parsed.clone(),
                derivation: how,
            });
        }
        reading
    }

    #[allow(dead_code)]
    fn tree(&self, run: &Run) -> &Rc<Shape> {
        self.shape.get_or_init(|| {
            let part = self.remaining.trail.unwrap_or_default();
            Rc::new(grow(run, Chore::Derived(part), self.parsed.origin))
        })
    }
}

/// What other components have done, and this one must keep to.
#[allow(dead_code)]
#[derive(Clone, Copy, Default)]
struct Restrictions<'a> {
    sync: Option<&'a [u64]>,
    not_sync: Option<&'a [u64]>,
    min_steps: Option<u64>,
    max_steps: Option<u64>,
    track: Option<&'a [u64]>,
    not_track: Option<&'a [u64]>,
    preset: Option<&'a List>,
}

impl Restrictions<'_> {
    fn check_counts(&self, cx: Cx, steps: u64) -> Out<()> {
        let failed = |port: &str, needs: &dyn Fn() -> String| {
            let took = || counted(steps, "step");
            Err(cx.reject(|| format!("{port} failed: took {}, needs {}", took(), needs())))
        };
        let choices = |counts: &[u64]| one_of(&Vec::from_iter(counts.iter().map(u64::to_string)));
        let sync = self.sync.unwrap_or_default();
        if !sync.is_empty() && !sync.contains(&steps) {
            return failed("Sync+", &|| choices(sync));
        }
        if let Some(counts) = self.not_sync.filter(|counts| counts.contains(&steps)) {
            return failed("Sync−", &|| format!("any number but {}", choices(counts)));
        }
        if let Some(least) = self.min_steps.filter(|&least| steps < least) {
            return failed("Min", &|| format!("at least {least}"));
        }
        if let Some(most) = self.max_steps.filter(|&most| steps > most) {
            return failed("Max", &|| format!("at most {most}"));
        }
        Ok(())
    }

    #[allow(dead_code)]
    fn check_track(&self, cx: Cx, rules: &[u64]) -> Out<()> {
        let show = |rules: &[u64]| some_of(rules.iter().map(u64::to_string), 12).join(", ");
        if let Some(track) = self.track.filter(|&track| track != rules) {
            return Err(cx.reject(|| {
                let alike = rules.iter().zip(track).take_while(|(a, b)| a == b);
                let step = alike.count() + 1;
                let applied = show(rules);
                let needs = show(track);
                format!("Trk+ failed at step {step}: applied [{applied}], needs [{needs}]")
            }));
        }
        if self.not_track == Some(rules) {
            return Err(cx.reject(|| {
                let applied = show(rules);
                format!("Trk− failed: applied [{applied}], needs any list but [{applied}]")
            }));
        }
        Ok(())
    }
}

/// Where a component has stopped.
struct Halted<'a> {
    cx: Cx<'a>,
    tokens: &'a List,
    read: usize,
    /// Whether what it has read is a sentence.
    is_sentence: bool,
}

#[allow(dead_code)]
impl Halted<'_> {
    /// Rejects unless it has read a sentence and an end symbol follows.
    fn check_end(&self, ends: &Kinds, could_go_on: impl FnOnce() -> Vec<Kind>) -> Out<()> {
        self.check_end_naming(ends, could_go_on, |_| false)
    }

    /// The same for a parser to which some names stand for calls.
    fn check_end_naming(
        &self,
        ends: &Kinds,
        could_go_on: impl FnOnce() -> Vec<Kind>,
        is_call: impl Fn(Kind) -> bool,
    ) -> Out<()> {
        let Self { cx, tokens, .. } = *self;
        if self.is_sentence && ends.allows(tokens, self.read) {
            return Ok(());
        }
        if !cx.speaks() {
            return Err(cx.reject(String::new));
        }
        let name = |kind| cx.run.quoted(kind);
        let mut expected: Vec<String> = could_go_on().into_iter().map(name).collect();
        if tokens.origin.is_some_and(|origin| origin.lacks_error) {
            expected.retain(|name| name != "‘error’");
        }
        for end in ends.described(cx.run, tokens.marker) {
            if self.is_sentence && !expected.contains(&end) {
                expected.push(end);
            }
        }
        let found = match tokens.token(self.read) {
            Some(kind) if is_call(kind) => quoted(&format!("the token {}", cx.run.name(kind))),
            _ => tokens.describe(cx.run, self.read),
        };
        Err(self.unexpected(&found, expected))
    }

    fn unexpected(&self, found: &str, expected: Vec<String>) -> Stop {
        let mut stop = self.cx.reject_at(self.tokens, self.read, || {
            let mut cause = format!("found {found}, expected {}", one_of(&expected));
            // The two line ends look the same in any editor.
            if found == quoted("\n") && expected.contains(&quoted("\r")) {
                cause += "; this line ends in LF alone, and the grammar wants CR LF";
            }
            cause
        });
        Rc::make_mut(&mut stop.error).expected = expected;
        stop
    }
}
