//! Keys that travel compressed, with a checksum that tells a whole link from a cut one.
//!
//! Each key and each text ends in the byte 0xFF, which UTF-8 never has. Those bytes are deflated
//! and followed by their CRC-32. The result is written in base 32, whose capitals and digits a QR
//! code holds in 5.5 bits each, where any other character takes 8.

use crc::{CRC_32_ISO_HDLC, Crc};
use data_encoding::BASE32_NOPAD;
use gtbr_core::limits::LINK_BYTES;
use miniz_oxide::DataFormat;
use miniz_oxide::deflate::CompressionLevel;
use miniz_oxide::deflate::core::{CompressorOxide, TDEFLFlush, compress_to_output};
use miniz_oxide::inflate::TINFLStatus;
use miniz_oxide::inflate::core::inflate_flags::TINFL_FLAG_USING_NON_WRAPPING_OUTPUT_BUF;
use miniz_oxide::inflate::core::{DecompressorOxide, decompress};

use crate::LinkError;

/// Text that a link can point into instead of spelling it out: the lessons that teachers copy.
/// Stored links depend on every byte, so it stays as it is when those lessons are reworded.
const DICTIONARY: &[u8] = include_bytes!("dictionary.txt");
const CHECKSUM: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);
const END: u8 = 0xff;

pub(crate) fn pack(pairs: &[(String, String)]) -> String {
    let texts = pairs.iter().flat_map(|(key, text)| [key, text]);
    let plain: Vec<u8> = texts.flat_map(|text| text.bytes().chain([END])).collect();
    let mut compressor =
        CompressorOxide::with_format_and_level(DataFormat::Raw, CompressionLevel::DefaultLevel);
    // The reader has the dictionary already, so its part of the stream is dropped.
    compress_to_output(&mut compressor, DICTIONARY, TDEFLFlush::Sync, |_| true);
    let mut packed = Vec::new();
    compress_to_output(&mut compressor, &plain, TDEFLFlush::Finish, |bytes| {
        packed.extend_from_slice(bytes);
        true
    });
    packed.extend(CHECKSUM.checksum(&plain).to_be_bytes());
    BASE32_NOPAD.encode(&packed)
}

/// Line breaks, and the stop or bracket that a sentence may put after a link, are skipped.
pub(crate) fn unpack(text: &str) -> Result<Vec<(String, String)>, LinkError> {
    let mut digits: Vec<u8> = text.bytes().filter(u8::is_ascii_alphanumeric).collect();
    digits.make_ascii_uppercase();
    let packed = BASE32_NOPAD.decode(&digits).map_err(|_| LinkError::Damaged)?;
    let (deflated, checksum) = packed.split_last_chunk().ok_or(LinkError::Damaged)?;
    let plain = inflate(deflated)?;
    if CHECKSUM.checksum(&plain).to_be_bytes() != *checksum {
        return Err(LinkError::Damaged);
    }
    let mut texts = plain.split(|&byte| byte == END).map(|text| String::from_utf8(text.into()));
    let pairs = std::iter::from_fn(|| Some((texts.next()?, texts.next()?)));
    pairs.map(|(key, text)| key.ok().zip(text.ok()).ok_or(LinkError::Damaged)).collect()
}

fn inflate(deflated: &[u8]) -> Result<Vec<u8>, LinkError> {
    let start = DICTIONARY.len();
    let mut window = vec![0; start + LINK_BYTES.max() as usize];
    window[..start].copy_from_slice(DICTIONARY);
    let flags = TINFL_FLAG_USING_NON_WRAPPING_OUTPUT_BUF;
    match decompress(&mut DecompressorOxide::new(), deflated, &mut window, start, flags) {
        (TINFLStatus::Done, _, written) => Ok(window[start..][..written].to_vec()),
        (TINFLStatus::HasMoreOutput, ..) => Err(LinkError::UnpacksTooLarge),
        _ => Err(LinkError::Damaged),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_dictionary_never_changes() {
        assert_eq!(CHECKSUM.checksum(DICTIONARY), 0x38fc_5c2a);
    }
}
