//! Traces and shapers.

use std::fmt::Write;
use std::io::{self, Read};

use gtbr_traffic::{
    FitOptions, MaxDelay, RowOptions, Shaper, ShaperList, SlotBucket, SlotLength, Timeline, Trace,
};

use crate::measure::{Table, fastest, megabytes};

const MILLION: u32 = 1_000_000;

fn sizes(rows: u32) -> String {
    let mut random = oorandom::Rand32::new(1);
    (0..rows).map(|_| format!("{}\n", random.rand_range(60..1515))).collect()
}

/// Wireshark's export, with times that repeat and are a little out of order.
fn wireshark(rows: u32) -> String {
    let mut random = oorandom::Rand32::new(2);
    let mut text =
        String::from(r#""No.","Time","Source","Destination","Protocol","Length","Info""#);
    for row in 0..rows {
        let (micros, size) = (row * 500 + random.rand_range(0..900), random.rand_range(60..1515));
        let time = format!("{}.{:06}", micros / MILLION, micros % MILLION);
        let info = "443 > 51000 [PSH, ACK] Seq=1 Ack=1";
        write!(
            text,
            "\n\"{row}\",\"{time}\",\"10.0.0.1\",\"10.0.0.2\",\"TCP\",\"{size}\",\"{info}\""
        )
        .unwrap();
    }
    text
}

/// A pcap file of UDP packets between a thousand pairs of ports, made as it is read.
struct GeneratedCapture {
    pending: io::Cursor<Vec<u8>>,
    numbers: std::ops::Range<u32>,
    /// The most bytes kept of a packet.
    kept: u32,
    random: oorandom::Rand32,
}

impl GeneratedCapture {
    fn new(packets: u32, kept: u32) -> Self {
        let header = [0xa1b2_c3d4, 0x4_0002, 0, 0, kept, 1].map(u32::to_le_bytes).concat();
        let random = oorandom::Rand32::new(3);
        Self { pending: io::Cursor::new(header), numbers: 0..packets, kept, random }
    }

    fn add_packet(&mut self, number: u32) {
        let (micros, size) = (1 + number * 500, self.random.rand_range(60..1515));
        let (port, kept) = (self.random.rand_range(5000..6000) as u16, size.min(self.kept));
        let file = self.pending.get_mut();
        file.extend(
            [micros / MILLION, micros % MILLION, kept, size].map(u32::to_le_bytes).as_flattened(),
        );
        let start = file.len();
        file.extend([0; 12]);
        file.extend([8, 0, 0x45, 0, 5, 0, 0, 0, 0, 0, 64, 17, 0, 0, 192, 0, 2, 1, 192, 0, 2, 2]);
        file.extend([port, 443].map(u16::to_be_bytes).as_flattened());
        file.resize(start + kept as usize, 0);
    }
}

impl Read for GeneratedCapture {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.pending.position() == self.pending.get_ref().len() as u64 {
            self.pending.get_mut().clear();
            self.pending.set_position(0);
            let batch: Vec<u32> = self.numbers.by_ref().take(100).collect();
            batch.into_iter().for_each(|number| self.add_packet(number));
        }
        self.pending.read(buffer)
    }
}

fn captures(table: &mut Table) {
    let shaper = Shaper::from_rate_and_burst("15 Mbit/s", "15 kB").unwrap();
    let timeline = |kept| {
        let trace = Trace::read_from(GeneratedCapture::new(MILLION, kept), None, None).unwrap();
        trace.packets(&RowOptions::default()).unwrap()
    };
    let check = |kept| timeline(kept).check(&shaper).unwrap();
    let work = "read a million whole packets (a pcap of 800 MB) and check them against a shaper";
    table.within(work, 1.0, || check(1514));

    devices(table, &shaper, || timeline(1514));

    let [headers, whole] = [64, 1514].map(|kept| megabytes(|| check(kept)));
    let measured = format!("{whole:.0} MB, {:.2}×", whole / headers);
    let work = "its peak memory, against packets cut to 64 bytes";
    table.row(work, "the same: under 1.1×", &measured, whole < 1.1 * headers);

    let timeline = timeline(64);
    table.within("its burst curve, and another shaper", 1.0, || {
        (timeline.burst_curve(), timeline.check(&shaper).unwrap())
    });
    let delay = MaxDelay::parse("20ms").unwrap();
    table.within("its least rate for a delay, with the curve", 1.0, || {
        timeline.size_shaper(&shaper, delay).unwrap()
    });
}

