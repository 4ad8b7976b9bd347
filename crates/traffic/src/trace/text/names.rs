//! What a column's name says about it.

use crate::quantity::{Decimal, Ratio, SizeUnit, TimeUnit};

const SIZE: &str = "size sizes length lengths len caplen bytes byte octets bits tokens \
    framesize packetsize pktsize pktlen größe grösse länge taille longueur tamaño longitud";
const NOT_SIZE: &str =
    "window win cumulative cum rate per s sec offset pos flight header hdr queue";
const TIME: &str = "time times timestamp timestamps datetime date epoch ts t zeit temps tiempo";
const NOT_TIME: &str = "delta duration gap interval interarrival iat diff rtt ttl live previous";
const GAP: &str = "delta deltas gap gaps interval interarrival iat diff previous prev inter dt \
    deltat timedelta timediff ipg ipd ipt Δt";
/// Words that may stand beside those, where any other would name a gap in something else.
const OF_PACKETS: &str = "arrival departure packet pkt frame";
const PREFIXES: &str = "k m g t ki mi gi ti kilo mega giga tera kibi mebi gibi tebi";
const COUNTED_UNITS: &str = "packets pkts words cells blocks sectors pages flits segments \
    thousands millions";
const LONG_TIMES: &str = "min mins minute minutes h hr hrs hour hours day days";
const TOTALS: [&str; 6] = ["total", "totals", "sum", "grand total", "summe", "gesamt"];
const STATISTICS: &str = "total totals subtotal sum average avg mean median max min count \
    summe gesamt mittelwert somme moyenne suma promedio";
const PROSE: &str = "of the for from by with and is are";

/// The lower-case words of `frame.len`, `Size (Bytes)` or `pktSize`.
fn words(name: &str) -> Vec<String> {
    let (mut words, mut previous) = (Vec::<String>::new(), ' ');
    let is_letter =
        |letter: char| letter.is_ascii_alphabetic() || ('ª'..'\u{2000}').contains(&letter);
    for letter in name.chars().take(200) {
        // After a single small letter, as in kB, a capital starts no new word.
        let is_hump = previous.is_ascii_lowercase()
            && letter.is_ascii_uppercase()
            && words.last().is_some_and(|word| word.len() > 2);
        if is_letter(letter) && (is_hump || !is_letter(previous)) {
            words.push(String::new());
        }
        if let Some(word) = words.last_mut().filter(|_| is_letter(letter)) {
            word.push(letter.to_ascii_lowercase());
        }
        previous = letter;
    }
    words
}

fn mentions(name: &str, list: &str) -> bool {
    words(name).iter().any(|word| is_in(word, list))
}

