//! The file that comes with a task: a blob in the page, a path or standard input in the command.

use std::io::Read;

use crate::Failure;

/// Tells one file from another, so that each is read only once.
pub type FileId = u32;

pub trait UserFile {
    fn id(&self) -> FileId;

    /// Its bytes, if that is known, so that a file past the limit is refused before it is read.
    fn size(&self) -> Option<u64>;

    /// A stream, as a capture may be far larger than the packets that are kept of it.
    fn open(&self) -> Result<Box<dyn Read + '_>, Failure>;
}
