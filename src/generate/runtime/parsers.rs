//! Grammars, and what LL and LR parsers do alike.

/// A rule of one of the model's grammars.
#[allow(dead_code)]
#[derive(Debug)]
#[non_exhaustive]
pub struct Rule {
    /// From 1, in the order written.
    pub number: u32,
    /// Such as `E → E + T`.
    pub text: &'static str,
    left: usize,
    right: &'static [Item],
}

#[allow(dead_code)]
impl Rule {
    const fn new(number: u32, text: &'static str, left: usize, right: &'static [Item]) -> Self {
        Self {
            number,
            text,
            left,
            right,
        }
    }
}

/// A symbol of a sentential form.
#[allow(dead_code)]
#[derive(Clone, Copy, Debug)]
enum Item {
    /// A terminal, by its index in the grammar.
    T(usize),
    /// A nonterminal.
    N(usize),
    /// A symbol of a preset that the grammar lacks.
    Foreign(Kind),
}

#[allow(dead_code)]
struct Grammar {
    start: usize,
    terminals: &'static [Kind],
    nonterminals: &'static [Kind],
    /// For each kind, the terminal that it is, or else [`Grammar::end`].
    columns: Grid,
    rules: &'static [Rule],
}

#[allow(dead_code)]
impl Grammar {
    /// The column for the end of the input, and for any token that the grammar does not know.
    fn end(&self) -> usize {
        self.terminals.len()
    }

    #[inline]
    fn column(&self, token: Option<Kind>) -> usize {
        let column = token.and_then(|kind| self.columns.cells().get(kind as usize));
        column.map_or(self.end(), |&column| column as usize)
    }
}

#[allow(dead_code)]
struct Parser {
    grammar: &'static Grammar,
    /// The tokens before which it may stop.
    ends: Kinds,
    /// Whether another node reads the rules that it applies.
    lists_rules: bool,
    calls: &'static [Call],
    /// What the cells mean is said at the parser's driver.
    table: Grid,
}

/// A terminal that stands for a sub-system.
#[allow(dead_code)]
struct Call {
    terminal: usize,
    /// Calls of one sub-system with the same grammars have the same number.
    callee: usize,
    /// The tokens that select its column.
    lookahead: Kinds,
}

impl Parser {
    fn call_at(&self, column: usize) -> Option<usize> {
        self.calls.iter().position(|call| call.terminal == column)
    }

    /// The token's own column. A token that happens to have the name of a call is not that call.
    #[inline]
    fn own_column(&self, token: Option<Kind>) -> Option<usize> {
        let column = self.grammar.column(token);
        let is_known = token.is_none() || column != self.grammar.end();
        (is_known && self.call_at(column).is_none()).then_some(column)
    }

    /// The first of a token's columns in which this row has a move.
    /// A token with none may be for the next reader, and so acts as the end.
    #[inline]
    fn select(&self, row: usize, token: Option<Kind>) -> Option<usize> {
        let has_move = |&column: &usize| self.table.get(row, column) != 0;
        for token in [token, None] {
            let selects = |call: &&Call| match token {
                Some(kind) => call.lookahead.every || call.lookahead.listed.contains(&kind),
                None => call.lookahead.marker,
            };
            let calls = self.calls.iter().filter(selects).map(|call| call.terminal);
            let mut columns = self.own_column(token).into_iter().chain(calls);
            if let Some(column) = columns.find(has_move) {
                return Some(column);
            }
        }
        None
    }
}

/// A parser that stops at each call, so that calls within calls need no recursion.
#[allow(dead_code)]
trait Driver<'a> {
    fn job(&mut self) -> &mut Job<'a>;
    /// Reads up to the next call, and gives its index.
    fn advance(&mut self) -> Out<Option<usize>>;
    /// Is told that a call has read so many tokens.
    fn resume(&mut self, length: usize);
    fn finish(self) -> Out<Reading>;
}

/// Runs a parser that has no calls.
fn run_parser<'a>(mut driver: impl Driver<'a>) -> Out<Reading> {
    driver.advance()?;
    driver.finish()
}

/// One parse, as far as it has come.
struct Job<'a> {
    cx: Cx<'a>,
    parser: &'static Parser,
    tokens: List,
    restrictions: Restrictions<'a>,
    read: usize,
    steps: u64,
    is_listing: bool,
    /// The numbers of the rules applied, if they are listed.
    rules: Vec<u64>,
    made: Vec<Made>,
}

impl<'a> Job<'a> {
    fn new(cx: Cx<'a>, parser: &'static Parser, tokens: &List, limits: Restrictions<'a>) -> Self {
        Self {
            cx,
            parser,
            tokens: tokens.terminated(),
            restrictions: limits,
            read: 0,
            steps: 0,
            is_listing: parser.lists_rules || cx.run.keeps_parts(),
            rules: Vec::new(),
            made: Vec::new(),
        }
    }

    #[inline]
    fn apply(&mut self, rule: &Rule) -> Out<()> {
        self.steps += 1;
        if !self.is_listing {
            return Ok(());
        }
        self.rules.push(rule.number.into());
        let what = "the length of the parse";
        self.cx.within(self.rules.len(), MOST_LIST_ITEMS, what)
    }

    /// Rejects unless it may stop here and its restrictions hold.
    fn conclude(&self, is_sentence: bool, could_go_on: impl FnOnce() -> Vec<Kind>) -> Out<()> {
        let parser = self.parser;
        let halted = Halted {
            cx: self.cx,
            tokens: &self.tokens,
            read: self.read,
            is_sentence,
        };
        let is_call = |kind| parser.call_at(parser.grammar.column(Some(kind))).is_some();
        halted.check_end_naming(&parser.ends, could_go_on, is_call)?;
        self.restrictions.check_counts(self.cx, self.steps)?;
        self.restrictions.check_track(self.cx, &self.rules)
    }
}
