//! Generated pcap and pcapng files, written here byte by byte.

use std::io::{self, Read, Write};

use flate2::Compression;
use flate2::write::GzEncoder;
use gtbr_traffic::{Choices, Format, RowOptions, TimelineSummary, Trace};

/// Writes numbers in one byte order.
#[derive(Clone, Copy)]
struct Writer {
    is_big: bool,
}

const BOTH_ORDERS: [Writer; 2] = [Writer { is_big: false }, Writer { is_big: true }];

impl Writer {
    fn number(self, value: u64, length: usize) -> Vec<u8> {
        let little = value.to_le_bytes().into_iter().take(length);
        if self.is_big { little.rev().collect() } else { little.collect() }
    }

    fn words(self, values: &[u64]) -> Vec<u8> {
        values.iter().flat_map(|&value| self.number(value, 4)).collect()
    }

    /// Packets of `(milliseconds, size, bytes kept)`.
    fn pcap(self, in_nanoseconds: bool, link: u64, packets: &[(u64, u64, Vec<u8>)]) -> Vec<u8> {
        let (magic, ticks) =
            if in_nanoseconds { (0xa1b2_3c4d, 1_000_000) } else { (0xa1b2_c3d4, 1000) };
        let mut file = [self.words(&[magic]), self.number(2, 2), self.number(4, 2)].concat();
        file.extend(self.words(&[0, 0, 65_535, link]));
        for (time, size, kept) in packets {
            let seconds = 1_700_000_000 + time / 1000;
            file.extend(self.words(&[seconds, time % 1000 * ticks, kept.len() as u64, *size]));
            file.extend(kept);
        }
        file
    }

    fn block(self, kind: u64, mut body: Vec<u8>) -> Vec<u8> {
        body.resize(body.len().next_multiple_of(4), 0);
        let length = body.len() as u64 + 12;
        [self.words(&[kind, length]), body, self.words(&[length])].concat()
    }

    fn section(self) -> Vec<u8> {
        let body = [self.words(&[0x1a2b_3c4d]), self.number(1, 2), vec![0; 2], vec![0xff; 8]];
        self.block(0x0a0d_0d0a, body.concat())
    }

    fn interface(self, name: &[u8; 4], resolution: u8, offset_seconds: u64) -> Vec<u8> {
        let option =
            |code, length, value| [self.number(code, 2), self.number(length, 2), value].concat();
        let body = [
            [self.number(1, 2), vec![0; 6]].concat(),
            option(2, 4, name.into()),
            option(9, 1, vec![resolution, 0, 0, 0]),
            option(14, 8, self.number(offset_seconds, 8)),
        ];
        self.block(1, body.concat())
    }

    fn packet(self, interface: u64, ticks: u64, size: u64) -> Vec<u8> {
        let kept = ethernet(0x800, &ipv4(1, 2, 17));
        let header = self.words(&[interface, ticks >> 32, ticks, kept.len() as u64, size]);
        self.block(6, [header, kept].concat())
    }

    /// A packet of 1,518 bytes, of which none were kept.
    fn packet_with(self, option: Vec<u8>) -> Vec<u8> {
        self.block(6, [self.words(&[0, 0, 2, 0, 1518]), option].concat())
    }

    fn option(self, code: u64, length: usize, value: u64) -> Vec<u8> {
        [self.number(code, 2), self.number(length as u64, 2), self.number(value, length)].concat()
    }
}

/// From port 1000 + `from` of 192.0.2.`from`, cut off after the ports.
fn ipv4(from: u8, to: u8, protocol: u8) -> Vec<u8> {
    let header = [0x45, 0, 5, 0, 0, 0, 0x40, 0, 64, protocol, 0, 0, 192, 0, 2, from, 192, 0, 2, to];
    let ports = [from, to].map(|host| (1000 + u16::from(host)).to_be_bytes());
    [&header[..], ports.as_flattened()].concat()
}

fn ipv6() -> Vec<u8> {
    let host = |last| [&[0x20, 1, 0x0d, 0xb8][..], &[0; 11], &[last]].concat();
    let hop_by_hop = vec![6, 0, 1, 4, 0, 0, 0, 0];
    [vec![0x60, 0, 0, 0, 5, 0, 0, 64], host(0xa), host(0xb), hop_by_hop, vec![1, 187, 0, 80]]
        .concat()
}

fn ethernet(kind: u16, payload: &[u8]) -> Vec<u8> {
    [&[0xff; 6][..], &[2, 0, 0, 0, 0, 0xa1], &kind.to_be_bytes(), payload].concat()
}

