//! Which file a link's choices are for. A link never holds a file, but it can name one.

use std::fmt;

use gtbr_core::limits::Grouped;
use gtbr_input::Link;

use crate::key::Keys;

/// Present once the link's choices are for a file of the user's, and not for the example.
pub const OWN: &str = "own";
const NAME: &str = "file";
const BYTES: &str = "filesize";
const FINGERPRINT: &str = "fingerprint";

/// Enough of a file to tell it from one that was taken for it by mistake.
#[derive(Debug, Clone, PartialEq)]
pub struct FileStamp {
    pub name: String,
    pub bytes: u64,
    fingerprint: u32,
}

impl FileStamp {
    /// Only so much is hashed, as a capture can have gigabytes. Stored links rely on this figure.
    pub const HASHED_BYTES: u32 = 8 << 20;

    /// `start` is the file, or at least its first [`HASHED_BYTES`](Self::HASHED_BYTES).
    pub fn new(name: String, bytes: u64, start: &[u8]) -> Self {
        let fnv_1a = |hash: u32, &byte: &u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
        let fingerprint = start.iter().take(Self::HASHED_BYTES as usize).fold(0x811c_9dc5, fnv_1a);
        Self { name, bytes, fingerprint }
    }

    /// The file that a link names. The first links said only that they were for a file.
    pub fn named_by(keys: impl Keys) -> Option<Self> {
        Some(Self {
            name: keys.text(NAME)?,
            bytes: keys.text(BYTES)?.parse().ok()?,
            fingerprint: u32::from_str_radix(&keys.text(FINGERPRINT)?, 16).ok()?,
        })
    }

    pub fn write(&self, link: &mut Link) {
        link.set(OWN, "1");
        link.set(NAME, &self.name);
        link.set(BYTES, self.bytes.to_string());
        link.set(FINGERPRINT, self.fingerprint());
    }

    pub fn erase(link: &mut Link) {
        [OWN, NAME, BYTES, FINGERPRINT].into_iter().for_each(|key| link.remove(key));
    }

    pub fn fingerprint(&self) -> String {
        format!("{:08x}", self.fingerprint)
    }

    /// A file that was only renamed is still the same.
    pub fn is_same_as(&self, other: &Self) -> bool {
        (self.bytes, self.fingerprint) == (other.bytes, other.fingerprint)
    }

    /// A warning if the link names another file than this one.
    pub fn mismatch(&self, keys: impl Keys) -> Option<String> {
        let named = Self::named_by(keys).filter(|named| !named.is_same_as(self))?;
        Some(format!("The link is for {named}, but this result is for another file, {self}."))
    }
}

impl fmt::Display for FileStamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, bytes) = (&self.name, Grouped(self.bytes));
        write!(f, "“{name:.200}” ({bytes} bytes, fingerprint {})", self.fingerprint())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fingerprint_is_fnv_1a_of_the_first_eight_mebibytes() {
        let of = |bytes: &[u8]| FileStamp::new(String::new(), 0, bytes).fingerprint();
        assert_eq!([of(b""), of(b"a"), of(b"foobar")], ["811c9dc5", "e40c292c", "bf9cf968"]);
        let long = vec![7; (8 << 20) + 1];
        assert_eq!(of(&long), of(&long[1..]));
        assert_ne!(of(&long), of(&long[2..]));
    }
}
