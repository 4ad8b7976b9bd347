//! The words of the tour. The browser tests check each answer against its exhibit.

use gtbr_core::Regulator;
use leptos::prelude::AnyView;

use super::exhibits;
use crate::views::View;

pub(super) struct Step {
    pub(super) name: &'static str,
    pub(super) title: &'static str,
    pub(super) story: &'static str,
    pub(super) question: &'static str,
    pub(super) options: [&'static str; 3],
    /// The right option, from 1.
    pub(super) right: u64,
    pub(super) answer: &'static str,
    /// (N, r, B).
    pub(super) regulator: (usize, u64, u64),
    pub(super) exhibit: fn(Regulator) -> AnyView,
    /// Where to go on exploring.
    pub(super) view: View,
}

pub(super) static STEPS: [Step; 6] = [
    Step {
        name: "The bucket",
        title: "A bucket of tokens limits what you may send",
        story: "Time runs in slots. In each slot 3 tokens arrive and you send one packet, which costs a token for \
                each bit of its length. You may save tokens for later, but the bucket holds only 6.",
        question: "You send empty packets for three slots. How long can the fourth packet be?",
        options: ["6 bits", "9 bits", "12 bits"],
        right: 2,
        answer: "The bucket keeps 6, the third slot's tokens overflow, and 3 more arrive just in time. Press Play to see it.",
        regulator: (4, 3, 6),
        exhibit: exhibits::saving_up,
        view: View::Watch,
    },
    Step {
        name: "Lengths",
        title: "Lengths carry information too",
        story: "Take two slots, one token in each, and a bucket that holds one. Two tokens pay for two bits of \
                contents, and two bits can say four different things.",
        question: "The receiver also sees how long each packet is. How many different flows can it tell apart?",
        options: ["Still 4", "8", "More than 8"],
        right: 3,
        answer: "Where a bit is sent, and whether it is sent at all, says something too. The logarithm of the count \
                 is the regulator's information utility, and the part in the lengths is a covert channel.",
        regulator: (2, 1, 1),
        exhibit: exhibits::all_flows,
        view: View::Recursion,
    },
    Step {
        name: "The recursion",
        title: "Count backwards, and the best sender falls out",
        story: "With more slots there are too many flows to list. But the flows from any state are a sum over the \
                next packet's length, so they can be counted from the last slot backwards.",
        question: "In the last slot you have 3 tokens. To carry most, how should you choose the length?",
        options: ["Every length alike", "Always the longest", "Long ones more often"],
        right: 3,
        answer: "Each further bit doubles the possible contents, so it should double the probability. The best sender \
                 makes every whole flow equally likely. Click any cell to see its sum.",
        regulator: (3, 1, 2),
        exhibit: exhibits::trellis,
        view: View::Recursion,
    },
    Step {
        name: "Early tokens",
        title: "The same tokens can carry more",
        story: "Now you design the regulator. There are 12 tokens to hand out over four slots, at most 6 in any one, \
                and as much depth in all as before.",
        question: "When should the tokens arrive, so that a flow can carry most?",
        options: ["Early", "Evenly", "Late"],
        right: 1,
        answer: "An early token can be spent in any later slot, so it opens more choices than a late one. Only the \
                 risk of overflow keeps some back.",
        regulator: (4, 3, 6),
        exhibit: exhibits::optimum,
        view: View::Optimum,
    },
    Step {
        name: "Saturation",
        title: "A deeper bucket helps, up to a point",
        story: "Keep four slots and 3 tokens a slot, and make the bucket deeper and deeper.",
        question: "What does the optimal regulator's utility do?",
        options: ["It grows for ever", "It grows, then stops", "It grows, then falls"],
        right: 2,
        answer: "Once the bucket can hold every token there is, all can arrive in the first slot and none can \
                 overflow. More depth is then of no use.",
        regulator: (4, 3, 6),
        exhibit: exhibits::saturation,
        view: View::Curves,
    },
    Step {
        name: "A claim",
        title: "A pattern is not yet a proof",
        story: "In every optimum that the paper's authors tabulated, no slot gets more tokens than the slot before. \
                It fits what you have seen: early tokens win.",
        question: "Does that hold for five slots, 5 tokens a slot and a depth of 12?",
        options: ["Yes, it always holds", "No, one increment rises", "No, they all rise"],
        right: 2,
        answer: "After the large first increment the bucket is nearly full, so it pays to wait a slot. The Paper view \
                 checks every claim in this way.",
        regulator: (5, 5, 12),
        exhibit: exhibits::optimum,
        view: View::Paper,
    },
];
