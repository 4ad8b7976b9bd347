//! Rate limiters that are not read, so that a refusal can name them.

use super::cause::ShaperCause;
use super::shell;

const GIVE_BOTH: &str = "Give its rate and burst with their units, as in \"10 Mbit/s, 15 kB\".";
const NO_BUCKET: &str =
    "It has no token bucket with a burst to model. Give a tbf qdisc, an htb class or a policer.";

/// Each format's name, what to give instead, and the words that mark it.
const FORMATS: [(&str, &str, &[&str]); 12] = [
    ("an nftables (nft) rule", GIVE_BOTH, &["nft", "nftables", "limit rate"]),
    (
        "an iptables rule",
        GIVE_BOTH,
        &["iptables", "ip6tables", "--limit", "--limit-burst", "hashlimit"],
    ),
    ("the cake qdisc", NO_BUCKET, &["cake", "[cake]"]),
    ("the netem qdisc", NO_BUCKET, &["netem", "[networkemulator]"]),
    ("the hfsc qdisc", NO_BUCKET, &["hfsc"]),
    ("the cbq qdisc", NO_BUCKET, &["cbq"]),
    ("a policer of packets, not bytes", GIVE_BOTH, &["pkts_rate"]),
    ("a Junos policer", GIVE_BOTH, &["bandwidth-limit", "burst-size-limit", "shaping-rate"]),
    ("a MikroTik queue", GIVE_BOTH, &["max-limit", "burst-limit"]),
    ("a Huawei or H3C policer", GIVE_BOTH, &["car cir", "gts cir", "qos car", "qos gts", "qos lr"]),
    ("an Open vSwitch policer", GIVE_BOTH, &["ovs-vsctl", "ingress_policing_rate"]),
    ("an nginx limit", GIVE_BOTH, &["limit_req", "limit_req_zone", "limit_rate"]),
];

/// Refuses a text in which no dialect found a shaper, if it shows what it is instead.
pub(super) fn refuse(text: &str) -> std::result::Result<(), ShaperCause> {
    let words = format!(" {} ", shell::commands(text).concat().join(" ").to_lowercase());
    let has = |marks: &[&str]| marks.iter().any(|mark| words.contains(&format!(" {mark} ")));
    match FORMATS.iter().find(|(.., marks)| has(marks)) {
        Some(&(name, advice, _)) => Err(ShaperCause::Foreign { name, advice }),
        None if has(&["htb"]) && !has(&["rate"]) => Err(ShaperCause::HtbQdisc),
        None if has(&["tc", "qdisc", "refcnt"]) => Err(ShaperCause::NoTcShaper),
        None => Ok(()),
    }
}
