//! From a file's bytes to text with plain line ends.

use super::cause::TextCause;
use crate::error::Result;

/// How files start that people may drop by mistake, and what to do with each.
const NOT_TEXT: [(&[u8], &str); 9] = [
    (b"PK\x03\x04", "a workbook or a zip archive. Save it as CSV, or unpack it."),
    (b"\xd0\xcf\x11\xe0", "a workbook. Save it as CSV."),
    (b"\x1f\x8b", "compressed twice. Unpack it once."),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd. Unpack it first."),
    (b"\x04\x22\x4d\x18", "compressed with lz4. Unpack it first."),
    (b"\xfd7zXZ", "compressed with xz. Unpack it first."),
    (b"BZh91AY", "compressed with bzip2. Unpack it first."),
    (b"snoop\0\0\0", "a snoop capture. Convert it: editcap FILE converted.pcapng"),
    (b"\xff\xfe\0\0", "in UTF-32. Save it as UTF-8."),
];

const PICTURES: [(&[u8], &str); 5] = [
    (b"\x89PNG", "an image"),
    (b"\xff\xd8\xff", "an image"),
    (b"GIF87a", "an image"),
    (b"GIF89a", "an image"),
    (b"%PDF-", "a PDF document"),
];

/// Windows-1252 from 0x80 to 0x9f. The rest is Latin-1.
const WINDOWS_1252: [char; 32] = [
    '€', '�', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '�', 'Ž', '�', //
    '�', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '�', 'ž', 'Ÿ',
];

/// The text, and the name of its encoding.
pub(crate) fn decode(bytes: Vec<u8>) -> Result<(String, &'static str)> {
    if let Some((_, what)) = NOT_TEXT.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(TextCause::OtherKind(what).into());
    }
    if let Some((_, what)) = PICTURES.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(TextCause::Picture(what).into());
    }
    let (text, encoding) = match &bytes[..] {
        [0xef, 0xbb, 0xbf, rest @ ..] => (String::from_utf8_lossy(rest).into_owned(), "UTF-8"),
        [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, ..] => utf16(&bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, ..] => utf16(&bytes, u16::from_be_bytes)?,
        _ => match String::from_utf8(bytes) {
            Ok(text) => (text, "UTF-8"),
            // Digits and separators are the same in every code page, so only names can suffer.
            Err(error) => {
                (error.into_bytes().into_iter().map(windows_1252).collect(), "Windows-1252")
            }
        },
    };
    let is_binary = |byte: &u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    if text.bytes().take(1000).filter(is_binary).count() > 20 {
        return Err(TextCause::Binary.into());
    }
    Ok((plain_line_ends(text), encoding))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<(String, &'static str)> {
    let (pairs, []) = bytes.as_chunks() else {
        return Err(TextCause::HalfCharacter.into());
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
