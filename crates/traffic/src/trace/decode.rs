//! From a file's bytes to text with plain line ends.

use crate::error::{Result, fail};

const EXPORT_CAPTURE: &str = "a packet capture. Export it first: \
    tshark -r FILE -T fields -E header=y -e frame.time_relative -e frame.len";

/// How files start that people may drop by mistake, and what to do with each.
const NOT_TEXT: [(&[u8], &str); 9] = [
    (b"\xd4\xc3\xb2\xa1", EXPORT_CAPTURE),
    (b"\xa1\xb2\xc3\xd4", EXPORT_CAPTURE),
    (b"\x4d\x3c\xb2\xa1", EXPORT_CAPTURE),
    (b"\xa1\xb2\x3c\x4d", EXPORT_CAPTURE),
    (b"\n\r\r\n", EXPORT_CAPTURE),
    (b"PK\x03\x04", "a workbook or a zip archive. Save it as CSV, or unpack it."),
    (b"\xd0\xcf\x11\xe0", "a workbook. Save it as CSV."),
    (b"\x1f\x8b", "compressed with gzip. Unpack it first."),
    (b"\xff\xfe\0\0", "in UTF-32. Save it as UTF-8."),
];

/// Windows-1252 from 0x80 to 0x9f. The rest is Latin-1.
const WINDOWS_1252: [char; 32] = [
    '€', '�', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '�', 'Ž', '�', //
    '�', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '�', 'ž', 'Ÿ',
];

/// The text, and the name of its encoding.
pub(super) fn decode(bytes: &[u8]) -> Result<(String, &'static str)> {
    if let Some((_, what)) = NOT_TEXT.iter().find(|(start, _)| bytes.starts_with(start)) {
        fail!("This file is {what}");
    }
    let (text, encoding) = match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => (String::from_utf8_lossy(rest).into_owned(), "UTF-8"),
        [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => match str::from_utf8(bytes) {
            Ok(text) => (text.to_owned(), "UTF-8"),
            // Digits and separators are the same in every code page, so only names can suffer.
            Err(_) => (bytes.iter().map(|&byte| windows_1252(byte)).collect(), "Windows-1252"),
        },
    };
    let is_binary = |byte: &u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    if text.bytes().take(1000).filter(is_binary).count() > 20 {
        fail!(
            "This file is not text. For a video, list its packets first: \
             ffprobe -select_streams v -show_entries packet=pts_time,size -of compact FILE"
        );
    }
    Ok((plain_line_ends(text), encoding))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<(String, &'static str)> {
    let (pairs, []) = bytes.as_chunks() else {
        fail!("This file is in UTF-16, but ends in half a character. Save it again.");
    };
    let letters = char::decode_utf16(pairs.iter().map(|&pair| unit(pair)));
    Ok((letters.map(|letter| letter.unwrap_or(char::REPLACEMENT_CHARACTER)).collect(), "UTF-16"))
}

fn windows_1252(byte: u8) -> char {
    match byte {
        0x80..0xa0 => WINDOWS_1252[usize::from(byte - 0x80)],
        _ => byte.into(),
    }
}

fn plain_line_ends(text: String) -> String {
    if !text.contains('\r') {
        return text;
    }
    let mut plain = String::with_capacity(text.len());
    for (index, piece) in text.split('\r').enumerate() {
        if index > 0 && !piece.starts_with('\n') {
            plain.push('\n');
        }
        plain.push_str(piece);
    }
    plain
}
