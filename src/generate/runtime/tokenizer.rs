//! From text to a list of tokens.

struct Tokenizer {
    marker: Kind,
    origin: Origin,
    /// Every text begins in the first.
    modes: &'static [Mode],
    effects: &'static [Effect],
}

/// A state of a tokenizer.
struct Mode {
    name: &'static str,
    dfa: &'static Dfa,
    /// The rule for the end of the text.
    at_end: Option<usize>,
}

/// What a rule does with its match.
struct Effect {
    piece: Piece,
    changes: &'static [Change],
    /// Whether the rest of the text is never read.
    stops: bool,
    /// For trailing context: the automata of the rule's own text, and of what must follow.
    context: Option<[&'static Dfa; 2]>,
}

#[allow(dead_code)]
impl Effect {
    const fn of(piece: Piece, changes: &'static [Change]) -> Self {
        Self {
            piece,
            changes,
            stops: false,
            context: None,
        }
    }
}

#[allow(dead_code)]
enum Piece {
    Skipped,
    /// The beginning of the next token.
    Joined,
    Token(Kind),
    /// A token that is named by its text.
    Itself,
    Refused(&'static str),
}

#[allow(dead_code)]
enum Change {
    Go(usize),
    Push(usize),
    Pop,
}

/// The tokens of the text, and then the end marker.
fn run_tokenizer(cx: Cx, tokenizer: &'static Tokenizer) -> Out<List> {
    let size = cx.run.text.len();
    cx.within(size, MOST_INPUT_BYTES, "the input's size in bytes")?;
    let mut pass = Tokenizing {
        cx,
        tokenizer,
        tokens: Vec::new(),
        mode: 0,
        outer_modes: Vec::new(),
        joined: None,
        opening: 0..0,
        read_again: 0,
    };
    pass.read()?;
    // The marker stands right after the last token.
    let last = pass.tokens.last().and_then(Symbol::span);
    let end = last.map_or(0, |last| last.end);
    pass.push(tokenizer.marker, end..end);
    let origin = Some(&tokenizer.origin);
    Ok(List::new(pass.tokens, tokenizer.marker, origin))
}

struct Tokenizing<'r> {
    cx: Cx<'r>,
    tokenizer: &'static Tokenizer,
    tokens: Vec<Symbol>,
    mode: usize,
    outer_modes: Vec<usize>,
    /// Where the next token began, if an earlier match is part of it.
    joined: Option<usize>,
    /// The last match in the first mode, which is what opened any other.
    opening: Range<usize>,
    /// The bytes that were read to find where trailing contexts begin.
    read_again: usize,
}

impl Tokenizing<'_> {
    fn read(&mut self) -> Out<()> {
        let text = self.cx.run.text;
        let Tokenizer { modes, effects, .. } = *self.tokenizer;
        let mut dead_ends = vec![DeadEnds::default(); modes.len()];
        let mut at = 0;
        let mut empty_matches = 0;
        while at < text.len() {
            let dfa = modes[self.mode].dfa;
            let scan = dead_ends[self.mode].longest_match(dfa, text.as_bytes(), at);
            let Some(rule) = scan.rule.filter(|_| scan.end > at) else {
                return Err(self.stray(at));
            };
            let effect = &effects[rule];
            let end = match effect.context {
                Some([head, tail]) => self.context_start(head, tail, at..scan.end)?,
                None => scan.end,
            };
            // A rule that is all context reads nothing, and only a change of mode gets it further.
            empty_matches = if end == at { empty_matches + 1 } else { 0 };
            let what = "the number of rules in a row that read nothing";
            self.cx.within(empty_matches, MOST_EMPTY_MATCHES, what)?;
            self.apply(effect, at..end)?;
            if effect.stops {
                return Ok(());
            }
            at = end;
        }
        match modes[self.mode].at_end {
            Some(rule) => self.apply(&effects[rule], at..at),
            None if self.mode == 0 => Ok(()),
            None => {
                let opener = quoted(&text[self.opening.clone()]);
                let mode = quoted(modes[self.mode].name);
                let cause = format!("{opener} is never closed: the input ends in the state {mode}");
                Err(self.reject(self.opening.start, cause))
            }
        }
    }

    fn push(&mut self, kind: Kind, span: Range<usize>) {
        let written = Written::At(span.start as u32, span.end as u32);
        self.tokens.push(Symbol { kind, written });
    }

