use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::cause::ShaperCause;
use crate::error::{Error, Result};

/// Whose way of writing a shaper a text follows. The same words mean different numbers in each.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Dialect {
    /// Linux's `tbf`, `htb` and `police`, as commands or as `tc` prints them.
    Tc,
    /// Cisco's `police` and `shape`.
    Cisco,
    /// The `.network` files of systemd-networkd.
    Networkd,
    /// A rate and a burst in everyday units, or the terms of RFC 2697 and RFC 2698.
    #[default]
    Plain,
}

impl Dialect {
    /// Every dialect.
    pub const ALL: &[Self] = &[Self::Tc, Self::Cisco, Self::Networkd, Self::Plain];

    /// Its name in flags, links and JSON.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Tc => "tc",
            Self::Cisco => "cisco",
            Self::Networkd => "networkd",
            Self::Plain => "plain",
        }
    }

    /// Its name in a sentence.
    pub const fn label(self) -> &'static str {
        match self {
            Self::Tc => "tc",
            Self::Cisco => "Cisco",
            Self::Networkd => "systemd-networkd",
            Self::Plain => "plain words",
        }
    }
}

impl FromStr for Dialect {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let found = Self::ALL.iter().find(|it| it.name().eq_ignore_ascii_case(name.trim()));
        Ok(*found.ok_or_else(|| ShaperCause::UnknownDialect(name.into()))?)
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
