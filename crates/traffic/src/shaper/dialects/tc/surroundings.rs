//! What the other lines of a script, or of tc's output, say of a shaper.

use crate::device::Queue;
use crate::quantity::{Quantity, Spelling};
use crate::shaper::bucket::Kind;
use crate::shaper::draft::Draft;
use crate::shaper::shell::{Command, after, has_any};
use crate::shaper::site::{Attached, Handle, Site};

/// The qdisc under which ingress filters hang, and the class of clsact's that is for egress.
const INGRESS: u16 = 0xffff;
const EGRESS: Handle = Handle { major: INGRESS, minor: 0xfff3 };

/// The site that the `words` of one command or line give.
pub(super) fn site(words: &[String]) -> Site {
    let parent = after(words, &["parent"]).and_then(Handle::parse);
    let is_ingress = match parent {
        _ if has_any(words, &["ingress", "egress"]) => Some(has_any(words, &["ingress"])),
        parent => parent.map(|parent| parent.major == INGRESS && parent != EGRESS),
    };
    Site {
        interface: after(words, &["dev"]).map(str::to_owned),
        handle: after(words, &["classid", "handle"]).and_then(Handle::parse),
        parent,
        queue: if has_any(words, &["leaf"]) { Attached::Unknown } else { Attached::Nothing },
        is_ingress,
        ..Site::default()
    }
}

pub(super) fn add_to(drafts: &mut [Draft], commands: &[Command]) {
    let live = commands.iter().filter(|words| !has_any(words, &["del", "delete", "echo"]));
    for words in live {
        let there = site(words);
        let length = after(words, &["txqueuelen", "txqlen", "qlen", "direct_qlen"]);
        let length = length.and_then(|packets| packets.parse().ok()).filter(|&packets| packets > 0);
        let parent = there.parent.filter(|_| has_any(words, &["qdisc"]));
        for Draft { kind, site, .. } in drafts.iter_mut() {
            if !site.shares_interface(&there) {
                continue;
            }
            site.interface_queue = length.or(site.interface_queue);
            // tc prints a policer on a line of its own, below its filter.
            if site.is_printed && has_any(words, &["filter"]) {
                site.is_ingress = site.is_ingress.or(there.is_ingress);
            }
            // A tbf has one class, which any minor number names.
            let owner =
                |parent| if *kind == Kind::Tbf { Handle { minor: 0, ..parent } } else { parent };
            if parent.is_some_and(|parent| site.is_named(owner(parent), &there)) {
                site.queue = fifo(words).unwrap_or(Attached::Unknown);
            }
        }
    }
}

fn fifo(words: &[String]) -> Option<Attached> {
    let queue = match after(words, &["limit"]) {
        Some(limit) if has_any(words, &["pfifo"]) => {
            Queue::Packets(limit.trim_end_matches('p').parse().ok()?)
        }
        Some(limit) if has_any(words, &["bfifo"]) => {
            let size = Quantity::parse(limit, "limit").ok()?.size(Spelling::Tc).ok()?;
            Queue::Bytes(size.bits.floor_times(1) as u64 / 8)
        }
        _ => return None,
    };
    Some(Attached::Fifo(queue))
}
