//! The ways of writing a shaper. Each is one file here, and one line in the table below.

pub(super) mod cisco;
mod cni;
mod networkd;
pub(super) mod plain;
mod tc;
mod vbv;

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::cause::ShaperCause;
use super::draft::Draft;
use super::notation::Notation;
use crate::error::{Error, Result};
use crate::phrase::alternatives;

/// Declares [`Dialect`], with the `NOTATION` and the `find` of each one's module.
macro_rules! dialects {
    ($($(#[$mark:meta])* $dialect:ident => $module:ident,)*) => {
        /// Whose way of writing a shaper a text follows.
        /// The same words mean different numbers in each.
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
        #[serde(rename_all = "lowercase")]
        #[non_exhaustive]
        pub enum Dialect {
            $($(#[$mark])* $dialect,)*
        }

        impl Dialect {
            /// Every dialect.
            pub const ALL: &[Self] = &[$(Self::$dialect),*];

            /// Its name in flags, links and JSON.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$dialect => const { $module::NOTATION.name },)* }
            }

            /// Its name in a sentence.
            pub const fn label(self) -> &'static str {
                match self { $(Self::$dialect => const { $module::NOTATION.label },)* }
            }

            /// How it reads values that have none of its own words around them.
            pub(super) fn notation(self) -> &'static Notation {
                match self { $(Self::$dialect => &$module::NOTATION,)* }
            }

            /// The shapers in `text` that its own words mark as such.
            pub(super) fn find(self, text: &str, is_stated: bool) -> Result<Vec<Draft>> {
                match self { $(Self::$dialect => $module::find(text, is_stated),)* }
            }
        }
    };
}

dialects! {
    /// Linux's `tbf`, `htb` and `police`, as commands or as `tc` prints them.
    Tc => tc,
    /// Cisco's `police`, `shape` and `priority`, and Arista's `police`.
    Cisco => cisco,
    /// The `.network` files of systemd-networkd.
    Networkd => networkd,
    /// A rate and a burst in everyday units, or the terms of RFC 2697 and RFC 2698.
    #[default]
    Plain => plain,
    /// A video encoder's buffer, as ffmpeg and x264 set it.
    Vbv => vbv,
    /// The bandwidth plugin of the Container Network Interface.
    Cni => cni,
}

impl Dialect {
    pub(super) fn of(notation: &Notation) -> Self {
        notation.name.parse().expect("every notation has the name of a dialect")
    }
}

impl FromStr for Dialect {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let found = Self::ALL.iter().find(|it| it.name().eq_ignore_ascii_case(name.trim()));
        found.copied().ok_or_else(|| {
            let known: Vec<_> = Self::ALL.iter().map(|dialect| dialect.name()).collect();
            ShaperCause::UnknownDialect { name: name.into(), known: alternatives(&known) }.into()
        })
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
