//! A packet capture, streamed, with a few bytes kept for each packet.

mod collector;
mod headers;
mod pcap;
mod pcapng;
mod select;
pub(super) mod stream;
pub(super) mod table;