/// Each is a little slower than the capture's 12.6 Mbit/s, so that its queue or its buckets work hard.
const DEVICES: [(&str, &str); 5] = [
    (
        "tbf",
        "tbf rate 12mbit burst 15k peakrate 20mbit mtu 1600 latency 50ms overhead 10 linklayer atm",
    ),
    (
        "htb",
        "class htb 1:10 parent 1:2 rate 2Mbit ceil 20Mbit burst 3000b cburst 8000b
         class htb 1:2 parent 1:1 rate 6Mbit ceil 15Mbit burst 5000b cburst 5000b
         class htb 1:1 root rate 12Mbit ceil 12Mbit burst 5000b cburst 5000b",
    ),
    ("police", "ingress police rate 12mbit burst 15k peakrate 20mbit mtu 1600 drop"),
    ("RFC 2697", "CIR 12 Mbit/s CBS 15 kB EBS 15 kB"),
    ("RFC 2698", "CIR 10 Mbit/s CBS 15 kB PIR 12 Mbit/s PBS 15 kB"),
];

fn devices(table: &mut Table, bare: &Shaper, read: impl Fn() -> Timeline) {
    let (reading, timeline) = (fastest(3, &read), read());
    let seconds = |shaper: &Shaper| fastest(5, || timeline.check(shaper).unwrap());
    let first = |text| ShaperList::find(text, None).unwrap().pick(Some(1)).unwrap();
    let times = DEVICES.map(|(name, text)| (seconds(&first(text)), name));
    let (slowest, name) = times.into_iter().max_by(|one, other| one.0.total_cmp(&other.0)).unwrap();
    let ratio = (reading + slowest) / (reading + seconds(bare));
    let measured = format!("{ratio:.2}×, of which {slowest:.3} s is the check against {name}");
    let work = "the same through the slowest device, against a bare rate and burst";
    table.row(work, "at most 1.5×", &measured, ratio <= 1.5);
}

pub(crate) fn measure(table: &mut Table) {
    let (options, mut bucket) = (RowOptions::default(), SlotBucket::default());
    (bucket.rate, bucket.depth) = ("1600".parse().ok(), "20000".parse().ok());
    let read = |text: &str| Trace::read(text.as_bytes()).unwrap();

    let plain = sizes(MILLION);
    table.within("read and check a million sizes, one a line", 2.0, || {
        read(&plain).row_by_row(&options).unwrap().check_bucket(&bucket).unwrap()
    });

    let slot = SlotLength::parse("1ms").unwrap();
    let flow = |text: &str| read(text).packets(&options).unwrap().in_slots(slot).unwrap();
    let check = |text: &str| flow(text).check_bucket(&bucket).unwrap();
    let (tenth, export) = (wireshark(MILLION / 10), wireshark(MILLION));
    let size = export.len() / 1_000_000;
    let work = format!("read, bin and check a million rows of Wireshark CSV ({size} MB)");
    table.within(&work, 2.0, || check(&export));

    let [small, large] = [&tenth, &export].map(|text| megabytes(|| check(text)));
    let measured = format!("{large:.0} MB, {:.1}×", large / small);
    let met = large < 11.0 * small;
    table.row("its peak memory, against a tenth of the rows", "linear: under 11×", &measured, met);

    let flow = flow(&export);
    table.within("its depth curve and fit", 1.0, || {
        (flow.depth_curve(), flow.fit_with(FitOptions::default()).unwrap())
    });

    captures(table);

    let shaper = Shaper::parse("tbf rate 10Mbit burst 256Mb").unwrap();
    table.within("a 256 MB burst over 1,000 slots, in the suggested tokens", 1.0, || {
        let token_bytes = shaper.quick_token_bytes("1ms", 1000).unwrap();
        shaper.model("1ms", 1000, token_bytes).unwrap().capacity(&mut |_| {}).unwrap()
    });
}
