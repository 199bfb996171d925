//! Passing over runs of bytes.

/// A byte in each of the eight places of a word.
const fn spread(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// Passes over bytes, eight at a time, up to one that is under `least` or among `stops`, or up to the last few.
#[inline(always)]
fn skip_words<const N: usize>(text: &[u8], mut at: usize, least: u8, stops: [u8; N]) -> usize {
    while let Some(bytes) = text.get(at..at + 8).and_then(<[u8]>::first_chunk) {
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

/// Passes over the bytes from `first` to `last`, which are ASCII. By words, the length of a run is no branch to guess.
#[inline(always)]
fn skip_range(text: &[u8], mut at: usize, first: u8, last: u8) -> usize {
    while let Some(bytes) = text.get(at..at + 8).and_then(<[u8]>::first_chunk) {
        let word = u64::from_le_bytes(*bytes);
        let too_low = word.wrapping_sub(spread(first));
        let too_high = word.wrapping_add(spread(0x7f - last)) | word;
        let found = (too_low | too_high) & spread(0x80);
        if found != 0 {
            return at + found.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    skip_bytes(text, at, |byte| (first..=last).contains(&byte))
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
