//! The one place where bytes become text: byte-order marks, encodings and line ends.

use std::io::{self, Read};

use encoding_rs::{Decoder, DecoderResult};

use super::encoding::{self, Encoding, Look, Reading, SAMPLE_BYTES};
use crate::limits::{self, Halt};

#[derive(Debug, thiserror::Error)]
pub(crate) enum DecodeError {
    #[error("{0}")]
    Io(#[from] io::Error),
    #[error("{0}")]
    Limit(#[from] Halt),
    #[error("line {line} is not valid UTF-8; at a guess, the text is in {likely}")]
    NotUtf8 { line: usize, likely: Encoding },
    #[error(
        "the text has control characters and no byte-order mark; at a guess, it is in {likely}"
    )]
    MaybeUtf16 { likely: Encoding },
    #[error("line {line} is not valid {encoding}")]
    Malformed { line: usize, encoding: Encoding },
    #[error("the text is UTF-32, which is not read; save it as UTF-8")]
    Utf32,
}

impl DecodeError {
    /// The encoding to offer, if naming one would get the text read.
    pub(crate) fn likely(&self) -> Option<Encoding> {
        match self {
            Self::NotUtf8 { likely, .. } | Self::MaybeUtf16 { likely } => Some(*likely),
            _ => None,
        }
    }
}

/// How a text is to be decoded, as far as its first bytes tell.
struct Start {
    encoding: Encoding,
    mark_length: usize,
    /// UTF-8 is only assumed, so the text may yet turn out to be in a code page.
    is_assumed: bool,
}

impl Start {
    fn of(head: &[u8], reading: Reading) -> Result<Self, DecodeError> {
        if let [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] = head {
            return Err(DecodeError::Utf32);
        }
        if let Some((marked, mark_length)) = encoding_rs::Encoding::for_bom(head) {
            return Ok(Self {
                encoding: Encoding(marked),
                mark_length,
                is_assumed: false,
            });
        }
        let known = match (reading, encoding::look(head)) {
            (Reading::As(named), _) | (Reading::UnicodeOr(named), Look::MaybeUtf16(_)) => {
                Some(named)
            }
            (_, Look::Utf16(order)) => Some(order),
            (_, Look::Bytes) => None,
            (_, Look::MaybeUtf16(likely)) => return Err(DecodeError::MaybeUtf16 { likely }),
            (_, Look::Utf32) => return Err(DecodeError::Utf32),
        };
        Ok(Self {
            encoding: known.unwrap_or(Encoding::UTF_8),
            mark_length: 0,
            is_assumed: known.is_none(),
        })
    }
}

/// The number of line ends, each of them LF, CRLF or CR.
fn line_ends(bytes: &[u8]) -> usize {
    let pairs = memchr::memmem::find_iter(bytes, b"\r\n").count();
    memchr::memchr2_iter(b'\n', b'\r', bytes).count() - pairs
}

/// The text with `\n` for every line end.
pub(crate) fn unix_line_ends(text: String) -> String {
    let Some(first) = memchr::memchr(b'\r', text.as_bytes()) else {
        return text;
    };
    // The lines move up within their buffer, since new memory for a large text takes longer than all else here.
    let mut bytes = text.into_bytes();
    let mut kept = first;
    let mut at = first;
    while at < bytes.len() {
        // There is a carriage return at `at`. It becomes the line feed, unless one follows.
        if bytes.get(at + 1) == Some(&b'\n') {
            at += 1;
        }
        bytes[at] = b'\n';
        let next = memchr::memchr(b'\r', &bytes[at..]).map_or(bytes.len(), |length| at + length);
        bytes.copy_within(at..next, kept);
        kept += next - at;
        at = next;
    }
    bytes.truncate(kept);
    String::from_utf8(bytes).expect("only ASCII was changed")
}

/// Reads at most `limit` bytes. `size` is their number if that is known, and otherwise 0.
pub(crate) fn read_bytes(
    reader: impl Read,
    size: u64,
    limit: usize,
) -> Result<Vec<u8>, DecodeError> {
    let mut bytes = Vec::with_capacity(checked_size(size, limit)? + 1);
    reader.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    checked_size(bytes.len() as u64, limit)?;
    Ok(bytes)
}

fn checked_size(size: u64, limit: usize) -> Result<usize, Halt> {
    let size = usize::try_from(size).unwrap_or(usize::MAX);
    limits::within(size, limit, "the size in bytes")?;
    Ok(size)
}

