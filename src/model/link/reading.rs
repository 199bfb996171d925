//! From a link, as chat programs and mail have left it, to its model.

use super::error::LinkError;
use super::escapes::percent_decoded;
use super::packing::{VERSION, unpack};
use super::site::is_address;
use crate::limits;
use crate::model::{Model, gallery};

const MODEL: &str = "model=";
const EXAMPLE: &str = "example=";
const WORD: &str = "&word=";

/// The fragment of a text that is one of our links, with or without its site. Any other text has none.
pub(crate) fn fragment_of(text: &str) -> Option<&str> {
    let text = text.trim().trim_start_matches(['<', '(', '[', '"', '\'']);
    if is_address(text) {
        // A mail filter wraps a link in an address of its own, with even the # encoded.
        let (_, fragment) = text.split_once('#').or_else(|| text.split_once("%23"))?;
        return has_key(&bare(fragment.as_bytes())).then_some(fragment);
    }
    // A grammar's comment starts with # too, so with no address before it the key has to be exact.
    let (site, fragment) = text.split_once('#')?;
    (has_key(fragment) && !site.contains(char::is_whitespace)).then_some(fragment)
}

fn has_key(fragment: &str) -> bool {
    fragment.starts_with(MODEL) || fragment.starts_with(EXAMPLE)
}

/// The model in a fragment, which may still have its `#`. A fragment that is not ours has none.
pub(crate) fn read(fragment: &str) -> Option<Result<Model, LinkError>> {
    let fragment = fragment.trim().trim_start_matches('#');
    // With no = in sight, the fragment has been encoded as a whole.
    let whole = if fragment.contains('=') {
        fragment.as_bytes().to_vec()
    } else {
        percent_decoded(fragment.as_bytes())
    };
    let (subject, word) = match memchr::memmem::find(&whole, WORD.as_bytes()) {
        Some(at) => (bare(&whole[..at]), Some(&whole[at + WORD.len()..])),
        None => (bare(&whole), None),
    };
    if !has_key(&subject) {
        return None;
    }
    if fragment.len() > limits::LINK_BYTES {
        return Some(Err(LinkError::TooLong));
    }
    let model = match subject.strip_prefix(MODEL) {
        Some(value) => read_model(value),
        None => read_example(&subject[EXAMPLE.len()..]),
    };
    Some(match word {
        Some(word) => model.and_then(|model| model.with_word(read_word(word)?)),
        None => model,
    })
}

/// Without the escapes and the spaces that the way has added. A link that was passed on twice is encoded twice.
fn bare(text: &[u8]) -> String {
    let decoded = percent_decoded(&percent_decoded(text));
    let is_own = |byte: &u8| byte.is_ascii_graphic() && *byte != b'>';
    decoded.into_iter().filter(is_own).map(char::from).collect()
}

fn read_model(value: &str) -> Result<Model, LinkError> {
    let data = value.trim_start_matches(|c: char| c.is_ascii_digit());
    let version = &value[..value.len() - data.len()];
    let Some(data) = data.strip_prefix('.') else {
        return Err(match data {
            "" => LinkError::Empty,
            _ => LinkError::Corrupt,
        });
    };
    if version.is_empty() || version.starts_with('0') {
        return Err(LinkError::Corrupt);
    }
    if version.parse() != Ok(VERSION) {
        return Err(LinkError::Newer(version.into()));
    }
    Model::from_ron(&unpack(data.as_bytes())?).map_err(LinkError::Model)
}

fn read_example(value: &str) -> Result<Model, LinkError> {
    // The sentence that the link stood in may have left its punctuation.
    let mut parts = value.split(|c: char| !c.is_ascii_alphanumeric() && !"-_".contains(c));
    Ok(gallery::find(parts.next().unwrap_or_default())?.model())
}

/// A line break of the word's own is encoded, so any other was put in.
fn read_word(encoded: &[u8]) -> Result<String, LinkError> {
    let mut encoded = encoded.to_vec();
    encoded.retain(|byte| !matches!(byte, b'\n' | b'\r'));
    String::from_utf8(percent_decoded(&encoded)).map_err(|_| LinkError::WordIsNoText)
}
