//! Names the output of tools that looks like a table of packets, and is not.

use super::records::{is_comment, trim};
use crate::error::{Error, ErrorKind};
use crate::quantity::is_number;

const SAMPLE_LINES: usize = 60;

/// What a text is, and what to give instead.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Foreign {
    #[error(
        "This is tshark's or Wireshark's JSON. Give the capture itself, or export its fields: \
         tshark -r FILE -T fields -E header=y -e frame.time_relative -e frame.len"
    )]
    TsharkJson,
    #[error("This is JSON or XML. Export CSV: with ffprobe -of compact, or tshark -T fields.")]
    Markup,
    #[error(
        "This is tcpdump's text, whose lengths usually leave out the headers. \
         Give the capture itself, as tcpdump -w FILE.pcap saves it."
    )]
    Tcpdump,
    #[error(
        "This is an ns-2 event log, which lists a packet again at each event and each hop. \
         Give the times and sizes of one event on one link, such as what node 1 receives from \
         node 0: awk '$1 == \"r\" && $3 == 0 && $4 == 1 {{print $2, $6}}' FILE"
    )]
    Ns2,
    #[error(
        "This is an ns-2 wireless event log, which lists a packet again at each layer and each \
         node. Give the times and sizes of one event at one node, such as what the agent of node 0 \
         sends: awk '$1 == \"s\" && $3 == \"_0_\" && $4 == \"AGT\" {{print $2, $8}}' FILE"
    )]
    Ns2Wireless,
    #[error(
        "This is an ns-2 or nam event log with tagged fields, which lists a packet again at each \
         event. Give two columns, the time and the size, for one event at one node."
    )]
    Ns2Tagged,
    #[error(
        "This is an ns-3 event log, which lists a packet again at each event. \
         Give a capture of one device instead, as EnablePcap writes it."
    )]
    Ns3,
}

impl From<Foreign> for Error {
    fn from(cause: Foreign) -> Self {
        Self::new(ErrorKind::Trace, cause)
    }
}

impl Foreign {
    pub(crate) fn recognise(text: &str) -> Option<Self> {
        let start = trim(text);
        let is_array = start.strip_prefix('[').is_some_and(|rest| trim(rest).starts_with('{'));
        if is_array || start.starts_with(['{', '<']) {
            let is_tshark = |line: &str| line.contains("\"_index\"") || line.contains("\"layers\"");
            let is_tshark = start.lines().take(SAMPLE_LINES).any(is_tshark);
            return Some(if is_tshark { Self::TsharkJson } else { Self::Markup });
        }
        // tcpdump indents the further lines of a packet, with -v or -x.
        let is_entry = |line: &&str| {
            !trim(line).is_empty() && !is_comment(line) && !line.starts_with(['\t', ' '])
        };
        let lines = text.lines().take(100 * SAMPLE_LINES);
        let lines: Vec<&str> = match lines.clone().any(|line| is_entry(&line)) {
            true => lines.filter(is_entry).take(SAMPLE_LINES).collect(),
            false => lines.take(SAMPLE_LINES).collect(),
        };
        let kinds: Vec<Self> = lines.iter().filter_map(|line| Self::of_line(line)).collect();
        kinds.first().copied().filter(|_| 3 * kinds.len() > lines.len())
    }

    /// Whether a user who chooses the columns may still be after something that is in them.
    pub(crate) fn has_columns(self) -> bool {
        !matches!(self, Self::TsharkJson | Self::Markup)
    }

    fn of_line(line: &str) -> Option<Self> {
        let words: Vec<&str> = line.split_whitespace().take(16).collect();
        let is_event = |word: &str| word.len() == 1 && "+-rdsfhDe".contains(word);
        match words[..] {
            [event, "-t", time, ..] if is_event(event) && is_number(time) => Some(Self::Ns2Tagged),
            [event, time, place, _, ..] if is_event(event) && is_number(time) => match place {
                _ if place.starts_with("/NodeList") || place.starts_with("ns3::") => {
                    Some(Self::Ns3)
                }
                _ if place.starts_with('_') && place.ends_with('_') => Some(Self::Ns2Wireless),
                _ => words.get(6).filter(|flags| flags.contains("--")).map(|_| Self::Ns2),
            },
            _ => is_tcpdump(&words).then_some(Self::Tcpdump),
        }
    }
}

/// A time, and then `IP a > b:`, `ARP,` or a link header.
fn is_tcpdump(words: &[&str]) -> bool {
    let is_clock =
        |word: &&str| word.bytes().all(|byte| byte.is_ascii_digit() || b":.-".contains(&byte));
    let mut rest = words.iter().copied().skip_while(is_clock).take(5);
    let is_arrow = |three: &[&str]| three[1] == ">" && three[2].ends_with([':', ',']);
    let has_arrow = words.windows(3).any(is_arrow);
    rest.any(|word| match word {
        "IP" | "IP6" => {
            has_arrow
                || words
                    .iter()
                    .any(|word| matches!(*word, "(tos" | "(flowlabel" | "(hlim" | "(class"))
        }
        "ARP," => words.contains(&"who-has") || words.contains(&"is-at"),
        "ethertype" | "IPv4," | "IPv6," => has_arrow,
        _ => false,
    })
}