fn is_in(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

pub(crate) fn is_size(name: &str) -> bool {
    mentions(name, SIZE) && !mentions(name, NOT_SIZE)
}

pub(crate) fn is_time(name: &str) -> bool {
    let has_ticks = mentions(name, "tick ticks") && tick(name).is_some();
    (mentions(name, TIME) || TimeUnit::named(name).is_some() || has_ticks)
        && !is_length_of_time(name)
        && !is_size(name)
}

/// Whether the column says how long something took, and not when.
pub(crate) fn is_length_of_time(name: &str) -> bool {
    mentions(name, NOT_TIME)
}

/// Whether the column holds the times between packets.
pub(crate) fn is_gap(name: &str) -> bool {
    let is_known = |word: &String| {
        is_in(word, GAP) || is_in(word, OF_PACKETS) || TimeUnit::named(word).is_some()
    };
    (mentions(name, GAP) || mentions(name, "since") && mentions(name, "last"))
        && (mentions(name, TIME) || mentions(name, "since") || words(name).iter().all(is_known))
        && !mentions(name, "start end first")
        && !is_size(name)
}

/// Whether these are gaps of Wireshark's that count from something other than the row above.
pub(crate) fn is_partial_gap(name: &str, skips_frames: bool) -> bool {
    let from_captured = name == "frame.time_delta" || mentions(name, "captured");
    mentions(name, "tcp udp stream") || skips_frames && from_captured
}

/// Whether the column says when a frame is shown.
pub(crate) fn is_pts(name: &str) -> bool {
    mentions(name, "pts presentation")
}

/// Whether the column says when a frame is decoded.
pub(crate) fn is_dts(name: &str) -> bool {
    mentions(name, "dts decode decoding")
}

pub(crate) fn is_frame_number(name: &str) -> bool {
    matches!(name, "frame.number" | "No.")
}

/// Whether the column holds addresses at the end that `words` name.
pub(crate) fn is_address(name: &str, words: &str) -> bool {
    mentions(name, words) && !mentions(name, "port")
}

pub(crate) fn size_unit(name: &str) -> Option<SizeUnit> {
    if mentions(name, "bits bit") {
        Some(SizeUnit::Bits)
    } else {
        mentions(name, "bytes byte octets").then_some(SizeUnit::Bytes)
    }
}

/// The unit, if sizes are said to be in gigabytes, packets or the like.
pub(crate) fn larger_unit(name: &str) -> Option<String> {
    let bracketed = name.split(['(', ')', '[', ']']).nth(1).unwrap_or("").trim();
    let inside = bracketed.to_ascii_lowercase();
    if is_in(inside.trim_start_matches("in "), COUNTED_UNITS)
        || bracketed != "t" && is_in(inside.trim_end_matches('o'), PREFIXES)
        || is_multiple(&inside)
    {
        return Some(bracketed.to_owned());
    }
    // Before another word, as in `tb_size`, that one is a radio's transport block.
    let words = words(name);
    let is_unit =
        |word: &&String| is_multiple(word) && (*word != "tb" || words.last() == Some(word));
    let word = words.iter().find(is_unit)?;
    // As the file spells it.
    let start = name.to_ascii_lowercase().rfind(word.as_str())?;
    let length = name[start..].find(|letter: char| !letter.is_ascii_alphabetic());
    Some(name[start..][..length.unwrap_or(name.len() - start)].to_owned())
}

/// Whether `word` is kb, gibibytes or the like.
fn is_multiple(word: &str) -> bool {
    let ends = ["b", "bit", "bits", "byte", "bytes", "octets"];
    // A prefix alone is a unit only where it is no other word, as "t" is for the time.
    let is_prefix = |prefix: &str| is_in(prefix, PREFIXES);
    (word == "k" || word.len() == 4 && is_prefix(word))
        || ends.iter().filter_map(|end| word.strip_suffix(end)).any(is_prefix)
}

/// Whether `cell` is a unit of size and nothing else, as in a column beside the sizes.
pub(crate) fn is_size_unit(cell: &str) -> bool {
    let word = cell.to_ascii_lowercase();
    word.len() > 1 && is_multiple(&word) || is_in(&word, "bit bits byte bytes octets")
}

/// Each number in a name, with the letters after it and whether it follows a letter at once.
fn numbers(name: &str) -> Vec<(Ratio, String, bool)> {
    let name: String = name.chars().take(200).collect();
    let name = name.to_ascii_lowercase().replace("10^", "1e");
    let (mut numbers, mut rest) = (Vec::new(), name.as_str());
    while let Some(start) = rest.find(|letter: char| letter.is_ascii_digit()) {
        let is_glued =
            rest[..start].ends_with(|last: char| last.is_ascii_alphabetic() && last != 'x');
        let in_number = |letter: char| letter.is_ascii_digit() || ".,/e-".contains(letter);
        let run = rest[start..].split(|letter| !in_number(letter)).next().unwrap_or("");
        let text = run.trim_end_matches(|letter: char| !letter.is_ascii_digit());
        rest = &rest[start + text.len()..];
        let after = rest.trim_start_matches([' ', '_', '-']);
        let mut unit =
            after.split(|letter: char| !letter.is_ascii_alphabetic() && !"µμ".contains(letter));
        let is_loose = is_glued || rest.starts_with('_');
        numbers.extend(ratio(text).map(|it| (it, unit.next().unwrap_or("").to_owned(), is_loose)));
    }
    numbers
}

fn ratio(text: &str) -> Option<Ratio> {
    let (over, under) = text.split_once('/').unwrap_or((text, "1"));
    let [over, under] = [over, under].map(|part| Decimal::parse_any(part)?.fraction());
    let ((a, b), (c, d)) = (over?, under?);
    Ratio::new(a.checked_mul(d)?, b.checked_mul(c)?).filter(|ratio| !ratio.is_zero())
}

fn is_power_of_ten(number: Ratio) -> bool {
    let (over, under) = number.parts();
    let larger = over.max(under);
    over.min(under) == 1 && larger > 1 && 10_u128.pow(larger.ilog10()) == larger
}

/// Whether the name has a number such as the 1000 in `size (x1000)`.
pub(crate) fn has_factor(name: &str) -> bool {
    numbers(name).iter().any(|(number, unit, is_loose)| {
        !is_loose && is_power_of_ten(*number) && TimeUnit::named(unit).is_none()
    })
}

/// The seconds in one step of `time_100ns`, `pts (90 kHz)` or `time (ps)`.
pub(crate) fn tick(name: &str) -> Option<Ratio> {
    let seconds_in = |unit: &str| match unit {
        "ps" | "picoseconds" => Ratio::new(1, 1_000_000_000_000),
        "cs" | "centiseconds" => Ratio::new(1, 100),
        _ => Ratio::new(10_u128.pow(TimeUnit::named(unit)?.exponent()), 1_000_000_000),
    };
    let stated = numbers(name).into_iter().find_map(|(number, unit, is_loose)| {
        let (over, under) = number.parts();
        let hertz = ["hz", "khz", "mhz", "ghz"].iter().position(|&known| known == unit);
        match hertz {
            Some(power) => Ratio::new(under, over * 1000_u128.pow(power as u32)),
            // The 2 of `time2_ms` only tells it from another column.
            None if is_loose && !is_power_of_ten(number) || over == 1970 => None,
            None => number.times(seconds_in(&unit)?),
        }
    });
    let is_unusual = |word: &&String| TimeUnit::named(word).is_none();
    stated.or_else(|| words(name).iter().filter(is_unusual).find_map(|word| seconds_in(word)))
}

/// Whether times are said to be in minutes or longer units.
pub(crate) fn is_long_time(name: &str) -> bool {
    mentions(name, LONG_TIMES)
}

pub(crate) fn is_date(name: &str) -> bool {
    mentions(name, "date datum day")
}

pub(crate) fn is_total(label: &str) -> bool {
    TOTALS.iter().any(|total| total.eq_ignore_ascii_case(label.trim_end_matches(':')))
}

pub(crate) fn is_statistic(label: &str) -> bool {
    mentions(label, STATISTICS)
}

/// Whether this is a field of tshark's, such as `ip.len`.
pub(crate) fn is_field(name: &str) -> bool {
    name.contains('.')
        && name.bytes().all(|byte| byte.is_ascii_lowercase() || b"._6".contains(&byte))
}

pub(crate) fn time_unit(name: &str) -> Option<TimeUnit> {
    words(name).iter().find_map(|word| TimeUnit::named(word))
}

/// Whether `cell` is only a unit, as in a second header row.
pub(crate) fn is_unit(cell: &str) -> bool {
    match &words(cell)[..] {
        [] => true,
        [word] => time_unit(word).is_some() || size_unit(word).is_some() || is_multiple(word),
        _ => false,
    }
}

pub(crate) fn is_prose(text: &str) -> bool {
    mentions(text, PROSE)
}
