//! Why a text gives no shaper.

use crate::error::{Error, ErrorKind};
use crate::phrase::{Count, Quoted};

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub(super) enum ShaperCause {
    #[error("There is no dialect {}. Use {known}.", Quoted(name))]
    UnknownDialect { name: String, known: String },
    #[error("This is written as in {found}, not {stated}. Set the dialect to {found}.")]
    WrongDialect { stated: &'static str, found: &'static str },
    #[error(
        "Expected a tbf line, an htb class, a policer, or a rate and a burst \
         as in \"CIR 10 Mbps CBS 15 kB\"."
    )]
    NoShaper,
    #[error(
        "This has no tbf qdisc, htb class or police action. \
         Paste one, or only its rate and burst."
    )]
    NoTcShaper,
    #[error("An htb qdisc keeps its rates in its classes. Paste the output of tc class show.")]
    HtbQdisc,
    #[error("This looks like {name}, which is not read. {advice}")]
    Foreign { name: &'static str, advice: &'static str },
    #[error("This looks like the output of tc -j, but is not whole JSON. Paste all of it.")]
    BrokenJson,
    #[error("This tc leaves a policer's rate out of its JSON. Paste its output without -j.")]
    PoliceJson,
    #[error("This has {count} shapers:\n{list}\nPick one by its number.")]
    Several { count: usize, list: String },
    #[error("There is no shaper {number}. The text has {}, numbered from 1.", Count(*count as u64, "shaper"))]
    NoSuchShaper { number: usize, count: usize },

    #[error("The {name} is missing. Add one, as in \"{example}\".")]
    Missing { name: &'static str, example: &'static str },
    #[error("The {0} is given more than once. Keep one.")]
    Repeated(&'static str),
    #[error("Expected a number after {0}, but found nothing.")]
    NoValue(&'static str),
    #[error("Expected a number after {name}, but found {}.", Quoted(found))]
    NoNumber { name: &'static str, found: String },
    #[error(
        "The {name} depends on {}, a shell variable or other placeholder. \
         Write its value in its place.",
        Quoted(variable)
    )]
    Variable { name: &'static str, variable: String },
    #[error("The {name} {} depends on the link. Write it out, in bits a second.", Quoted(value))]
    Percentage { name: &'static str, value: String },
    #[error(
        "The {name} {} counts packets, and the model counts bytes. \
         Multiply it by the size of a packet.",
        Quoted(value)
    )]
    Packets { name: &'static str, value: String },
    #[error(
        "{name}={} has no unit of systemd-networkd's. \
         Give one number, bare or with a capital K, M, G or T, as in 10M.",
        Quoted(value)
    )]
    NetworkdUnit { name: &'static str, value: String },
    #[error(
        "The rate {} is under 8 bit/s, and a shaper counts whole bytes a second, \
         so it would never earn a token. Use at least 8bit.",
        Quoted(.0)
    )]
    RateUnderAByte(String),
    #[error(
        "The burst {} holds no whole byte, so nothing could ever be sent. \
         For one usual packet, use at least 1514.",
        Quoted(.0)
    )]
    EmptyBurst(String),
}

impl From<ShaperCause> for Error {
    fn from(cause: ShaperCause) -> Self {
        match cause {
            ShaperCause::Several { .. } => Self::new(ErrorKind::SeveralShapers, cause),
            _ => Self::new(ErrorKind::Shaper, cause),
        }
    }
}
