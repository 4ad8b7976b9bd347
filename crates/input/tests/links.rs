//! Links and the regulators in them.

use std::error::Error;

use gtbr_core::Regulator;
use gtbr_input::{Link, LinkError};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn regulator(address: &str) -> Result<Regulator, Box<dyn Error>> {
    Ok(address.parse::<Link>()?.regulator()?)
}

#[test]
fn one_regulator_has_many_links() {
    for address in [
        "#v=1&n=4&r=3&b=6",
        "https://example.org/a?x=1#b=6&r=3&n=4&v=1&unknown=key&flag",
        "r=3x4&b=6",
        "#v=1&r=3&b=6,6,6&w=1&u0=0",
        "#v=1&r=(3+3%203%2C3)&b=6x3&",
    ] {
        assert_eq!(regulator(address).unwrap(), Regulator::standard(4, 3, 6).unwrap(), "{address}");
    }
    assert_eq!(regulator("#v=1&r=3").unwrap(), Regulator::standard(1, 3, 0).unwrap());
}

#[test]
fn links_stay_readable() {
    for address in ["#v=1&n=4&r=3&b=6", "#v=1&r=6,3,3,0&b=6x3", "#v=1&n=2&r=1&b=1&w=8&u0=5"] {
        assert_eq!(Link::to(&regulator(address).unwrap()).to_string(), address);
    }
}

#[test]
fn commas_make_a_list_wherever_a_list_fits_and_a_number_elsewhere() {
    for (address, increments, depths, warning) in [
        ("r=1,200&b=0", vec![1, 200], vec![0], Some("a list of 2 values")),
        ("n=3&r=1,200&b=5", vec![1200; 3], vec![5; 2], Some("the one number 1200")),
        ("n=3&r=7&b=1,200", vec![7; 3], vec![1, 200], Some("a list of 2 values")),
        ("n=2&r=12,500&b=53,036", vec![12, 500], vec![53_036], Some("write 12500")),
        ("n=1,000&r=1,000,000&b=0", vec![1_000_000; 1000], vec![0; 999], None),
        ("r=1,+200&b=0", vec![1, 200], vec![0], None),
    ] {
        assert_eq!(regulator(address).unwrap(), Regulator::new(increments, depths).unwrap());
        let warnings = address.parse::<Link>().unwrap().warnings();
        assert_eq!(warnings.len(), warning.iter().len(), "{address}");
        assert!(warnings.concat().contains(warning.unwrap_or_default()), "{warnings:?}");
    }
}

#[test]
fn a_bad_link_says_what_is_wrong() {
    for (address, cause) in [
        ("#hello", "“hello” is not a scenario"),
        ("#v=2&n=4&r=3&b=6", "version 2"),
        ("#v=one&n=4&r=3&b=6", "Use v=1"),
        ("#v=1&n=4&n=5&r=3&b=6", "“n” twice"),
        ("#v=1&r=3&title=%E2%9C", "damaged % escape"),
        ("#v=1&n=4&r=3", "Bucket depth B: It is empty"),
        ("#v=1&n=4&b=3", "Token rate r: It is empty"),
        ("#v=1&r=3&b=6", "Slots N: Give it"),
        ("#v=1&n=0&r=3&b=6", "at least 1 slot"),
        ("#v=1&n=3&r=1,2&b=6", "has 2 values, but N = 3 needs 3"),
        ("#v=1&r=1,2&b=6,6", "has 2 values, but N = 2 needs 1"),
        ("#v=1&n=4294967297&r=1&b=1", "Too many slots"),
        ("#v=1&r=1&w=4294967297", "Too many bits per token"),
        ("#v=1&r=1&u0=18446744073709551615", "u₀: Too many tokens"),
    ] {
        let message = regulator(address).unwrap_err().to_string();
        assert!(message.contains(cause), "{address}: {message}");
    }
}

fn long_link() -> (Link, String) {
    let mut link: Link = "#v=1&n=4&r=3&b=6&z=mine".parse().unwrap();
    link.set("text", (1..200).map(|number| format!("Zeile {number} · ")).collect::<String>());
    let packed = link.packed(|key, _| key == "text");
    (link, packed)
}

#[test]
fn a_packed_link_is_refused_wherever_it_is_cut_or_its_packed_part_is_changed() {
    let (link, packed) = long_link();
    assert_eq!(packed.parse().as_ref(), Ok(&link));
    for end in "#v".len()..packed.len() {
        assert!(packed[..end].parse::<Link>().is_err(), "{}", &packed[..end]);
    }
    for place in packed.find("z=").unwrap() + 2..packed.len() {
        let other = if &packed[place..=place] == "A" { "B" } else { "A" };
        let changed = [&packed[..place], other, &packed[place + 1..]].concat();
        // The last bits of a deflated stream are padding.
        assert!(changed.parse::<Link>().ok().is_none_or(|read| read == link), "{place}");
    }
}

#[test]
fn a_packed_link_outlasts_a_mail_and_takes_keys_by_hand() {
    let (link, packed) = long_link();
    let (start, end) = packed.split_at(70);
    for mailed in
        [format!("{start}\r\n> {end}"), format!("{start}%20{end})."), packed.to_lowercase()]
    {
        assert_eq!(mailed.parse().as_ref(), Ok(&link));
    }
    let edited: Link = format!("{packed}&text=short").parse().unwrap();
    assert_eq!(edited.get("text"), Some("short"));
}

#[test]
fn unpacking_stops_at_the_limit_of_a_link() {
    let packed = |bytes: usize| {
        let mut link = Link::default();
        link.set("t", "x".repeat(bytes - "t".len() - 2));
        link.packed(|_, _| true).parse::<Link>().map(drop)
    };
    assert_eq!(packed(1_500_000), Ok(()));
    assert_eq!(packed(1_500_001), Err(LinkError::UnpacksTooLarge));
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(2006),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_regulator_and_title_travel_whole(
        slots in prop::collection::vec((0..3_u64, 0..3_u64), 1..8),
        title in ".*",
    ) {
        let (increments, mut depths): (Vec<_>, Vec<_>) = slots.into_iter().unzip();
        depths.pop();
        let regulator = Regulator::new(increments, depths).unwrap();
        let mut link = Link::to(&regulator);
        link.set("title", &title);

        let copy: Link = link.to_string().parse().unwrap();
        prop_assert_eq!(copy.get("title"), Some(title.as_str()));
        prop_assert_eq!(copy.regulator(), Ok(regulator));
        prop_assert_eq!(link.packed(|_, _| true).parse(), Ok(link));
    }
}
