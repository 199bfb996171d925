//! Which encoding some bytes are in: by their mark, by the user's word, or by their look.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use serde::{Deserialize, Serialize};

use super::phrase::quoted;

/// So many bytes at the start of a text decide whether it is UTF-16.
pub(super) const SAMPLE_BYTES: usize = 1024;

/// A way of writing text as bytes. It is shown by its name, which is also a label for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct Encoding(pub(super) &'static encoding_rs::Encoding);

#[derive(Debug, thiserror::Error)]
#[error(
    "{} is not an encoding that saedit knows; try one such as windows-1250, windows-1252, iso-8859-2, \
     koi8-r, shift_jis, utf-16le or utf-8",
    quoted(.0)
)]
pub(crate) struct UnknownLabel(String);

impl Encoding {
    pub(crate) const UTF_8: Self = Self(&encoding_rs::UTF_8_INIT);
    pub(crate) const UTF_16LE: Self = Self(&encoding_rs::UTF_16LE_INIT);
    pub(crate) const UTF_16BE: Self = Self(&encoding_rs::UTF_16BE_INIT);

    /// Takes the labels of the WHATWG Encoding Standard, and a Windows code page by its number.
    pub(crate) fn from_label(label: &str) -> Result<Self, UnknownLabel> {
        let lower = label.trim().to_lowercase();
        let number = lower.trim_start_matches(|c: char| !c.is_ascii_digit());
        let prefix = lower[..lower.len() - number.len()].trim_end_matches(['-', '_', ' ']);
        let standard = match prefix {
            "" | "cp" | "win" | "windows" => format!("windows-{number}"),
            _ => format!("{prefix}-{number}"),
        };
        [lower, standard]
            .iter()
            .find_map(|label| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()))
            .map(Self)
            .ok_or_else(|| UnknownLabel(label.into()))
    }

    /// The code page that bytes which are not UTF-8 are most likely in. With few letters, this is often wrong.
    pub(super) fn guess(bytes: &[u8]) -> Self {
        const ENOUGH: usize = 1 << 16;
        // A little before the first telling byte, so that its word is whole.
        let start = encoding_rs::Encoding::ascii_valid_up_to(bytes).saturating_sub(64);
        let end = bytes.len().min(start + ENOUGH);
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(&bytes[start..end], end == bytes.len());
        Self(detector.guess(None, Utf8Detection::Deny))
    }
}

impl From<Encoding> for String {
    fn from(encoding: Encoding) -> Self {
        encoding.to_string()
    }
}

impl TryFrom<String> for Encoding {
    type Error = UnknownLabel;

    fn try_from(label: String) -> Result<Self, UnknownLabel> {
        Self::from_label(&label)
    }
}

impl std::fmt::Display for Encoding {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.0.name())
    }
}

/// How to read a text that has no byte-order mark. A mark always wins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Reading {
    /// As UTF-8 or UTF-16, and never by a guess.
    #[default]
    Unicode,
    /// In this encoding.
    As(Encoding),
    /// As UTF-8 or UTF-16 if it is that, and otherwise in this encoding.
    UnicodeOr(Encoding),
}

/// What the first bytes of a text with no mark look like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Look {
    /// UTF-8, or a code page.
    Bytes,
    Utf16(Encoding),
    /// It would make sense as UTF-16, most likely in this order, but also in another way.
    MaybeUtf16(Encoding),
    Utf32,
}

/// A control character that texts do not hold. In UTF-16, one is the upper half of each letter of most alphabets.
pub(super) fn is_stray(byte: u8) -> bool {
    matches!(byte, 0..=0x08 | 0x0e..=0x19 | 0x1c..=0x1f)
}

/// Whether the bytes are UTF-8, but for a last character that may be cut short.
pub(super) fn begins_utf8(bytes: &[u8]) -> bool {
    match std::str::from_utf8(bytes) {
        Ok(_) => true,
        Err(error) => error.error_len().is_none(),
    }
}

