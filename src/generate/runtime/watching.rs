//! What the one-pass machine keeps of the tokens that go by.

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
