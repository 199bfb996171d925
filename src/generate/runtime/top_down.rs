//! The LL(1) driver.

/// A cell of its table is the number of the rule to expand by, or 0.
struct LlParser {
    parser: Parser,
    /// One for each nonterminal.
    rows: &'static [LlRow],
    running_sync: bool,
    keep_start: bool,
}

struct LlRow {
    /// The terminals that the nonterminal can begin with.
    first: &'static [usize],
    /// The number of the rule by which it derives the empty word, or 0.
    erasure: usize,
    steps_to_erase: u64,
}

struct TopDown<'a> {
    job: Job<'a>,
    rows: &'static [LlRow],
    /// What it started from, if rules are listed.
    form: Vec<Item>,
    /// With its top last.
    stack: Vec<Item>,
    /// The nonterminals that have come to the top since the last token was read.
    tried: Vec<usize>,
    running: Option<RunningSync>,
}

impl<'a> TopDown<'a> {
    fn new(cx: Cx<'a>, ll: &'static LlParser, tokens: &List, limits: Restrictions<'a>) -> Self {
        let job = Job::new(cx, &ll.parser, tokens, limits);
        let grammar = ll.parser.grammar;
        let mut stack = Vec::with_capacity(16);
        if limits.preset.is_none() || ll.keep_start {
            stack.push(Item::N(grammar.start));
        }
        for symbol in limits.preset.map_or(&[][..], List::symbols).iter().rev() {
            let among = |kinds: &[Kind]| kinds.iter().position(|&kind| kind == symbol.kind);
            let nonterminal = among(grammar.nonterminals).map(Item::N);
            let known = nonterminal.or_else(|| among(grammar.terminals).map(Item::T));
            stack.push(known.unwrap_or(Item::Foreign(symbol.kind)));
        }
        let mut form = Vec::new();
        if job.is_listing {
            form.extend(stack.iter().rev());
        }
        let counts = limits.sync.filter(|_| ll.running_sync);
        Self {
            running: counts.map(|counts| RunningSync::new(counts, ll.rows, &stack)),
            job,
            rows: ll.rows,
            form,
            stack,
            tried: Vec::new(),
        }
    }

    /// The rule by which to expand a nonterminal. One that may be empty is erased under any token that cannot begin it.
    fn choose(&mut self, row: usize, token: Option<Kind>) -> Option<&'static Rule> {
        let parser = self.job.parser;
        let mut number = match parser.select(row, token) {
            Some(column) => parser.table.get(row, column),
            None => self.rows[row].erasure,
        };
        if let Some(running) = &mut self.running {
            if running.erases(&self.rows[row], self.job.steps) {
                number = self.rows[row].erasure;
            } else if number > 0 {
                running.push(self.rows, parser.grammar.rules[number - 1].right);
            }
        }
        Some(&parser.grammar.rules[number.checked_sub(1)?])
    }

    /// First of every symbol that has come to the top since the last token was read.
    fn could_go_on(&self) -> Vec<Kind> {
        let grammar = self.job.parser.grammar;
        let mut columns: Vec<usize> = Vec::new();
        let mut rows = self.tried.clone();
        rows.sort_unstable();
        rows.dedup();
        columns.extend(rows.iter().flat_map(|&row| self.rows[row].first));
        if let Some(&Item::T(column)) = self.stack.last() {
            columns.push(column);
        }
        columns.sort_unstable();
        columns.dedup();
        // Running sync may have refused a token that the grammar would take.
        let found = self.job.tokens.token(self.job.read);
        columns.retain(|&column| Some(column) != self.job.parser.own_column(found));
        let mut kinds: Vec<Kind> = columns.iter().map(|&it| grammar.terminals[it]).collect();
        if let Some(&Item::Foreign(kind)) = self.stack.last() {
            kinds.push(kind);
        }
        kinds
    }
}

impl<'a> Driver<'a> for TopDown<'a> {
    fn job(&mut self) -> &mut Job<'a> {
        &mut self.job
    }

    fn advance(&mut self) -> Out<Option<usize>> {
        let parser = self.job.parser;
        while let Some(&top) = self.stack.last() {
            let token = self.job.tokens.token(self.job.read);
            match top {
                Item::T(column) if parser.own_column(token) == Some(column) => self.resume(1),
                // Even if the token cannot begin it, a call is made: it can best say what it expects.
                Item::T(column) => return Ok(parser.call_at(column)),
                Item::Foreign(kind) if token == Some(kind) => self.resume(1),
                Item::Foreign(_) => break,
                Item::N(row) => {
                    if self.tried.last() != Some(&row) {
                        self.tried.push(row);
                    }
                    let Some(rule) = self.choose(row, token) else {
                        break;
                    };
                    self.stack.pop();
                    for &item in rule.right.iter().rev() {
                        self.stack.push(item);
                    }
                    self.job.apply(rule)?;
                }
            }
        }
        Ok(None)
    }

    #[inline]
    fn resume(&mut self, length: usize) {
        self.stack.pop();
        self.tried.clear();
        self.job.read += length;
    }

    fn finish(self) -> Out<Reading> {
        let is_sentence = self.stack.is_empty();
        self.job.conclude(is_sentence, || self.could_go_on())?;
        let job = self.job;
        let how = job.is_listing.then(|| Derivation {
            grammar: job.parser.grammar,
            form: self.form,
            left_parse: Rc::new(job.rules),
            leaves: job.tokens.slice(0..job.read),
            made: job.made,
        });
        let run = job.cx.run;
        Ok(Reading::new(run, &job.tokens, job.read, job.steps, how))
    }
}

/// Keeps up with what it would take to erase the whole stack.
struct RunningSync {
    /// Sorted.
    counts: Vec<u64>,
    /// Nonterminals on the stack that cannot be empty.
    solid: usize,
    steps_to_erase: u64,
    /// Once it has begun, every nonterminal is erased.
    is_erasing: bool,
}

impl RunningSync {
    fn new(counts: &[u64], rows: &[LlRow], stack: &[Item]) -> Self {
        let mut running = Self {
            counts: counts.to_vec(),
            solid: 0,
            steps_to_erase: 0,
            is_erasing: false,
        };
        running.counts.sort_unstable();
        running.push(rows, stack);
        running
    }

    fn push(&mut self, rows: &[LlRow], items: &[Item]) {
        for item in items {
            if let Item::N(row) = *item {
                self.solid += usize::from(rows[row].erasure == 0);
                self.steps_to_erase += rows[row].steps_to_erase;
            }
        }
    }

    /// Takes the nonterminal on top off its counts, and says whether it is to be erased.
    fn erases(&mut self, top: &LlRow, steps: u64) -> bool {
        let total = steps + self.steps_to_erase;
        self.is_erasing |= self.solid == 0 && self.counts.binary_search(&total).is_ok();
        if !self.is_erasing {
            self.solid -= usize::from(top.erasure == 0);
            self.steps_to_erase -= top.steps_to_erase;
        }
        self.is_erasing
    }
}
