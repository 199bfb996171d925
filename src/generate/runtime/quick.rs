//! What the one-pass machine reads with.

/// A stretch of a text, in valid UTF-8 from `start` on.
#[allow(dead_code)]
struct Block<'a> {
    text: &'a [u8],
    /// Where to read on. The byte before is there for `^` and `\b` to look at.
    start: usize,
    is_last: bool,
}

#[allow(dead_code)]
trait Blocks {
    /// What was left of the last block after `used` bytes, and more. There is none if something is amiss.
    fn next_block(&mut self, used: usize) -> Option<Block<'_>>;
}

impl Blocks for &str {
    fn next_block(&mut self, _: usize) -> Option<Block<'_>> {
        Some(Block {
            text: self.as_bytes(),
            start: 0,
            is_last: true,
        })
    }
}

/// In place of a kind: the block ends before the token does.
const NEEDS_MORE: Kind = Kind::MAX;

/// In place of a kind: the whole model must have a look.
const GIVE_UP: Kind = Kind::MAX - 1;

/// In place of a kind: the match gave no token.
const NO_TOKEN: Kind = Kind::MAX - 2;

/// The kind of a token whose name the model does not know.
const UNKNOWN: Kind = NAMES.len() as Kind;

/// The tokenizer's place in a block.
#[allow(dead_code)]
struct Cursor<'a> {
    text: &'a [u8],
    /// Of the last token.
    start: usize,
    at: usize,
}

#[allow(dead_code)]
impl Cursor<'_> {
    #[inline(always)]
    fn token(&mut self, start: usize, end: usize, kind: Kind) -> Kind {
        self.start = start;
        self.at = end;
        kind
    }

    #[inline(always)]
    fn span(&self) -> Span {
        Span {
            start: self.start,
            end: self.at,
        }
    }
}

/// What the tokenizer needs less often, and so is kept out of the processor's registers.
#[derive(Default)]
struct Lexing {
    mode: usize,
    outer_modes: Vec<usize>,
    /// Where the next token began, if an earlier match is part of it.
    joined: Option<usize>,
    is_last_block: bool,
    /// The bytes that were read past the end of a match in this block, and so will be read again.
    wasted: usize,
}

#[allow(dead_code)]
impl Lexing {
    #[inline(always)]
    fn begin<'a>(&mut self, block: Block<'a>) -> Cursor<'a> {
        self.is_last_block = block.is_last;
        self.wasted = 0;
        Cursor {
            text: block.text,
            start: block.start,
            at: block.start,
        }
    }

    #[inline(always)]
    fn push(&mut self, mode: usize) {
        self.outer_modes.push(self.mode);
        self.mode = mode;
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<()> {
        self.mode = self.outer_modes.pop()?;
        Some(())
    }

    /// One match by the tables, for what is too rare or too tangled to be code.
    #[cold]
    #[inline(never)]
    fn by_table(&mut self, tokenizer: &Tokenizer, text: &[u8], start: usize) -> (Kind, Span) {
        let mode = &tokenizer.modes[self.mode];
        let scan = mode.dfa.scan(text, start, |_, _| true);
        let mut span = Span { start, end: start };
        if scan.reached == text.len() && !self.is_last_block {
            return (NEEDS_MORE, span);
        }
        if start == text.len() {
            let at_end = mode.at_end.map(|rule| &tokenizer.effects[rule]);
            let is_idle = |it: &Effect| matches!((&it.piece, it.changes), (Piece::Skipped, []));
            let may_end = at_end.map_or(self.mode == 0, is_idle);
            return (if may_end { tokenizer.marker } else { GIVE_UP }, span);
        }
        // The whole model's tokenizer remembers its dead ends, and so stays linear where this would not.
        self.wasted += scan.reached - scan.end;
        let is_sound = scan.end > start && self.wasted / 4 <= text.len();
        span.end = scan.end;
        let effect = scan
            .rule
            .filter(|_| is_sound)
            .map(|rule| &tokenizer.effects[rule]);
        let kind = effect.and_then(|effect| self.apply(effect, text, &mut span));
        let kind = kind.filter(|&kind| kind != tokenizer.marker);
        (kind.unwrap_or(GIVE_UP), span)
    }

    fn apply(&mut self, effect: &Effect, text: &[u8], span: &mut Span) -> Option<Kind> {
        if effect.stops || effect.context.is_some() {
            return None;
        }
        for change in effect.changes {
            match *change {
                Change::Go(mode) => self.mode = mode,
                Change::Push(mode) => self.push(mode),
                Change::Pop => self.pop()?,
            }
        }
        let kind = match effect.piece {
            Piece::Skipped => {
                self.joined = self.joined.filter(|_| effect.changes.is_empty());
                return Some(NO_TOKEN);
            }
            Piece::Joined => {
                self.joined.get_or_insert(span.start);
                return Some(NO_TOKEN);
            }
            Piece::Token(kind) => kind,
            Piece::Itself => known_kind(span.of(text)).unwrap_or(UNKNOWN),
            Piece::Refused(_) => return None,
        };
        span.start = self.joined.take().unwrap_or(span.start);
        Some(kind)
    }
}

/// The kind of a token that is named by its text, which must not be the end marker's.
#[inline(always)]
fn kind_of_text(text: &[u8], marker: Kind) -> Kind {
    match known_kind(text) {
        Some(kind) if kind == marker => GIVE_UP,
        kind => kind.unwrap_or(UNKNOWN),
    }
}

/// Where a token is.
#[derive(Clone, Copy)]
struct Span {
    start: usize,
    end: usize,
}

#[allow(dead_code)]
impl Span {
    #[inline(always)]
    fn of(self, text: &[u8]) -> &[u8] {
        &text[self.start..self.end]
    }

    #[inline]
    fn characters(self, text: &[u8]) -> u64 {
        let firsts = self.of(text).iter().filter(|&&byte| !is_continuation(byte));
        firsts.count() as u64
    }
}