fn conversation() -> Vec<(u64, u64, Vec<u8>)> {
    let packet = |time, size, from, to| (time, size, ethernet(0x800, &ipv4(from, to, 6)));
    vec![packet(0, 1514, 1, 2), packet(250, 66, 2, 1), packet(1500, 1000, 1, 2)]
}

fn summary(file: &[u8], filters: &[&str]) -> TimelineSummary {
    let mut choices = Choices::default();
    choices.filters = filters.iter().map(|&filter| filter.into()).collect();
    Trace::read(file).unwrap().timeline(&choices).unwrap().summary().clone()
}

fn figures(file: &[u8], filters: &[&str]) -> (u64, u64, f64) {
    let summary = summary(file, filters);
    (summary.rows, summary.total, summary.seconds)
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn pcap_is_read_in_either_byte_order_and_resolution() {
    for (writer, in_nanoseconds) in BOTH_ORDERS.into_iter().flat_map(|it| [(it, false), (it, true)])
    {
        let file = writer.pcap(in_nanoseconds, 1, &conversation());
        assert_eq!(figures(&file, &[]), (3, 2580, 1.5));
        assert_eq!(figures(&gzip(&file), &[]), (3, 2580, 1.5));
        let preview = Trace::read(&file).unwrap().preview().clone();
        assert_eq!(preview.format, Format::Capture);
        assert_eq!(
            preview.first_rows[1].cells,
            ["0.250000", "66", "192.0.2.2", "192.0.2.1", "TCP", "1002", "1001", "0"]
        );
    }
}

#[test]
fn each_pcapng_interface_has_its_own_clock() {
    for [first, second] in [BOTH_ORDERS, [BOTH_ORDERS[1], BOTH_ORDERS[0]]] {
        let file = [
            first.section(),
            first.interface(b"eth0", 9, 0),
            first.interface(b"eth1", 0x80 | 10, 100),
            first.packet(0, 100_000_000_000, 100),
            first.block(5, vec![0; 12]),
            first.packet(1, 512, 200),
            second.section(),
            second.interface(b"eth2", 12, 101),
            second.packet(0, 250_000_000_000, 400),
        ]
        .concat();
        assert_eq!(figures(&file, &[]), (3, 700, 1.25));
        assert_eq!(figures(&file, &["interface!=eth2"]), (2, 300, 0.5));
        assert!(summary(&file, &[]).warnings.concat().contains("3 interfaces"));
        assert_eq!(summary(&file, &["interface=eth1"]).warnings, [""; 0]);
    }
}

#[test]
fn addresses_are_found_under_any_usual_link_header() {
    let (udp, v4) = (ipv4(1, 2, 17), "192.0.2.1 192.0.2.2 UDP 1001 1002");
    let under = |header: &[u8]| [header, &udp].concat();
    let mut later_fragment = udp.clone();
    later_fragment[7] = 9;
    for (link, kept, expected) in [
        (1, ethernet(0x88a8, &under(&[0, 1, 0x81, 0, 0, 2, 8, 0])), v4),
        (1, ethernet(0x8847, &under(&[0, 1, 0, 64, 0, 2, 1, 64])), v4),
        (1, ethernet(0x8864, &under(&[0x11, 0, 0, 1, 5, 2, 0, 0x21])), v4),
        (101, udp.clone(), v4),
        (0, under(&[2, 0, 0, 0]), v4),
        (113, under(&[&[0; 14][..], &[8, 0]].concat()), v4),
        (276, under(&[&[8, 0][..], &[0; 18]].concat()), v4),
        (101, later_fragment, "192.0.2.1 192.0.2.2 UDP"),
        (1, ethernet(0x86dd, &ipv6()), "2001:db8::a 2001:db8::b TCP 443 80"),
        (1, ethernet(0x806, &[0; 28]), "02:00:00:00:00:a1 ff:ff:ff:ff:ff:ff ARP"),
        (1, ethernet(0x800, &udp[..10]), ""),
        (127, udp.clone(), ""),
    ] {
        let trace = Trace::read(&BOTH_ORDERS[0].pcap(false, link, &[(0, 1300, kept)])).unwrap();
        assert_eq!(trace.preview().first_rows[0].cells[2..7].join(" ").trim(), expected);
    }
}

#[test]
fn a_capture_is_filtered_like_any_table() {
    let mut packets = conversation();
    packets.push((2000, 9014, ethernet(0x86dd, &ipv6())));
    let file = BOTH_ORDERS[0].pcap(false, 1, &packets);
    assert_eq!(figures(&file, &["Source=192.0.2.1"]), (2, 2514, 1.5));
    assert_eq!(figures(&file, &["protocol=tcp", "destination_port=1001"]), (1, 66, 0.0));
    assert_eq!(figures(&file, &["source=2001:0DB8:0::A"]), (1, 9014, 0.0));
    assert_eq!(figures(&file, &["size!=66", "size!=9014"]), (2, 2514, 1.5));
    let warnings = summary(&file, &[]).warnings.concat();
    assert!(warnings.contains("both directions") && warnings.contains("segmentation offload"));
    assert_eq!(summary(&file, &["source=192.0.2.1"]).warnings, [""; 0]);

    let trace = Trace::read(&file).unwrap();
    assert_eq!(trace.common_values(2, 1), [("192.0.2.1".into(), 2)]);
    let counts = trace.flow(&Choices::default()).unwrap().size_counts().unwrap();
    assert_eq!(counts, [(66, 1), (1000, 1), (1514, 1), (9014, 1)]);
}

#[test]
fn a_file_cut_off_anywhere_gives_its_whole_packets() {
    let writer = BOTH_ORDERS[0];
    let packets = [1, 2, 3].map(|time| writer.packet(0, time, 100)).concat();
    let pcapng = [writer.section(), writer.interface(b"eth0", 6, 0), packets].concat();
    for (file, record) in [(writer.pcap(false, 1, &conversation()), 54), (pcapng, 72)] {
        for missing in 1..file.len() - 4 {
            let cut = &file[..file.len() - missing];
            if missing > 2 * record {
                assert!(Trace::read(cut).unwrap_err().to_string().contains("no whole packet"));
                continue;
            }
            let summary = summary(cut, &[]);
            assert_eq!(summary.rows as usize, 3 - missing.div_ceil(record));
            assert_eq!(summary.warnings.concat().contains("cut off"), missing % record > 0);
        }
    }
    let long: Vec<_> = (0..5000).map(|time| (time, 60 + time % 999, ipv4(1, 2, 6))).collect();
    let packed = gzip(&writer.pcap(false, 101, &long));
    let summary = summary(&packed[..packed.len() / 2], &[]);
    assert!((1500..3500).contains(&summary.rows) && summary.warnings[0].contains("cut off"));
}

#[test]
fn damage_is_named_and_never_read_past() {
    let writer = BOTH_ORDERS[0];
    let pcap = writer.pcap(false, 1, &conversation());
    let start =
        [writer.section(), writer.interface(b"eth0", 6, 0), writer.packet(0, 1, 60)].concat();
    let mut packed = gzip(&pcap);
    let checksum = packed.len() - 6;
    packed[checksum] ^= 1;
    for (file, cause) in [
        ([&pcap[..], &[0xee; 40]].concat(), "damaged after packet 3"),
        ([&pcap[..], &[0; 40]].concat(), "damaged after packet 3"),
        ([start.clone(), writer.packet(1, 2, 60)].concat(), "damaged after packet 1"),
        ([start.clone(), writer.words(&[6, 16, 0, 20])].concat(), "damaged after packet 1"),
        ([start.clone(), writer.block(3, vec![0; 8])].concat(), "no time"),
        (packed, "gzip"),
        (gzip(b"60\n70\n")[..15].into(), "gzip"),
    ] {
        let refusal = Trace::read(&file).unwrap_err().to_string();
        assert!(refusal.contains(cause), "{refusal}");
    }
}

/// Gives one byte at a time, as a slow pipe may.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (&mut self.0).take(1).read(buffer)
    }
}

