//! Who sent a packet to whom, from as much of its headers as was kept.

use std::fmt;
use std::net::IpAddr;

use etherparse::{EtherType, IpNumber, LaxIpSlice};

const PPPOE_SESSION: EtherType = EtherType(0x8864);
const MPLS: EtherType = EtherType(0x8847);

/// What comes before the IP header, by the link types of tcpdump.org.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum LinkLayer {
    Ethernet,
    RawIp,
    /// BSD's, with four bytes for the address family.
    Loopback,
    /// Linux's stand-in for a link header, which `tcpdump -i any` writes.
    Cooked {
        length: usize,
        type_at: usize,
    },
    Other(u16),
}

impl LinkLayer {
    pub(super) fn of(link_type: u16) -> Self {
        match link_type {
            1 => Self::Ethernet,
            12 | 14 | 101 | 228 | 229 => Self::RawIp,
            0 | 108 => Self::Loopback,
            113 => Self::Cooked { length: 16, type_at: 14 },
            276 => Self::Cooked { length: 20, type_at: 0 },
            other => Self::Other(other),
        }
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) enum Address {
    #[default]
    Unknown,
    Mac([u8; 6]),
    Ip(IpAddr),
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unknown => Ok(()),
            Self::Mac([first, rest @ ..]) => {
                write!(f, "{first:02x}")?;
                rest.iter().try_for_each(|byte| write!(f, ":{byte:02x}"))
            }
            Self::Ip(address) => address.fmt(f),
        }
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) enum Protocol {
    #[default]
    Unknown,
    OverLink(u16),
    OverIp(u8),
}

impl fmt::Display for Protocol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match *self {
            Self::Unknown => "",
            Self::OverLink(..0x600) => "LLC",
            Self::OverLink(0x806) => "ARP",
            Self::OverLink(other) => return write!(f, "0x{other:04x}"),
            Self::OverIp(1) => "ICMP",
            Self::OverIp(2) => "IGMP",
            Self::OverIp(6) => "TCP",
            Self::OverIp(17) => "UDP",
            Self::OverIp(47) => "GRE",
            Self::OverIp(50) => "ESP",
            Self::OverIp(58) => "ICMPv6",
            Self::OverIp(132) => "SCTP",
            Self::OverIp(other) => return other.fmt(f),
        })
    }
}

/// All that a filter can ask of a packet, but for its time and size.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Conversation {
    /// The source and the destination.
    pub(super) addresses: [Address; 2],
    pub(super) ports: Option<[u16; 2]>,
    pub(super) protocol: Protocol,
    pub(super) interface: u32,
}

impl Conversation {
    pub(super) fn of(packet: &[u8], link: LinkLayer, interface: u32) -> Self {
        let found = match link {
            LinkLayer::Ethernet => Self::in_ethernet(packet),
            LinkLayer::RawIp => Self::in_ip(packet),
            LinkLayer::Loopback => packet.get(4..).and_then(Self::in_ip),
            LinkLayer::Cooked { length, type_at } => (word(packet, type_at))
                .zip(packet.get(length..))
                .and_then(|(kind, payload)| Self::in_payload(kind, payload)),
            LinkLayer::Other(_) => None,
        };
        Self { interface, ..found.unwrap_or_default() }
    }

    /// The same conversation, the other way.
    pub(super) fn reply(self) -> Self {
        let ([source, destination], ports) = (self.addresses, self.ports);
        Self { addresses: [destination, source], ports: ports.map(|[a, b]| [b, a]), ..self }
    }

    fn in_ethernet(frame: &[u8]) -> Option<Self> {
        let mut found = Self::in_payload(word(frame, 12)?, &frame[14..])?;
        if matches!(found.protocol, Protocol::OverLink(_)) {
            let mac = |at: usize| frame[at..].first_chunk().copied().map(Address::Mac);
            found.addresses = [mac(6)?, mac(0)?];
        }
        Some(found)
    }

    /// Looks through VLAN tags, MPLS labels and PPPoE.
    fn in_payload(mut kind: u16, mut payload: &[u8]) -> Option<Self> {
        loop {
            match EtherType(kind) {
                EtherType::IPV4 | EtherType::IPV6 => return Self::in_ip(payload),
                EtherType::VLAN_TAGGED_FRAME
                | EtherType::PROVIDER_BRIDGING
                | EtherType::VLAN_DOUBLE_TAGGED_FRAME => {
                    (kind, payload) = (word(payload, 2)?, &payload[4..]);
                }
                // One bit marks the last label of a stack.
                MPLS if word(payload, 2)? & 0x100 == 0 => payload = &payload[4..],
                MPLS => return Self::in_ip(&payload[4..]),
                PPPOE_SESSION if matches!(word(payload, 6)?, 0x21 | 0x57) => {
                    return Self::in_ip(&payload[8..]);
                }
                _ => return Some(Self { protocol: Protocol::OverLink(kind), ..Self::default() }),
            }
        }
    }

    fn in_ip(packet: &[u8]) -> Option<Self> {
        let (ip, _) = LaxIpSlice::from_slice(packet).ok()?;
        let payload = ip.payload();
        let has_start = match &ip {
            LaxIpSlice::Ipv4(ip) => ip.header().fragments_offset().value() == 0,
            LaxIpSlice::Ipv6(_) => !payload.fragmented,
        };
        // The ports come first, so a packet cut inside its transport header still has them.
        let has_ports = matches!(payload.ip_number, IpNumber::TCP | IpNumber::UDP | IpNumber::SCTP);
        let ports = word(payload.payload, 0).zip(word(payload.payload, 2));
        Some(Self {
            addresses: [ip.source_addr(), ip.destination_addr()].map(Address::Ip),
            ports: ports.filter(|_| has_start && has_ports).map(Into::into),
            protocol: Protocol::OverIp(payload.ip_number.0),
            interface: 0,
        })
    }
}

fn word(bytes: &[u8], at: usize) -> Option<u16> {
    bytes.get(at..)?.first_chunk().copied().map(u16::from_be_bytes)
}
