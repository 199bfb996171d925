//! The LR driver.

/// A cell of an LR table. After the column for the end come the nonterminals', in which a shift is a goto.
#[derive(Clone, Copy, PartialEq)]
enum Action {
    /// 0, or 1 where precedence forbids the token.
    Stuck,
    /// 2.
    Accept,
    /// 3 plus twice the state.
    Shift(usize),
    /// 4 plus twice the rule's index.
    Reduce(usize),
}

impl Action {
    #[inline]
    fn at(parser: &Parser, state: usize, column: usize) -> Self {
        match parser.table.get(state, column) {
            0 | 1 => Self::Stuck,
            2 => Self::Accept,
            cell if cell % 2 == 1 => Self::Shift((cell - 3) / 2),
            cell => Self::Reduce((cell - 4) / 2),
        }
    }
}

/// A stack of states that can go back to how it was after the last shift.
#[derive(Default)]
struct States {
    stack: Vec<usize>,
    /// So many at the bottom have been there since.
    untouched: usize,
    /// Those that were above them, top first.
    popped: Vec<usize>,
    /// Reductions since then, and the height at the last look for a circle.
    reductions: usize,
    height: Option<usize>,
}

impl States {
    /// Reductions between two looks for a circle.
    const PATIENCE: usize = 1 << 17;

    fn top(&self) -> usize {
        self.stack[self.stack.len() - 1]
    }

    fn keep(&mut self) {
        self.untouched = self.stack.len();
        self.popped.clear();
        self.reductions = 0;
        self.height = None;
    }

    fn go_back(&mut self) {
        self.stack.truncate(self.untouched);
        self.stack.extend(self.popped.iter().rev());
        self.keep();
    }

    /// Gives false if the reductions go round in a circle, which they can where conflicts were settled.
    #[inline]
    fn reduce(&mut self, parser: &Parser, rule: &Rule) -> bool {
        let height = self.stack.len() - rule.right.len();
        while self.untouched > height {
            self.untouched -= 1;
            self.popped.push(self.stack[self.untouched]);
        }
        self.stack.truncate(height);
        let column = parser.grammar.end() + 1 + rule.left;
        if let Action::Shift(target) = Action::at(parser, self.top(), column) {
            self.stack.push(target);
        }
        self.reductions += 1;
        if self.reductions < Self::PATIENCE {
            return true;
        }
        self.reductions = 0;
        self.height.replace(height).is_none_or(|last| height < last)
    }

    /// Whether the reductions on a terminal end in a shift.
    fn would_shift(&mut self, parser: &Parser, column: usize) -> bool {
        self.go_back();
        loop {
            match Action::at(parser, self.top(), column) {
                Action::Reduce(rule) if self.reduce(parser, &parser.grammar.rules[rule]) => {}
                action => return matches!(action, Action::Shift(_)),
            }
        }
    }
}

struct BottomUp<'a> {
    job: Job<'a>,
    states: States,
    /// How many symbols of the preset it has read.
    preset_read: usize,
    /// The steps and the calls that there were when the states were last kept.
    kept_steps: u64,
    kept_calls: usize,
    /// Whether it goes on as if the input ended here.
    is_ending: bool,
    is_sentence: bool,
}

impl<'a> BottomUp<'a> {
    fn new(cx: Cx<'a>, parser: &'static Parser, tokens: &List, limits: Restrictions<'a>) -> Self {
        let mut states = States::default();
        states.stack.reserve(16);
        states.stack.push(0);
        states.keep();
        Self {
            job: Job::new(cx, parser, tokens, limits),
            states,
            preset_read: 0,
            kept_steps: 0,
            kept_calls: 0,
            is_ending: false,
            is_sentence: false,
        }
    }

    /// The preset, if some of it is still to be read.
    fn unread_preset(&self) -> Option<&'a List> {
        let preset = self.job.restrictions.preset;
        preset.filter(|preset| self.preset_read < preset.len())
    }

    fn token(&self) -> Option<Kind> {
        match self.unread_preset() {
            _ if self.is_ending => None,
            Some(preset) => preset.token(self.preset_read),
            None => self.job.tokens.token(self.job.read),
        }
    }

    fn keep(&mut self) {
        self.states.keep();
        self.kept_steps = self.job.steps;
        self.kept_calls = self.job.made.len();
    }

    /// Reductions on a token that then does not fit may have spoilt a finished sentence. So they are undone.
    fn end_here(&mut self) {
        self.states.go_back();
        self.job.steps = self.kept_steps;
        self.job.rules.truncate(self.kept_steps as usize);
        self.job.made.truncate(self.kept_calls);
        self.is_ending = true;
    }
}

