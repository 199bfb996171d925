//! Symbols, spans, diagnostics and decoding: what every other layer says things with.

mod alphabet;
mod compose;
mod decode;
mod encoding;
mod latex;
mod list;
mod origin;
mod phrase;
mod place;
mod style;
mod symbols;
#[cfg(test)]
mod tests;

pub(crate) use alphabet::{Alphabet, Name};
pub(crate) use compose::composed;
pub(crate) use decode::{
    DecodeError, Lines, decode, read_bytes, read_exactly, read_text, unix_line_ends,
};
pub(crate) use encoding::{Encoding, Reading};
pub(crate) use latex::latex;
pub(crate) use list::{closing_quote, split_csv, split_words};
#[cfg(any(test, target_family = "wasm"))]
pub(crate) use origin::Reviver;
pub(crate) use origin::{Origin, Speller, Text, Unspellable};
pub(crate) use phrase::{
    counted, counted_u64, did_you_mean, either, grouped, printable, quoted, series, shorten,
    spreadsheet_text,
};
pub(crate) use place::{Diagnostic, Place, Span, lines, span_in};
pub(crate) use style::Style;
pub(crate) use symbols::{END_MARKER, Ids, Symbols, with_ids};
