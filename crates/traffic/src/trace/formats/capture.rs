//! pcap and pcapng. They are known by their first bytes, and are streamed and never held as text.

use crate::trace::cause::TraceCause;
use crate::trace::text::reader::Reader;

pub(super) const READER: Reader = Reader {
    names: &["pcap", "pcapng", "capture"],
    label: "pcap or pcapng",
    is_own_line: |_| false,
    read: |_| Err(TraceCause::NotCapture.into()),
};