impl<'a> Driver<'a> for BottomUp<'a> {
    fn job(&mut self) -> &mut Job<'a> {
        &mut self.job
    }

    fn advance(&mut self) -> Out<Option<usize>> {
        let parser = self.job.parser;
        loop {
            let state = self.states.top();
            let token = self.token();
            let column = match parser.calls {
                [] => parser.grammar.column(token),
                _ => parser.select(state, token).unwrap_or(parser.grammar.end()),
            };
            match Action::at(parser, state, column) {
                Action::Shift(target) => {
                    self.states.stack.push(target);
                    match parser.call_at(column) {
                        Some(call) => return Ok(Some(call)),
                        None if self.unread_preset().is_some() => self.preset_read += 1,
                        None => self.job.read += 1,
                    }
                    self.keep();
                }
                Action::Reduce(rule) => {
                    let rule = &parser.grammar.rules[rule];
                    self.job.apply(rule)?;
                    if !self.states.reduce(parser, rule) {
                        let what = "the reductions that go round in a circle";
                        self.job.cx.within(usize::MAX, MOST_IDLE_STEPS, what)?;
                    }
                }
                Action::Stuck if token.is_some() => self.end_here(),
                last => {
                    self.is_sentence = last == Action::Accept;
                    return Ok(None);
                }
            }
        }
    }

    fn resume(&mut self, length: usize) {
        self.job.read += length;
        // An empty call was chosen by a token that may yet turn out not to fit.
        if length > 0 || self.token().is_none() {
            self.keep();
        }
    }

    fn finish(mut self) -> Out<Reading> {
        let Job { cx, parser, .. } = self.job;
        let grammar = parser.grammar;
        if let Some(preset) = self.unread_preset() {
            return Err(cx.reject(|| {
                let name = cx.run.quoted(preset.kind(self.preset_read));
                let misfit = format!("its symbol {}, {name}, does not fit", self.preset_read + 1);
                format!("no sentence begins with the preset: {misfit}")
            }));
        }
        // A row would not tell what can come: all but canonical tables reduce on tokens that they cannot shift.
        self.job.conclude(self.is_sentence, || {
            let fits = |&column: &usize| self.states.would_shift(parser, column);
            let columns = (0..grammar.end()).filter(fits);
            columns.map(|column| grammar.terminals[column]).collect()
        })?;
        let job = self.job;
        let parsed = job.tokens.slice(0..job.read);
        let how = job.is_listing.then(|| Derivation {
            grammar,
            form: vec![Item::N(grammar.start)],
            left_parse: Rc::new(left_from_right(grammar, &job.rules)),
            leaves: match job.restrictions.preset {
                Some(preset) => preset.joined(&parsed),
                None => parsed,
            },
            made: job.made,
        });
        let mut reading = Reading::new(cx.run, &job.tokens, job.read, job.steps, how);
        if job.is_listing {
            reading.right_parse = Rc::new(job.rules);
        }
        Ok(reading)
    }
}

/// The rules of a tree in pre-order, given them in post-order.
fn left_from_right(grammar: &Grammar, right_parse: &[u64]) -> Vec<u64> {
    struct Open {
        number: u64,
        children_to_come: usize,
    }
    let mut left_parse = Vec::with_capacity(right_parse.len());
    let mut open: Vec<Open> = Vec::new();
    // Read backwards, a right parse gives each node before its subtrees, the last subtree first. So the nodes are
    // complete in the reverse of pre-order.
    for &number in right_parse.iter().rev() {
        let right = grammar.rules[number as usize - 1].right;
        let children = right.iter().filter(|item| matches!(item, Item::N(_)));
        open.push(Open {
            number,
            children_to_come: children.count(),
        });
        while let Some(node) = open.last().filter(|node| node.children_to_come == 0) {
            left_parse.push(node.number);
            open.pop();
            if let Some(parent) = open.last_mut() {
                parent.children_to_come -= 1;
            }
        }
    }
    left_parse.reverse();
    left_parse
}
