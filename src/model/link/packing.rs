//! A text as the data of a version 1 link: in base64url, a length, a checksum, and the text deflated.
//!
//! The length tells a link that was cut off from a damaged one, and says where the data ends in a sentence that goes on.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD as BASE64;
use miniz_oxide::deflate::compress_to_vec;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit};

use super::error::LinkError;
use crate::limits;

pub(super) const VERSION: u64 = 1;

/// Three bytes are a whole number of characters, so the length can be read by itself.
const LENGTH_BYTES: usize = 3;
const LENGTH_CHARACTERS: usize = 4;
const CHECKSUM_BYTES: usize = 4;
const HEADER_BYTES: usize = LENGTH_BYTES + CHECKSUM_BYTES;
const BEST_COMPRESSION: u8 = 9;

pub(super) fn pack(text: &str) -> String {
    seal(&compress_to_vec(text.as_bytes(), BEST_COMPRESSION))
}

/// The data for a deflated text.
pub(crate) fn seal(deflated: &[u8]) -> String {
    let [_, length @ ..] = (deflated.len() as u32).to_be_bytes();
    let checksum = crc32fast::hash(deflated).to_be_bytes();
    let mut data = BASE64.encode([&length[..], &checksum[..], deflated].concat());
    // Chat programs take such a last character for punctuation, and leave it out of the link.
    if data.ends_with(['-', '_']) {
        data.push('A');
    }
    data
}

/// Passes over all that is not base64url, such as the line breaks and the `>` of a quoted mail.
pub(super) fn unpack(data: &[u8]) -> Result<String, LinkError> {
    let is_digit = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_');
    let digits: Vec<u8> = data.iter().copied().filter(is_digit).collect();
    let decoded = |digits: &[u8]| BASE64.decode(digits).map_err(|_| LinkError::Corrupt);

    let length = decoded(digits.get(..LENGTH_CHARACTERS).ok_or(LinkError::Empty)?)?;
    let wanted = ((HEADER_BYTES + big_endian(&length) as usize) * 4).div_ceil(3);
    // No link is made that long, so the length itself is damaged.
    if wanted > limits::LINK_BYTES {
        return Err(LinkError::Corrupt);
    }
    let found = digits.len();
    let digits = digits.get(..wanted);
    let bytes = decoded(digits.ok_or(LinkError::CutOff { found, wanted })?)?;

    let (header, deflated) = bytes.split_at(HEADER_BYTES);
    if big_endian(&header[LENGTH_BYTES..]) != crc32fast::hash(deflated) {
        return Err(LinkError::Corrupt);
    }
    String::from_utf8(inflate(deflated)?).map_err(|_| LinkError::Corrupt)
}

fn inflate(deflated: &[u8]) -> Result<Vec<u8>, LinkError> {
    // With a byte to spare, a text of exactly the limit is read to its end.
    match decompress_to_vec_with_limit(deflated, limits::LINK_MODEL_BYTES + 1) {
        Ok(bytes) if bytes.len() <= limits::LINK_MODEL_BYTES => Ok(bytes),
        Err(error) if error.status != TINFLStatus::HasMoreOutput => Err(LinkError::Corrupt),
        _ => Err(LinkError::TooLarge),
    }
}

fn big_endian(bytes: &[u8]) -> u32 {
    let append = |number: u32, byte: &u8| number << 8 | u32::from(*byte);
    bytes.iter().fold(0, append)
}
