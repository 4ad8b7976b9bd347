//! Who sent a packet to whom, from as much of its headers as was kept.

use std::fmt;
use std::hash::{Hash, Hasher};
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

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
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

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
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

/// Whether the capturing machine received a packet or sent it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Heading {
    In,
    Out,
}

/// Where a packet was seen.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Tap {
    /// Which of the file's interfaces.
    pub(super) interface: u32,
    /// Under `-i any`, the index that `ip link` shows for the real interface.
    pub(super) index: Option<u32>,
    pub(super) heading: Option<Heading>,
}

impl Tap {
    /// Adds what a cooked header says. Only its second version has the index.
    pub(super) fn refined(self, packet: &[u8], link: LinkLayer) -> Self {
        const OUTGOING: u8 = 4;
        let (kind, index) = match link {
            LinkLayer::Cooked { type_at: 0, .. } => {
                (packet.get(10), packet.get(4..).and_then(<[u8]>::first_chunk))
            }
            LinkLayer::Cooked { .. } => (packet.get(1), None),
            _ => return self,
        };
        let heading = kind.map(|&kind| if kind == OUTGOING { Heading::Out } else { Heading::In });
        Self {
            index: index.copied().map(u32::from_be_bytes),
            heading: heading.or(self.heading),
            ..self
        }
    }
}

/// All that a filter can ask of a packet, but for its time and size.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Conversation {
    /// The source and the destination.
    pub(super) addresses: [Address; 2],
    pub(super) ports: Option<[u16; 2]>,
    pub(super) protocol: Protocol,
    /// The number of its [`Tap`].
    pub(super) tap: u32,
}

/// Every packet is looked up by this, and one long write costs far less than a dozen short ones.
impl Hash for Conversation {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let [source, destination] = self.addresses.map(|address| match address {
            Address::Unknown => 0,
            Address::Mac(bytes) => {
                bytes.into_iter().fold(0, |all, byte| all << 8 | u128::from(byte))
            }
            Address::Ip(IpAddr::V4(address)) => address.to_bits().into(),
            Address::Ip(IpAddr::V6(address)) => address.to_bits(),
        });
        let protocol = match self.protocol {
            Protocol::Unknown => 0,
            Protocol::OverLink(kind) => kind,
            Protocol::OverIp(number) => number.into(),
        };
        let [from, to] = self.ports.unwrap_or_default();
        let rest = [protocol, from, to]
            .into_iter()
            .fold(u128::from(self.tap), |all, word| all << 16 | u128::from(word));
        u128::hash_slice(&[source, destination, rest], state);
    }
}

/// What a packet's headers show.
#[derive(Default)]
pub(super) struct Headers {
    pub(super) conversation: Conversation,
    /// The length that its IP header states, and how much was kept from that header on.
    ip: Option<(usize, usize)>,
}

impl Headers {
    pub(super) fn of(packet: &[u8], link: LinkLayer) -> Self {
        let found = match link {
            LinkLayer::Ethernet => Self::in_ethernet(packet),
            LinkLayer::RawIp => Self::in_ip(packet),
            LinkLayer::Loopback => packet.get(4..).and_then(Self::in_ip),
            LinkLayer::Cooked { length, type_at } => (word(packet, type_at))
                .zip(packet.get(length..))
                .and_then(|(kind, payload)| Self::in_payload(kind, payload)),
            LinkLayer::Other(_) => None,
        };
        found.unwrap_or_default()
    }

    /// How much of a packet of `size` bytes is its link header and its padding, if it is IP.
    pub(super) fn link_bytes(&self, size: u32, kept: usize) -> u8 {
        let Some((stated, kept_of_ip)) = self.ip else { return 0 };
        let header = kept - kept_of_ip;
        // With segmentation offload, the stated length may be 0.
        let around = (size as usize).checked_sub(stated).filter(|&it| stated > 0 && it >= header);
        around.and_then(|it| it.try_into().ok()).unwrap_or(header.min(size as usize).min(255) as u8)
    }

    fn in_ethernet(frame: &[u8]) -> Option<Self> {
        let mut found = Self::in_payload(word(frame, 12)?, &frame[14..])?;
        if matches!(found.conversation.protocol, Protocol::OverLink(_)) {
            let mac = |at: usize| frame[at..].first_chunk().copied().map(Address::Mac);
            found.conversation.addresses = [mac(6)?, mac(0)?];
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
                _ => {
                    let protocol = Protocol::OverLink(kind);
                    return Some(Self {
                        conversation: Conversation { protocol, ..Default::default() },
                        ip: None,
                    });
                }
            }
        }
    }

    fn in_ip(packet: &[u8]) -> Option<Self> {
        let (ip, _) = LaxIpSlice::from_slice(packet).ok()?;
        let payload = ip.payload();
        let (has_start, stated) = match &ip {
            LaxIpSlice::Ipv4(ip) => {
                (ip.header().fragments_offset().value() == 0, ip.header().total_len().into())
            }
            LaxIpSlice::Ipv6(ip) => {
                (!payload.fragmented, 40 + usize::from(ip.header().payload_length()))
            }
        };
        // The ports come first, so a packet cut inside its transport header still has them.
        let has_ports = matches!(payload.ip_number, IpNumber::TCP | IpNumber::UDP | IpNumber::SCTP);
        let ports = word(payload.payload, 0).zip(word(payload.payload, 2));
        let conversation = Conversation {
            addresses: [ip.source_addr(), ip.destination_addr()].map(Address::Ip),
            ports: ports.filter(|_| has_start && has_ports).map(Into::into),
            protocol: Protocol::OverIp(payload.ip_number.0),
            tap: 0,
        };
        Some(Self { conversation, ip: Some((stated, packet.len())) })
    }
}

fn word(bytes: &[u8], at: usize) -> Option<u16> {
    bytes.get(at..)?.first_chunk().copied().map(u16::from_be_bytes)
}