    fn token(&mut self, kind: Kind, span: Range<usize>) -> Out<()> {
        let start = self.joined.take().unwrap_or(span.start);
        if kind == self.tokenizer.marker {
            let marker = self.cx.run.quoted(kind);
            let advice = "to read it as a token, choose another marker";
            return Err(self.reject(start, format!("{marker} is the end marker; {advice}")));
        }
        self.push(kind, start..span.end);
        Ok(())
    }

    #[inline]
    fn apply(&mut self, effect: &Effect, span: Range<usize>) -> Out<()> {
        let run = self.cx.run;
        if self.mode == 0 {
            self.opening = span.clone();
        }
        match effect.piece {
            Piece::Skipped if effect.changes.is_empty() => {}
            // What was begun and then skipped, as a comment may be, is no part of the next token.
            Piece::Skipped => self.joined = None,
            Piece::Joined => self.joined = self.joined.or(Some(span.start)),
            Piece::Token(kind) => self.token(kind, span.clone())?,
            Piece::Itself => self.token(run.kind(&run.text[span.clone()]), span.clone())?,
            Piece::Refused(cause) => return Err(self.refuse(span, cause)),
        }
        for change in effect.changes {
            self.mode = match *change {
                Change::Go(next) => next,
                Change::Push(next) => {
                    self.outer_modes.push(self.mode);
                    next
                }
                Change::Pop => match self.outer_modes.pop() {
                    Some(outer) => outer,
                    None => return Err(self.refuse(span, "it closes what was never opened")),
                },
            };
        }
        Ok(())
    }

    /// The last offset in `whole` before which the head matches, and after which the tail does.
    fn context_start(&mut self, head: &Dfa, tail: &Dfa, whole: Range<usize>) -> Out<usize> {
        let text = self.cx.run.text;
        let head_ends = self.match_ends(head, whole.clone())?;
        // A lazy repeat in the head stops it early when nothing follows it, so the tail alone may have to decide.
        let anywhere = whole.clone().filter(|&at| text.is_char_boundary(at));
        for split in head_ends.into_iter().rev().chain(anywhere.rev()) {
            if self.match_ends(tail, split..whole.end)?.last() == Some(&whole.end) {
                return Ok(split);
            }
        }
        Ok(whole.end)
    }

    /// The offsets, in rising order, at which a match from the start of `span` can end within it.
    fn match_ends(&mut self, dfa: &Dfa, span: Range<usize>) -> Out<Vec<usize>> {
        let text = self.cx.run.text;
        let mut ends = Vec::new();
        let scan = dfa.scan(text.as_bytes(), span.start, |at, cell| {
            if cell >> 16 != 0 {
                ends.push(at);
            }
            at < span.end
        });
        self.read_again += scan.reached + 1 - span.start;
        let excess = self.read_again.saturating_sub(text.len().saturating_mul(4));
        let what = "the trailing context that is read again";
        self.cx.within(excess, MOST_CONTEXT_BYTES, what)?;
        Ok(ends)
    }

    fn reject(&self, offset: usize, cause: String) -> Stop {
        let place = self.cx.run.place(offset);
        let message = format!("{place}: {cause}");
        self.cx.stop(Some(place), Vec::new(), message)
    }

    fn stray(&self, at: usize) -> Stop {
        let line = self.cx.run.text[at..].lines().next();
        let shown = shorten(line.filter(|line| !line.is_empty()).unwrap_or("\n"), 12);
        let mut cause = format!("no pattern matches {}", quoted(&shown));
        if self.mode != 0 {
            let mode = quoted(self.tokenizer.modes[self.mode].name);
            cause += &format!(" in the state {mode}");
        }
        self.reject(at, cause)
    }

    fn refuse(&self, span: Range<usize>, cause: &str) -> Stop {
        let text = self.cx.run.text;
        // At the end of the text, the place to look is where the mode was opened.
        let is_at_end = span.start == text.len();
        let span = if is_at_end { &self.opening } else { &span };
        let found = quoted(&text[span.clone()]);
        let cause = match cause {
            "" if is_at_end => format!("{found} is never closed"),
            "" => format!("{found} is not allowed here"),
            _ => format!("{found}: {}", printable(cause)),
        };
        self.reject(span.start, cause)
    }
}