#[test]
fn a_stream_is_read_in_any_pieces_and_refused_at_once_past_its_limit() {
    let (pcap, text) = (BOTH_ORDERS[1].pcap(true, 1, &conversation()), b"60\n70\n50\n");
    for file in [&pcap[..], &gzip(&pcap), text, &gzip(text)] {
        assert_eq!(Trace::read_from(Trickle(file), None, None).unwrap().preview().rows, 3);
    }
    let read = |file: &[u8], length, format| Trace::read_from(file, Some(length), format);
    assert!(read(&pcap, 1 << 32, None).is_ok());
    for (refused, cause) in [
        (read(text, 1 << 32, None), "Too many bytes in the file"),
        (read(&pcap, 1 << 40, None), "Too many bytes in the capture"),
        (read(&pcap, 0, Some(Format::Mahimahi)), "is a packet capture"),
        (read(text, 0, Some(Format::Capture)), "neither pcap nor pcapng"),
    ] {
        assert!(refused.unwrap_err().to_string().contains(cause), "{cause}");
    }
}

#[test]
fn both_directions_are_warned_of_until_a_filter_leaves_one() {
    let other_hosts = (0..10).map(|time| (time, 90, ethernet(0x800, &ipv4(8, 9, 17))));
    let file =
        BOTH_ORDERS[0].pcap(false, 1, &other_hosts.chain(conversation()).collect::<Vec<_>>());
    let warns = |filters| summary(&file, filters).warnings.concat().contains("both directions");
    assert!(warns(&[]) && warns(&["protocol=TCP"]));
    assert!(!warns(&["protocol=UDP"]) && !warns(&["destination_port=1001"]));

    let directions = |file: &[u8]| -> Vec<String> {
        let found = Trace::read(file).unwrap().directions(&RowOptions::default()).unwrap();
        found.iter().map(|(filter, packets)| format!("{filter}: {packets}")).collect()
    };
    assert_eq!(directions(&file), ["source=192.0.2.1: 2", "source=192.0.2.2: 1"]);
    let to_itself = [(1, 2), (2, 1)].map(|(from, to)| {
        let mut packet = ipv4(from, to, 6);
        (packet[15], packet[19]) = (1, 1);
        (0, 60, packet)
    });
    let file = BOTH_ORDERS[0].pcap(false, 101, &to_itself);
    assert_eq!(directions(&file), ["source_port=1001: 1", "source_port=1002: 1"]);
}

