//! Files and standard input.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::PathBuf;

use gtbr_core::limits::Limit;
use gtbr_engine::traffic::FileStamp;
use gtbr_engine::{Failure, FileId, UserFile};
use gtbr_input::Link;

/// Stops reading just past the limit, so that an endless stream is refused too.
pub(crate) fn read_within(source: impl Read, limit: &'static Limit) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    source.take(limit.max() + 1).read_to_end(&mut bytes)?;
    limit.check(bytes.len())?;
    Ok(bytes)
}

/// A path, or `-` for standard input.
pub(crate) struct TraceFile(pub(crate) PathBuf);

impl TraceFile {
    fn is_standard_input(&self) -> bool {
        self.0.as_os_str() == "-"
    }

    /// A warning if `link` names another file. A stream cannot be read twice, and gets none.
    pub(crate) fn mismatch(&self, link: &Link) -> Option<String> {
        FileStamp::named_by(link)?;
        let (bytes, mut start) = (self.size()?, Vec::new());
        self.open().ok()?.take(FileStamp::HASHED_BYTES.into()).read_to_end(&mut start).ok()?;
        FileStamp::new(self.0.display().to_string(), bytes, &start).mismatch(link)
    }
}

impl UserFile for TraceFile {
    fn id(&self) -> FileId {
        0
    }

    fn size(&self) -> Option<u64> {
        let metadata = fs::metadata(&self.0).ok().filter(|_| !self.is_standard_input())?;
        metadata.is_file().then_some(metadata.len())
    }

    fn open(&self) -> Result<Box<dyn Read + '_>, Failure> {
        if self.is_standard_input() {
            return Ok(Box::new(io::stdin()));
        }
        let path = self.0.display();
        if self.0.is_dir() {
            return Err(format!("{path} is a folder. Give one file in it.").into());
        }
        Ok(Box::new(File::open(&self.0).map_err(|error| format!("{path}: {error}"))?))
    }
}
