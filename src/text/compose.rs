//! Unicode's composed form, NFC.

use std::num::NonZero;

use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc, is_nfc_quick};

/// From this many bytes on, it pays to remember characters.
const LONG: usize = 1 << 14;
const BLOCK: usize = u64::BITS as usize;

/// A block, and the bytes by which its last character may reach past it.
type Reach = [u8; BLOCK + 3];

/// The text with each accented letter as one character where Unicode has one (NFC), unless it is so already.
pub(crate) fn composed(text: &str) -> Option<String> {
    // Nothing below U+0300, whose first byte is 0xCC, combines. This look costs a large input next to nothing.
    let is_composed = if text.bytes().fold(0, u8::max) < 0xcc {
        true
    } else if text.len() < LONG {
        is_nfc(text)
    } else {
        is_long_text_composed(text)
    };
    (!is_composed).then(|| text.nfc().collect())
}

/// Whether the character stays as it is, and neither joins nor changes places with what is before it.
fn is_stable(character: char) -> bool {
    canonical_combining_class(character) == 0
        && is_nfc_quick(std::iter::once(character)) == IsNormalized::Yes
}

/// As [`is_nfc`]. A text can be cut before any stable character, so only the runs of others need that slow test.
fn is_long_text_composed(text: &str) -> bool {
    let mut stable = Remembered::new();
    let mut tested_to = 0;
    let mut start = 0;
    while let Some(block) = text.as_bytes()[start..].first_chunk() {
        if !stable.has_all_of(block) {
            for offset in long_characters(block) {
                let at = start + offset;
                if stable.has(block, offset) {
                    continue;
                }
                if text[at..].starts_with(is_stable) {
                    stable.add(block, offset);
                } else if at >= tested_to {
                    let length = text[at..].find(is_stable);
                    tested_to = length.map_or(text.len(), |length| at + length);
                    // The run may join the stable character before it.
                    let before = text.floor_char_boundary(at.saturating_sub(1));
                    if !is_nfc(&text[before..tested_to]) {
                        return false;
                    }
                }
            }
        }
        start += BLOCK;
    }
    let tail = text.floor_char_boundary(start);
    is_nfc(&text[text[..tail].rfind(is_stable).unwrap_or(0)..])
}

/// The offsets in a block at which characters of two bytes or more begin.
#[inline]
fn long_characters(block: &Reach) -> impl Iterator<Item = usize> {
    let (words, _) = block.as_chunks::<8>();
    let mut starts = 0_u64;
    for (number, &word) in words.iter().enumerate() {
        let word = u64::from_le_bytes(word);
        // Such a byte has its top two bits set. The product gathers the eight flags in its top byte.
        let flags = word & (word << 1) & 0x8080_8080_8080_8080;
        starts |= flags.wrapping_mul(0x0002_0408_1020_4081) >> 56 << (8 * number);
    }
    std::iter::from_fn(move || {
        let offset = NonZero::new(starts)?.trailing_zeros();
        starts &= starts - 1;
        Some(offset as usize)
    })
}

const SLOT_BITS: u32 = 14;

/// A cache of stable characters, by their bytes, since to decode them would take longer than all the rest.
struct Remembered([u32; 1 << SLOT_BITS]);

impl Remembered {
    fn new() -> Self {
        Self([0; _])
    }

    /// The bytes of a character, as a number.
    #[inline]
    fn key(block: &Reach, offset: usize) -> u32 {
        // The first byte is 0xC_ or 0xD_ for two bytes, 0xE_ for three and 0xF_ for four.
        const OWN_BYTES: [u32; 4] = [0xffff, 0xffff, 0xff_ffff, 0xffff_ffff];
        let four = *block[offset..]
            .first_chunk()
            .expect("three bytes past the block");
        let four = u32::from_le_bytes(four);
        four & OWN_BYTES[(four >> 4 & 3) as usize]
    }

    #[inline]
    fn slot(key: u32) -> usize {
        (key.wrapping_mul(0x9e37_79b1) >> (u32::BITS - SLOT_BITS)) as usize
    }

    fn add(&mut self, block: &Reach, offset: usize) {
        let key = Self::key(block, offset);
        self.0[Self::slot(key)] = key;
    }

    #[inline]
    fn has(&self, block: &Reach, offset: usize) -> bool {
        let key = Self::key(block, offset);
        self.0[Self::slot(key)] == key
    }

    #[inline]
    fn has_all_of(&self, block: &Reach) -> bool {
        long_characters(block).all(|offset| self.has(block, offset))
    }
}

#[cfg(test)]
mod tests {
    use proptest::strategy::{Strategy, ValueTree};

    use super::*;

    #[test]
    fn the_quick_test_agrees_with_the_crate() {
        // Marks of two classes, Hangul and kana in parts and whole, and characters that NFC always replaces.
        let odd =
            "[e\u{301}\u{323}\u{1100}\u{1161}\u{11a8}가か\u{3099}\u{2000}\u{212b}\u{1d15e}]{0,3}";
        let sound = "([a xé語😀ж]|x\u{301}|ẹ\u{301}){0,70}";
        let mut runner = proptest::test_runner::TestRunner::deterministic();
        let mut composed = 0;
        for _ in 0..2000 {
            let (before, middle, after) =
                (sound, odd, sound).new_tree(&mut runner).unwrap().current();
            for text in [before.clone() + &middle, before + &middle + &after] {
                assert_eq!(is_long_text_composed(&text), is_nfc(&text), "{text:?}");
                composed += usize::from(is_nfc(&text));
            }
        }
        assert!((1000..3000).contains(&composed), "{composed}");
    }
}
