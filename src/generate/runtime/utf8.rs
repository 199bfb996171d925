//! Looks at many bytes that have no branch, so that the compiler takes 16 bytes at a time.

/// Whether some byte is `wanted` in the bits of `mask`.
fn has_byte(bytes: &[u8], wanted: u8, mask: u8) -> bool {
    let differences = bytes.iter().map(|&byte| (byte ^ wanted) & mask);
    differences.fold(u8::MAX, u8::min) == 0
}

/// As `str::from_utf8` would say, which is many times slower where much of a text is not ASCII.
fn is_utf8(bytes: &[u8]) -> bool {
    if bytes.len() < 3 {
        return std::str::from_utf8(bytes).is_ok();
    }
    let head = [[0; 3], [bytes[0], bytes[1], bytes[2]]];
    let mut tail = [0; 4];
    tail[..3].copy_from_slice(&bytes[bytes.len() - 3..]);
    let parts = [head.as_flattened(), bytes, &tail];
    !parts.iter().copied().any(has_misfit)
}

/// Whether a byte does not fit the three before it.
fn has_misfit(bytes: &[u8]) -> bool {
    let count = bytes.len() - 3;
    let [third, second, first, own] = [0, 1, 2, 3].map(|from| &bytes[from..from + count]);
    let mut misfits = 0;
    for at in 0..count {
        let byte = own[at];
        let before = first[at];
        let must_continue = (before >= 0xc0) | (second[at] >= 0xe0) | (third[at] >= 0xf0);
        let is_unused = (byte & 0xfe == 0xc0) | (byte >= 0xf5);
        let is_overlong = (before == 0xe0) & (byte < 0xa0) | (before == 0xf0) & (byte < 0x90);
        let is_too_high = (before == 0xed) & (byte >= 0xa0) | (before == 0xf4) & (byte >= 0x90);
        let is_misplaced = must_continue != (byte & 0xc0 == 0x80);
        misfits |= u8::from(is_misplaced | is_unused | is_overlong | is_too_high);
    }
    misfits != 0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_the_standard_library() {
        let edges = [
            0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xe0, 0xe1, 0xed, 0xf0, 0xf4,
            0xf5,
        ];
        let mut words = vec![Vec::new()];
        for _ in 0..5 {
            let longer = |word: Vec<u8>| edges.map(|byte| [&word[..], &[byte]].concat());
            words = words.into_iter().flat_map(longer).collect();
            for word in &words {
                assert_eq!(is_utf8(word), str::from_utf8(word).is_ok(), "{word:x?}");
            }
        }
    }

    #[test]
    fn a_byte_is_found_under_its_mask() {
        assert!(has_byte(b"a\xcd", 0xcc, 0xfe));
        assert!(!has_byte(b"a\xcd", 0xcc, 0xff));
    }
}
