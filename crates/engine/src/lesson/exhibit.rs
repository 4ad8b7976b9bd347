//! The pictures that a step can show in place of a whole view.

use crate::key::Choice;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Exhibit {
    Bucket,
    Flows,
    Recursion,
    Increments,
    Saturation,
    Burst,
    Sender,
    Bits,
    Pmf,
    Entropy,
    Design,
}

/// In the order of [`Exhibit`]. Stored lessons hold these names, so they are only ever added to.
pub static EXHIBIT: Choice<Exhibit> = Choice {
    key: "show",
    label: "Picture",
    options: &[
        (Exhibit::Bucket, "bucket", "The bucket filling up"),
        (Exhibit::Flows, "flows", "A list of all flows"),
        (Exhibit::Recursion, "recursion", "The recursion's cells"),
        (Exhibit::Increments, "increments", "The best increments"),
        (Exhibit::Saturation, "saturation", "Bits against depth"),
        (Exhibit::Burst, "burst", "A burst meeting a router"),
        (Exhibit::Sender, "sender", "The student picks the lengths"),
        (Exhibit::Bits, "bits", "From a count to bits"),
        (Exhibit::Pmf, "pmf", "Flows stacked into a pmf"),
        (Exhibit::Entropy, "entropy", "The entropy of three senders"),
        (Exhibit::Design, "design", "The student shares out the tokens"),
    ],
};

impl Exhibit {
    pub fn name(self) -> &'static str {
        EXHIBIT.options[self as usize].1
    }
}