/// Reads a text, with its line ends as they are. `size` and `limit` are as for [`read_bytes`].
pub(crate) fn read_exactly(
    reader: impl Read,
    size: u64,
    limit: usize,
    reading: Reading,
) -> Result<String, DecodeError> {
    let mut text = String::with_capacity(checked_size(size, limit)?);
    let mut reader = reader.take(limit as u64 + 1);
    let others = read_while_utf8(&mut reader, &mut text)?;
    checked_size((text.len() + others.len()) as u64, limit)?;
    if others.is_empty() {
        let start = Start::of(text.as_bytes(), reading)?;
        if start.encoding == Encoding::UTF_8 {
            text.drain(..start.mark_length);
            return Ok(text);
        }
    }
    let mut bytes = text.into_bytes();
    bytes.extend(others);
    decode_exactly(bytes, reading)
}

/// Appends blocks to `text` for as long as they are UTF-8, and gives all the bytes after those.
///
/// `String::from_utf8` needs no copy, but on text that is not ASCII it is ten times slower than `encoding_rs`.
fn read_while_utf8(reader: &mut impl Read, text: &mut String) -> io::Result<Vec<u8>> {
    /// Small enough to be copied from the cache.
    const BLOCK: u64 = if cfg!(test) { 61 } else { 1 << 17 };
    let mut block = Vec::new();
    loop {
        let has_ended = (reader.take(BLOCK).read_to_end(&mut block)? as u64) < BLOCK;
        // The last character may be cut in two, so it waits for the next block.
        let begins_character = |byte: &u8| byte & 0xc0 != 0x80;
        let whole = match block.iter().rposition(begins_character) {
            Some(last @ 1..) if !has_ended => last,
            _ => block.len(),
        };
        let utf8 = encoding_rs::UTF_8;
        let Some(valid) = utf8.decode_without_bom_handling_and_without_replacement(&block[..whole])
        else {
            if !has_ended {
                reader.read_to_end(&mut block)?;
            }
            return Ok(block);
        };
        text.push_str(&valid);
        block.drain(..whole);
        if has_ended {
            return Ok(block);
        }
    }
}

/// Reads all of a text in UTF-8 or UTF-16, as [`read_bytes`] does.
pub(crate) fn read_text(reader: impl Read, size: u64, limit: usize) -> Result<String, DecodeError> {
    read_exactly(reader, size, limit, Reading::Unicode).map(unix_line_ends)
}

/// The text that the bytes hold, with `\n` for every line end.
pub(crate) fn decode(bytes: Vec<u8>, reading: Reading) -> Result<String, DecodeError> {
    decode_exactly(bytes, reading).map(unix_line_ends)
}

/// The text that the bytes hold, with its line ends as they are.
fn decode_exactly(mut bytes: Vec<u8>, reading: Reading) -> Result<String, DecodeError> {
    let start = Start::of(&bytes, reading)?;
    bytes.drain(..start.mark_length);
    let mut encoding = start.encoding;
    if encoding == Encoding::UTF_8 {
        // The common case keeps its buffer.
        let error = match String::from_utf8(bytes) {
            Ok(text) => return Ok(text),
            Err(error) => error,
        };
        let valid = error.utf8_error().valid_up_to();
        bytes = error.into_bytes();
        match reading {
            _ if !start.is_assumed => {}
            Reading::UnicodeOr(fallback) => encoding = fallback,
            _ => {
                return Err(DecodeError::NotUtf8 {
                    line: line_ends(&bytes[..valid]) + 1,
                    likely: Encoding::guess(&bytes),
                });
            }
        }
    }
    let mut text = String::new();
    if !append(&mut decoder_for(encoding), &bytes, true, &mut text) {
        let line = line_ends(text.as_bytes()) + 1;
        return Err(DecodeError::Malformed { line, encoding });
    }
    Ok(text)
}

fn decoder_for(encoding: Encoding) -> Decoder {
    encoding.0.new_decoder_without_bom_handling()
}

/// Appends `bytes` to `text` as far as they are well formed, and tells whether all were.
fn append(decoder: &mut Decoder, bytes: &[u8], is_last: bool, text: &mut String) -> bool {
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    text.reserve(room.unwrap_or(0));
    let (result, _) = decoder.decode_to_string_without_replacement(bytes, text, is_last);
    result == DecoderResult::InputEmpty
}

/// Reads a text of any length in bounded memory, as blocks of whole lines that each end with `\n`.
pub(crate) struct Lines<R> {
    reader: R,
    reading: Reading,
    /// The first bytes, until there are enough of them to settle the encoding.
    head: Option<Vec<u8>>,
    /// So many of those were decoded before that, as UTF-8.
    head_decoded: usize,
    decoder: Decoder,
    /// See [`Start::is_assumed`].
    is_assumed: bool,
    /// Decoded, and not yet given.
    pending: String,
    lines_given: usize,
    ended: bool,
}