/// What a sample holds when it is taken as UTF-16 in one byte order.
struct Evidence {
    encoding: Encoding,
    /// Characters of the small alphabets: Latin, Greek, Cyrillic, Arabic and their like.
    letters: usize,
    /// Spaces and line ends. With their bytes swapped, these are characters that no one writes.
    gaps: usize,
    /// No control character, half a surrogate pair or private character.
    is_text: bool,
}

impl Evidence {
    fn gather(sample: &[u8], encoding: Encoding, unit_of: fn([u8; 2]) -> u16) -> Self {
        let (pairs, odd_byte) = sample.as_chunks::<2>();
        let mut units: Vec<u16> = pairs.iter().copied().map(unit_of).collect();
        if sample.len() == SAMPLE_BYTES {
            // The sample may end in the middle of a surrogate pair.
            units.pop_if(|last| (0xd800..0xdc00).contains(last));
        }
        let mut evidence = Self {
            encoding,
            letters: 0,
            gaps: 0,
            is_text: odd_byte.is_empty(),
        };
        for decoded in char::decode_utf16(units) {
            match decoded {
                Ok(' ' | '\n' | '\r' | '\t') => {
                    evidence.gaps += 1;
                    evidence.letters += 1;
                }
                Ok('\u{e000}'..='\u{f8ff}' | '\u{fffe}' | '\u{ffff}') | Err(_) => {
                    evidence.is_text = false;
                }
                Ok(c) if c.is_control() => evidence.is_text = false,
                Ok(c) if u8::try_from(u32::from(c) >> 8).is_ok_and(is_stray) => {
                    evidence.letters += 1;
                }
                Ok(_) => {}
            }
        }
        evidence
    }
}

pub(super) fn look(head: &[u8]) -> Look {
    let sample = &head[..head.len().min(SAMPLE_BYTES)];
    let strays = sample.iter().filter(|&&byte| is_stray(byte)).count();
    if strays == 0 {
        return Look::Bytes;
    }
    if is_utf32(sample) {
        return Look::Utf32;
    }
    let little = Evidence::gather(sample, Encoding::UTF_16LE, u16::from_le_bytes);
    let big = Evidence::gather(sample, Encoding::UTF_16BE, u16::from_be_bytes);
    let rank = |order: &Evidence| (order.gaps, order.letters, order.is_text);
    let (best, other) = if rank(&big) > rank(&little) {
        (big, little)
    } else {
        (little, big)
    };
    let units = sample.len() / 2;
    // A flaw in a longer text is a flaw in its UTF-16. In a very short one, it speaks for another reading.
    let is_mostly_letters = best.letters > other.letters
        && best.letters * 4 >= units * 3
        && (best.is_text || units >= 4);
    // Almost any two bytes are a Chinese character, so there only the gaps tell.
    let has_telling_gaps = best.is_text
        && best.gaps > 2 * other.gaps
        && (best.letters * 2 > units || !begins_utf8(sample));
    // A control character here and there is just that.
    let has_many_strays = strays * 16 >= sample.len() && !is_utf8_with_a_control(sample, strays);
    if is_mostly_letters || has_telling_gaps {
        Look::Utf16(best.encoding)
    } else if has_many_strays && best.is_text {
        Look::MaybeUtf16(best.encoding)
    } else if has_many_strays && other.is_text {
        Look::MaybeUtf16(other.encoding)
    } else {
        Look::Bytes
    }
}

/// Four Chinese characters or more are seldom UTF-8 by chance. Kana often are, and each has the byte of the digit 0.
fn is_utf8_with_a_control(sample: &[u8], strays: usize) -> bool {
    let kana = sample.iter().filter(|&&byte| byte == b'0').count();
    let is_rare = strays * 8 <= sample.len() && kana * 3 < sample.len();
    is_rare && !sample.contains(&0) && begins_utf8(sample)
}

/// Four bytes are seldom a character by chance, since few numbers of that size are.
fn is_utf32(sample: &[u8]) -> bool {
    let (quads, _) = sample.as_chunks::<4>();
    let is_common = |code: u32| (1..0x2_0000).contains(&code);
    let all_are = |code_of: fn([u8; 4]) -> u32| quads.iter().copied().map(code_of).all(is_common);
    !quads.is_empty() && (all_are(u32::from_le_bytes) || all_are(u32::from_be_bytes))
}