#[test]
fn a_router_that_captures_on_any_interface_has_each_packet_twice() {
    let first = |kind: u8, _| [&[0, kind][..], &[0; 12], &[8, 0]].concat();
    let second =
        |kind: u8, index: u8| [&[8, 0, 0, 0, 0, 0, 0, index, 0, 1, kind][..], &[0; 9]].concat();
    for (link, header) in [(113, &first as &dyn Fn(u8, u8) -> Vec<u8>), (276, &second)] {
        let copies = [(0, 2), (4, 3)]
            .map(|(kind, index)| (0, 1300, [header(kind, index), ipv4(1, 2, 17)].concat()));
        let file = BOTH_ORDERS[0].pcap(false, link, &copies);
        let seen = |filters| {
            let summary = summary(&file, filters);
            (summary.rows, summary.warnings.concat().contains("twice"))
        };
        assert_eq!(
            [seen(&[]), seen(&["source=192.0.2.1"]), seen(&["interface=0"])],
            [(2, true); 3]
        );
        assert_eq!(seen(&["direction=out"]), (1, false));
        if link == 276 {
            assert_eq!(seen(&["interface=3"]), (1, false));
        }
    }
}

#[test]
fn lost_packets_are_warned_of() {
    for writer in BOTH_ORDERS {
        let start = [writer.section(), writer.interface(b"eth0", 6, 0), writer.packet(0, 1, 60)];
        let statistics =
            |code, lost| writer.block(5, [vec![0; 12], writer.option(code, 8, lost)].concat());
        for (end, lost) in [
            ([statistics(5, 2), statistics(5, 7)].concat(), Some("lost 7 packets")),
            (statistics(7, 1), Some("lost 1 packet,")),
            (writer.packet_with(writer.option(4, 8, 3)).repeat(2), Some("lost 6 packets")),
            ([statistics(5, 0), statistics(4, 9)].concat(), None),
        ] {
            let warnings = summary(&[start.concat(), end].concat(), &[]).warnings;
            assert!(
                lost.map_or(warnings.is_empty(), |lost| warnings[0].contains(lost)),
                "{warnings:?}"
            );
        }
    }
}

#[test]
fn a_declared_checksum_is_not_charged() {
    for writer in BOTH_ORDERS {
        assert_eq!(figures(&writer.pcap(false, 0x2400_0001, &conversation()), &[]).1, 2580 - 12);
        assert_eq!(figures(&writer.pcap(false, 0x2000_0001, &conversation()), &[]).1, 2580);
        for (of_interface, of_packet, size) in
            [(32, 0, 1514), (4, 0, 1514), (0, 4, 1514), (0, 0, 1518)]
        {
            let interface = [writer.number(1, 2), vec![0; 6], writer.option(13, 1, of_interface)];
            let packet = writer.packet_with(writer.option(2, 4, of_packet << 5));
            let file = [writer.section(), writer.block(1, interface.concat()), packet].concat();
            assert_eq!(figures(&file, &[]).1, size);
        }
    }
}
