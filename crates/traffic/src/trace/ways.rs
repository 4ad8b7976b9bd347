//! Whether packets go in both directions, and who sends them.

use std::collections::HashMap;
use std::hash::Hash;

use super::census::commonest;

/// Bounds the memory that a scan or a flood of forged addresses can take.
const MOST_WAYS: usize = 200_000;
/// As many senders as are worth offering.
const MOST_SENDERS: usize = 6;

pub(super) const TWO_WAY: &str = "The packets go in both directions, and a shaper sees only one. \
    Filter them by their source or destination.";

/// The packets from each end to each other.
pub(super) struct Ways<End> {
    packets: HashMap<[End; 2], u64>,
    /// Packets come in trains, so the latest way is counted apart and needs no lookup.
    latest: Option<([End; 2], u64)>,
}

impl<End: Copy + Ord + Hash> Ways<End> {
    pub(super) fn new() -> Self {
        Self { packets: HashMap::new(), latest: None }
    }

    pub(super) fn add(&mut self, way: [End; 2], packets: u64) {
        match &mut self.latest {
            Some((latest, count)) if *latest == way => *count += packets,
            _ => {
                self.file_latest();
                self.latest = Some((way, packets));
            }
        }
    }

    /// The ends that both send to another and hear back from it, busiest first, with all they send.
    pub(super) fn senders(mut self) -> Vec<(End, u64)> {
        self.file_latest();
        let mut sent: HashMap<End, (u64, bool)> = HashMap::new();
        for (&[from, to], packets) in &self.packets {
            let (total, is_answered) = sent.entry(from).or_default();
            *total += packets;
            *is_answered |= from != to && self.packets.contains_key(&[to, from]);
        }
        let answered = sent.into_iter().filter(|(_, (_, is_answered))| *is_answered);
        commonest(answered.map(|(end, (total, _))| (end, total)), MOST_SENDERS)
    }

    fn file_latest(&mut self) {
        let Some((way, packets)) = self.latest.take() else { return };
        if self.packets.len() < MOST_WAYS || self.packets.contains_key(&way) {
            *self.packets.entry(way).or_default() += packets;
        }
    }
}

/// Rows that go one way: a column, the value that they have in it, and how many they are.
pub(super) type Direction = (usize, String, u64);
