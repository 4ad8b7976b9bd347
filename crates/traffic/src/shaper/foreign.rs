//! Rate limiters that are not read, so that a refusal can name them.

use super::cause::ShaperCause;
use super::shell;

pub(super) const GIVE_BOTH: &str =
    "Give its rate and burst with their units, as in \"10 Mbit/s, 15 kB\".";
const NO_BUCKET: &str =
    "It has no token bucket with a burst to model. Give a tbf qdisc, an htb class or a policer.";

/// Each format's name, what to give instead, and the words that no other format has.
const FORMATS: [(&str, &str, &[&str]); 14] = [
    ("an nftables (nft) rule", GIVE_BOTH, &["nft", "nftables", "limit rate over"]),
    ("an iptables rule", GIVE_BOTH, &["iptables", "ip6tables", "--limit-burst", "hashlimit"]),
    ("the cake qdisc", NO_BUCKET, &["cake", "[cake]"]),
    ("the netem qdisc", NO_BUCKET, &["netem", "[networkemulator]"]),
    ("the hfsc qdisc", NO_BUCKET, &["hfsc"]),
    ("the cbq qdisc", NO_BUCKET, &["cbq"]),
    ("a policer of packets, not bytes", GIVE_BOTH, &["pkts_rate"]),
    ("a Junos policer", GIVE_BOTH, &["if-exceeding", "burst-size-limit"]),
    ("an OpenStack rule", GIVE_BOTH, &["openstack", "--max-kbps", "max_kbps", "max_burst_kbps"]),
    (
        "a Kubernetes annotation",
        GIVE_BOTH,
        &["kubernetes.io/ingress-bandwidth", "kubernetes.io/egress-bandwidth"],
    ),
    ("a MikroTik queue", GIVE_BOTH, &["/queue", "burst-threshold"]),
    (
        "a Huawei or H3C policer",
        GIVE_BOTH,
        &["car cir", "gts cir", "qos car", "qos gts", "qos lr", "traffic table"],
    ),
    ("an Open vSwitch policer", GIVE_BOTH, &["ovs-vsctl", "ingress_policing_rate"]),
    ("an nginx limit", GIVE_BOTH, &["limit_req", "limit_req_zone", "limit_rate"]),
];

/// Words of rate limiters that several vendors share.
const SHARED: [&str; 6] =
    ["limit rate", "--limit", "bandwidth-limit", "shaping-rate", "max-limit", "burst-limit"];

/// Refuses a text in which no dialect found a shaper, if it shows what it is instead.
pub(super) fn refuse(text: &str) -> std::result::Result<(), ShaperCause> {
    let words = format!(" {} ", shell::commands(text).concat().join(" ").to_lowercase());
    let has = |marks: &[&str]| marks.iter().any(|mark| words.contains(&format!(" {mark} ")));
    let is_nft_rule = has(&["limit rate"]) && words.contains("/second ");
    match FORMATS.iter().find(|(.., marks)| has(marks)).or(is_nft_rule.then_some(&FORMATS[0])) {
        Some(&(name, advice, _)) => Err(ShaperCause::Foreign { name, advice }),
        None if has(&SHARED) => Err(ShaperCause::Foreign {
            name: "a rate limiter in some other notation",
            advice: GIVE_BOTH,
        }),
        None if has(&["htb"]) && !has(&["rate"]) => Err(ShaperCause::HtbQdisc),
        None if has(&["tc", "qdisc", "refcnt"]) => Err(ShaperCause::NoTcShaper),
        None => Ok(()),
    }
}
