//! Decoding, whole and streamed.

use std::io::{self, Read};

use super::*;

/// Gives one byte at each read, as a slow pipe may.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

fn streamed(reader: impl Read, reading: Reading) -> Result<String, DecodeError> {
    let mut lines = Lines::new(reader, reading);
    let mut text = String::new();
    while let Some(block) = lines.next_block()? {
        text += &block;
    }
    Ok(text)
}

fn in_every_way(bytes: &[u8], reading: Reading) -> [Result<String, DecodeError>; 4] {
    [
        decode(bytes.into(), reading),
        read_exactly(bytes, 0, usize::MAX / 2, reading).map(unix_line_ends),
        streamed(bytes, reading),
        streamed(Trickle(bytes), reading),
    ]
}

#[track_caller]
fn assert_reads(bytes: &[u8], reading: Reading, expected: &str) {
    for result in in_every_way(bytes, reading) {
        // A stream ends its last line, whether the text does or not.
        let read = result.unwrap();
        let is_ended_by_us = !expected.ends_with('\n') && read == format!("{expected}\n");
        assert!(read == expected || is_ended_by_us, "{bytes:?}: {read:?}");
    }
}

fn utf16(text: &str) -> [Vec<u8>; 2] {
    [u16::to_le_bytes, u16::to_be_bytes].map(|order| text.encode_utf16().flat_map(order).collect())
}

fn named(label: &str) -> Encoding {
    Encoding::from_label(label).unwrap()
}

#[test]
fn every_encoding_and_line_end_reads_as_the_clean_text() {
    let clean = "ab\n\néε𝒜\n";
    for end in ["\n", "\r\n", "\r"] {
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}{}", clean.replace('\n', end));
            assert_reads(text.as_bytes(), Reading::Unicode, clean);
            for bytes in utf16(&text) {
                assert_reads(&bytes, Reading::Unicode, clean);
            }
        }
    }
}

#[test]
fn mixed_line_ends_become_line_feeds() {
    for length in 0..7 {
        // Each digit of the number, in base 3, picks a character.
        for number in 0..3_usize.pow(length) {
            let pick = |digit| ['é', '\r', '\n'][number / 3_usize.pow(digit) % 3];
            let text: String = (0..length).map(pick).collect();
            let expected = text.replace("\r\n", "\n").replace('\r', "\n");
            assert_eq!(unix_line_ends(text), expected);
        }
    }
}

#[test]
fn a_text_of_many_blocks_is_read_or_refused_as_a_whole() {
    let text = "aé語𝒜\n".repeat(40);
    let read = |bytes: &[u8], limit| read_exactly(bytes, 0, limit, Reading::Unicode);
    assert_eq!(read(text.as_bytes(), text.len()).unwrap(), text);
    assert!(matches!(
        read(text.as_bytes(), text.len() - 1),
        Err(DecodeError::Limit(_))
    ));
    for at in 0..text.len() {
        let mut bytes = text.clone().into_bytes();
        bytes[at] = 0xf8;
        let found = read(&bytes, text.len()).unwrap_err();
        let expected = decode(bytes, Reading::Unicode).unwrap_err();
        assert_eq!(found.to_string(), expected.to_string());
    }
}

#[test]
fn utf16_with_no_mark_is_read_in_any_alphabet() {
    let long = "語𝒜 ".repeat(400);
    for text in [
        "a",
        "aж",
        "жa",
        "жук",
        "λόγος",
        "שלום",
        "привет\nмир",
        "中文 文本\n",
        "한국어 말",
        &long,
    ] {
        for bytes in utf16(text) {
            assert_reads(&bytes, Reading::Unicode, text);
        }
    }
}

#[test]
fn a_short_text_may_hold_a_control_character() {
    for text in ["<a>\u{1}</a>", "<a b='\u{8}'/>\n", "id,na\u{1f}me"] {
        assert_reads(text.as_bytes(), Reading::Unicode, text);
    }
}

#[test]
fn utf16_that_could_be_something_else_is_read_rightly_or_refused() {
    let mut refused = 0;
    for text in [
        "中文",
        "一二三",
        "一开始",
        "あい。",
        "あいう。",
        "あい\n",
        "中\n",
        "上\n下",
        "कम कम",
        "ab中",
    ] {
        for bytes in utf16(text) {
            for result in in_every_way(&bytes, Reading::Unicode) {
                match result {
                    Ok(read) => assert_eq!(read.trim_end(), text.trim_end()),
                    Err(error) => {
                        assert!(error.likely().is_some(), "{text}: {error}");
                        refused += 1;
                    }
                }
            }
        }
        let [little, big] = utf16(text);
        assert_reads(&little, Reading::As(named("utf-16le")), text);
        assert_reads(&big, Reading::As(named("UTF16BE")), text);
    }
    assert!(refused > 0);
}

#[test]
fn a_control_character_here_and_there_is_utf8() {
    for text in [
        "a\0b",
        "\x1b[1mbold\x1b[0m",
        "one field\x01and another one.",
    ] {
        assert_reads(text.as_bytes(), Reading::Unicode, text);
    }
}

#[test]
fn a_code_page_is_refused_with_its_line_and_a_guess() {
    let (bytes, ..) = encoding_rs::WINDOWS_1250.encode("a\rb\r\nPříliš žluťoučký kůň úpěl ódy\n");
    for result in in_every_way(&bytes, Reading::Unicode) {
        let error = result.unwrap_err();
        assert!(matches!(error, DecodeError::NotUtf8 { line: 3, .. }));
        assert_eq!(error.likely(), Some(named("windows-1250")));
    }
}

#[test]
fn a_named_code_page_yields_to_a_mark_and_a_fallback_to_utf8() {
    let czech = named("cp1250");
    assert_reads(b"a\n\xe8\n", Reading::As(czech), "a\nč\n");
    // These bytes are UTF-8 too, for an Arabic letter.
    assert_reads(b"\xda\x8eAS", Reading::As(czech), "ÚŽAS");
    assert_reads("\u{feff}č".as_bytes(), Reading::As(czech), "č");
    assert_reads(b"a\n\xe8\nb\n", Reading::UnicodeOr(czech), "a\nč\nb\n");
    assert_reads("a\nč\n".as_bytes(), Reading::UnicodeOr(czech), "a\nč\n");
}

#[test]
fn labels_may_be_typed_loosely() {
    for label in ["1250", "CP-1250", "win1250", " Windows 1250"] {
        assert_eq!(named(label).to_string(), "windows-1250");
    }
    for label in ["", "klingon", "utf-32", "replacement"] {
        assert!(Encoding::from_label(label).is_err(), "{label}");
    }
}

#[test]
fn an_endless_or_huge_text_is_refused() {
    for result in [
        read_text(io::repeat(b'a'), 0, 100),
        read_text(io::empty(), 101, 100),
    ] {
        assert!(matches!(result, Err(DecodeError::Limit(_))));
    }
}
