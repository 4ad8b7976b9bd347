//! Who can open an address of this page.

use leptos::prelude::location;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Reach {
    ThisComputer,
    ThisNetwork,
    Everyone,
}

impl Reach {
    pub(super) fn of_the_page() -> Self {
        Self::of(&location().hostname().unwrap_or_default())
    }

    /// `host` is as the browser writes it: in lower case, and an IP address in its shortest form.
    fn of(host: &str) -> Self {
        let host = host.trim_end_matches('.');
        if let Some(v6) = host.strip_prefix('[') {
            return match v6.split(':').next().map(|first| u16::from_str_radix(first, 16)) {
                _ if ["::1]", "::]"].contains(&v6) => Self::ThisComputer,
                Some(Ok(0xfc00..=0xfebf)) => Self::ThisNetwork,
                _ => Self::Everyone,
            };
        }
        let numbers: Result<Vec<u8>, _> = host.split('.').map(str::parse).collect();
        match (numbers.as_deref(), host.rsplit('.').next()) {
            (Ok([0 | 127, ..]), _) | (_, Some("" | "localhost")) => Self::ThisComputer,
            (Ok([10, ..] | [172, 16..=31, ..] | [192, 168, ..] | [169, 254, ..]), _)
            | (Ok([100, 64..=127, ..]), _)
            | (_, Some("local" | "lan" | "internal" | "arpa")) => Self::ThisNetwork,
            _ if !host.contains('.') => Self::ThisNetwork,
            _ => Self::Everyone,
        }
    }

    pub(super) fn warning(self) -> Option<&'static str> {
        match self {
            Self::ThisComputer => Some(
                "This address works only on this computer, so nobody else can open the link or \
                 the code. Use a published copy of the page, or run “scripts/serve --room” and \
                 open the network address that it prints.",
            ),
            Self::ThisNetwork => Some(
                "This address works only on this network. Phones must be on the same Wi-Fi, not \
                 on mobile data.",
            ),
            Self::Everyone => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Reach::{self, *};

    #[test]
    fn a_host_says_who_can_reach_it() {
        for (hosts, reach) in [
            ("localhost app.localhost localhost. 127.0.0.1 127.8.0.2 0.0.0.0 [::1]", ThisComputer),
            ("192.168.1.20 10.0.0.5 172.31.0.1 laptop laptop.local [fd12::1]", ThisNetwork),
            ("example.org 10.example.org localhost.example.org 172.32.0.1 [2001:db8::1]", Everyone),
        ] {
            hosts.split(' ').for_each(|host| assert_eq!(Reach::of(host), reach, "{host}"));
        }
    }
}
