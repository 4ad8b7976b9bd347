//! Rate limiters that are not read, so that a refusal can name them.

use super::shell::{self, has_any};
use crate::shaper::cause::ShaperCause;

const GIVE_BOTH: &str = "Give its rate and burst with their units, as in \"10 Mbit/s, 15 kB\".";
const NO_BUCKET: &str =
    "It has no token bucket with a burst to model. Give a tbf qdisc, an htb class or a policer.";

/// Each format's name, what to give instead, and the words that mark it.
const FORMATS: [(&str, &str, &[&str]); 12] = [
    ("an nftables (nft) rule", GIVE_BOTH, &["nft", "nftables"]),
    (
        "an iptables rule",
        GIVE_BOTH,
        &["iptables", "ip6tables", "--limit", "--limit-burst", "hashlimit"],
    ),
    ("the cake qdisc", NO_BUCKET, &["cake", "[cake]"]),
    ("the netem qdisc", NO_BUCKET, &["netem", "[NetworkEmulator]"]),
    ("the hfsc qdisc", NO_BUCKET, &["hfsc"]),
    ("the cbq qdisc", NO_BUCKET, &["cbq"]),
    ("a policer of packets, not bytes", GIVE_BOTH, &["pkts_rate"]),
    ("a Junos policer", GIVE_BOTH, &["bandwidth-limit", "burst-size-limit", "shaping-rate"]),
    ("a MikroTik queue", GIVE_BOTH, &["max-limit", "burst-limit"]),
    ("a Huawei or H3C policer", GIVE_BOTH, &["car", "gts", "lr"]),
    ("an Open vSwitch policer", GIVE_BOTH, &["ovs-vsctl", "ingress_policing_rate"]),
    ("an nginx limit", GIVE_BOTH, &["limit_req", "limit_req_zone", "limit_rate"]),
];

/// Refuses a text in which no dialect found a shaper, if it shows what it is instead.
pub(super) fn refuse(text: &str) -> Result<(), ShaperCause> {
    let words = shell::commands(text).concat();
    let is_nft = words.windows(2).any(|pair| pair == ["limit", "rate"]);
    let marked = FORMATS.iter().find(|(.., marks)| has_any(&words, marks));
    match marked.or(is_nft.then_some(&FORMATS[0])) {
        Some(&(name, advice, _)) => Err(ShaperCause::Foreign { name, advice }),
        None if has_any(&words, &["htb"]) && !has_any(&words, &["rate"]) => {
            Err(ShaperCause::HtbQdisc)
        }
        None if has_any(&words, &["tc", "qdisc", "kind"]) => Err(ShaperCause::NoTcShaper),
        None => Ok(()),
    }
}
