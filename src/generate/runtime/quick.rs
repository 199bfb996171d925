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

/// In place of a rule or a kind: the block ends before the token does.
const NEEDS_MORE: u32 = u32::MAX;

/// In place of a rule: the text has ended.
const AT_END: u32 = u32::MAX - 1;

/// In place of a rule or a kind: the whole model must have a look.
const GIVE_UP: u32 = u32::MAX - 2;

/// The kind of a token whose name the model does not know.
const UNKNOWN: Kind = NAMES.len() as Kind;

/// A rule of the tokenizer, and where its match ends.
type Found = (u32, usize);

/// What the tokenizer keeps from block to block.
#[allow(dead_code)]
#[derive(Default)]
struct Lexing {
    mode: usize,
    outer_modes: Vec<usize>,
    /// The bytes that were read past the end of a match in this block, and so will be read again.
    wasted: usize,
}

/// The tokenizer's place in a block.
#[allow(dead_code)]
struct Cursor<'a> {
    text: &'a [u8],
    is_last: bool,
    /// Of the last token.
    start: usize,
    at: usize,
    /// Where the next token began, if an earlier match is part of it.
    joined: Option<usize>,
}

#[allow(dead_code)]
impl<'a> Cursor<'a> {
    fn new(block: Block<'a>) -> Self {
        Self {
            text: block.text,
            is_last: block.is_last,
            start: block.start,
            at: block.start,
            joined: None,
        }
    }

    /// Notes that the match from `start` ends a token.
    #[inline(always)]
    fn token(&mut self, start: usize, kind: Kind) -> Kind {
        self.start = self.joined.take().unwrap_or(start);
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

/// The longest match by the tables, for what is too rare or too tangled to be code.
#[cold]
#[inline(never)]
fn match_by_table(
    dfa: &Dfa,
    text: &[u8],
    start: usize,
    is_last: bool,
    wasted: &mut usize,
) -> Found {
    let scan = dfa.scan(text, start, |_, _| true);
    if scan.reached == text.len() && !is_last {
        return (NEEDS_MORE, start);
    }
    // The whole model's tokenizer remembers its dead ends, and so stays linear where this would not.
    *wasted += scan.reached - scan.end;
    match scan.rule {
        Some(rule) if scan.end > start && *wasted / 4 <= text.len() => (rule as u32, scan.end),
        _ if start == text.len() => (AT_END, start),
        _ => (GIVE_UP, start),
    }
}

/// A byte in each of the eight places of a word.
const fn spread(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// Passes over bytes, eight at a time, up to one that is under `least` or among `stops`, or up to the last few.
#[inline(always)]
fn skip_words<const N: usize>(text: &[u8], mut at: usize, least: u8, stops: [u8; N]) -> usize {
    while let Some(bytes) = text.get(at..).and_then(<[u8]>::first_chunk) {
        let word = u64::from_le_bytes(*bytes);
        // Subtracting sets the top bit of a byte that is too small. A borrow can only spoil the bytes after that one.
        let mut found = word.wrapping_sub(spread(least)) & !word;
        for stop in stops {
            let difference = word ^ spread(stop);
            found |= difference.wrapping_sub(spread(1)) & !difference;
        }
        found &= spread(0x80);
        if found != 0 {
            return at + found.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    at
}

/// The bytes of some ranges, each from its first to its last.
const fn byte_set(ranges: &[(u8, u8)]) -> [bool; 256] {
    let mut set = [false; 256];
    let mut range = 0;
    while range < ranges.len() {
        let (first, last) = ranges[range];
        let mut byte = first as usize;
        while byte <= last as usize {
            set[byte] = true;
            byte += 1;
        }
        range += 1;
    }
    set
}

#[inline(always)]
fn skip_bytes(text: &[u8], mut at: usize, stays: impl Fn(u8) -> bool) -> usize {
    while at < text.len() && stays(text[at]) {
        at += 1;
    }
    at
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

/// Watches for the first or the last token of some kinds that a parser reads, in its calls too.
#[derive(Default)]
struct OneToken {
    seen: Option<Span>,
    /// What each run of that parser further out had seen.
    outer: Vec<Option<Span>>,
}

#[allow(dead_code)]
impl OneToken {
    #[inline(always)]
    fn begin(&mut self) {
        self.outer.push(self.seen.take());
    }

    #[inline(always)]
    fn end_first(&mut self) -> Option<Span> {
        let own = self.seen;
        self.seen = self.outer.pop().flatten().or(own);
        own
    }

    #[inline(always)]
    fn end_last(&mut self) -> Option<Span> {
        let own = self.seen;
        self.seen = own.or(self.outer.pop().flatten());
        own
    }
}

#[inline]
fn are_all_different(text: &[u8], spans: &[Span]) -> bool {
    let mut texts = spans.iter().map(|span| span.of(text));
    if spans.len() > 12 {
        let mut seen = HashSet::new();
        return texts.all(|name| seen.insert(name));
    }
    let is_new = |(count, name)| spans[..count].iter().all(|it: &Span| it.of(text) != name);
    texts.enumerate().all(is_new)
}

/// A number that is read token by token.
#[derive(Clone, Copy, Default)]
struct Digits {
    value: Option<u64>,
    is_spoilt: bool,
}

impl Digits {
    #[inline]
    fn add(&mut self, text: &[u8], ignored: &[u8]) {
        for byte in text {
            if byte.is_ascii_digit() {
                let tens = self.value.unwrap_or(0).checked_mul(10);
                self.value = tens.and_then(|tens| tens.checked_add(u64::from(byte - b'0')));
                self.is_spoilt |= self.value.is_none();
            } else {
                self.is_spoilt |= !byte.is_ascii() || !ignored.contains(byte);
            }
        }
    }

    #[inline]
    fn number(self) -> Option<u64> {
        self.value.filter(|_| !self.is_spoilt)
    }
}
