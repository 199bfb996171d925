//! From a file's bytes to text.

const UTF8_MARK: &[u8] = b"\xef\xbb\xbf";

fn is_utf16(bytes: &[u8]) -> bool {
    matches!(bytes, [0xff, 0xfe, ..] | [0xfe, 0xff, ..])
}

/// Reads UTF-8, or UTF-16 with a byte-order mark.
fn decode_file(mut bytes: Vec<u8>) -> Result<String, String> {
    if let [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] = bytes[..] {
        return Err("the text is UTF-32, which is not read; save it as UTF-8".into());
    }
    if is_utf16(&bytes) {
        let unit = |pair: &[u8]| match (bytes[0], pair) {
            (0xff, &[low, high]) | (_, &[high, low]) => u16::from_be_bytes([high, low]),
            // Half a unit is as wrong as half a surrogate pair.
            _ => 0xd800,
        };
        let characters = char::decode_utf16(bytes[2..].chunks(2).map(unit));
        let text: Result<String, _> = characters.collect();
        return text.map_err(|_| "the text is not valid UTF-16".into());
    }
    if bytes.starts_with(UTF8_MARK) {
        bytes.drain(..UTF8_MARK.len());
    }
    String::from_utf8(bytes).map_err(|error| {
        let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
        let line = valid.iter().filter(|&&byte| byte == b'\n').count() + 1;
        format!("line {line} is not valid UTF-8")
    })
}

/// Makes `\n` of each CR LF and each CR, and gives how many bytes that leaves.
fn unify_line_ends(bytes: &mut [u8]) -> usize {
    let mut read = 0;
    let mut written = 0;
    loop {
        let end = skip_words(bytes, read, 0, [b'\r']);
        let end = skip_bytes(bytes, end, |byte| byte != b'\r');
        bytes.copy_within(read..end, written);
        written += end - read;
        if end == bytes.len() {
            return written;
        }
        read = end + 1 + usize::from(bytes.get(end + 1) == Some(&b'\n'));
        bytes[written] = b'\n';
        written += 1;
    }
}

fn with_unix_line_ends(text: String) -> String {
    if !text.contains('\r') {
        return text;
    }
    let mut bytes = text.into_bytes();
    let length = unify_line_ends(&mut bytes);
    bytes.truncate(length);
    String::from_utf8(bytes).unwrap_or_default()
}

/// The text with each letter and the accent after it as one character, where Unicode has one.
fn with_composed_accents(text: &str) -> Cow<'_, str> {
    // The first byte of each accent is 0xCC or 0xCD.
    if IS_EXACT || !has_byte(text.as_bytes(), 0xcc, 0xfe) {
        return text.into();
    }
    let joined = |letter: char, accent: char| {
        let row = ACCENTS.binary_search_by_key(&accent, |&(accent, _)| accent);
        let (_, pairs) = ACCENTS[row.ok()?];
        let letters = pairs.chars().step_by(2);
        let mut pairs = letters.zip(pairs.chars().skip(1).step_by(2));
        pairs.find_map(|(plain, accented)| (plain == letter).then_some(accented))
    };
    let mut composed = String::with_capacity(text.len());
    for character in text.chars() {
        let last = composed.chars().next_back();
        let accented = last.and_then(|last| joined(last, character));
        if accented.is_some() {
            composed.pop();
        }
        composed.push(accented.unwrap_or(character));
    }
    composed.into()
}