impl<R: Read> Lines<R> {
    const BLOCK: usize = 1 << 20;

    pub(crate) fn new(reader: R, reading: Reading) -> Self {
        Self {
            reader,
            reading,
            head: Some(Vec::new()),
            head_decoded: 0,
            decoder: decoder_for(Encoding::UTF_8),
            is_assumed: true,
            pending: String::new(),
            lines_given: 0,
            ended: false,
        }
    }

    pub(crate) fn next_block(&mut self) -> Result<Option<String>, DecodeError> {
        let mut bytes = vec![0; Self::BLOCK];
        while !self.ended {
            // One read only, so that a word typed into a pipe is answered at once.
            let length = self.reader.read(&mut bytes)?;
            self.ended = length == 0;
            let searched = self.pending.len().saturating_sub(1);
            match self.head.take() {
                Some(mut head) => {
                    head.extend_from_slice(&bytes[..length]);
                    self.decode_head(head)?;
                }
                None => self.decode_more(&bytes[..length])?,
            }
            limits::within(
                self.pending.len(),
                limits::INPUT_BYTES,
                "the length of a line",
            )?;
            if self.ended && !self.pending.is_empty() && !self.pending.ends_with('\n') {
                self.pending.push('\n');
            }
            if let Some(block) = self.take_whole_lines(searched) {
                return Ok(Some(block));
            }
        }
        Ok(None)
    }

    fn decode_head(&mut self, head: Vec<u8>) -> Result<(), DecodeError> {
        let is_told = matches!(self.reading, Reading::As(_))
            || encoding_rs::Encoding::for_bom(&head).is_some();
        let is_longer_than_a_mark = head.len() >= 4 || head.ends_with(b"\n");
        if self.ended || head.len() >= SAMPLE_BYTES || (is_told && is_longer_than_a_mark) {
            let start = Start::of(&head, self.reading)?;
            if self.head_decoded == 0 {
                self.decoder = decoder_for(start.encoding);
            } else if start.encoding != Encoding::UTF_8 {
                // What was given as a line of UTF-8 cannot be taken back.
                let likely = start.encoding;
                return Err(DecodeError::MaybeUtf16 { likely });
            }
            self.is_assumed &= start.is_assumed;
            return self.decode_more(&head[start.mark_length + self.head_decoded..]);
        }
        // Whoever types a line waits for its answer, so a line that shows no sign of UTF-16 cannot wait for more.
        if head.ends_with(b"\n") && !head.iter().copied().any(encoding::is_stray) {
            self.decode_more(&head[self.head_decoded..])?;
            self.head_decoded = head.len();
        }
        if Encoding(self.decoder.encoding()) == Encoding::UTF_8 {
            self.head = Some(head);
        }
        Ok(())
    }

    fn decode_more(&mut self, bytes: &[u8]) -> Result<(), DecodeError> {
        // The first bytes past ASCII choose between UTF-8 and the code page.
        if let Reading::UnicodeOr(fallback) = self.reading
            && self.is_assumed
            && !bytes.is_ascii()
        {
            self.is_assumed = false;
            let may_be_cut = !self.ended && encoding::begins_utf8(bytes);
            if !may_be_cut && std::str::from_utf8(bytes).is_err() {
                self.decoder = decoder_for(fallback);
            }
        }
        if append(&mut self.decoder, bytes, self.ended, &mut self.pending) {
            return Ok(());
        }
        let line = self.lines_given + line_ends(self.pending.as_bytes()) + 1;
        if self.is_assumed {
            let likely = Encoding::guess(bytes);
            return Err(DecodeError::NotUtf8 { line, likely });
        }
        let encoding = Encoding(self.decoder.encoding());
        Err(DecodeError::Malformed { line, encoding })
    }

    /// The pending lines that have ended. No line ends within the first `searched` bytes.
    fn take_whole_lines(&mut self, searched: usize) -> Option<String> {
        // A carriage return at the very end may be half of a line end, so it waits for the next read.
        let settled = self.pending.strip_suffix('\r').unwrap_or(&self.pending);
        let end = memchr::memrchr2(b'\n', b'\r', settled.as_bytes().get(searched..)?)?;
        let rest = self.pending.split_off(searched + end + 1);
        let block = unix_line_ends(std::mem::replace(&mut self.pending, rest));
        self.lines_given += memchr::memchr_iter(b'\n', block.as_bytes()).count();
        Some(block)
    }
}
