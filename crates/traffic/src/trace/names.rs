//! What a column's name says about it.

use crate::{SizeUnit, TimeUnit};

const SIZE: &str = "size sizes length lengths len caplen bytes byte octets bits tokens \
    framesize packetsize pktsize pktlen größe grösse länge taille longueur tamaño longitud";
const NOT_SIZE: &str =
    "window win cumulative cum rate per s sec offset pos flight header hdr queue";
const TIME: &str = "time times timestamp timestamps datetime date epoch ts t zeit temps tiempo";
const NOT_TIME: &str = "delta duration gap interval interarrival iat diff rtt ttl live previous";
const MULTIPLES: &str = "k kb kib kbit kbits kbyte kbytes kilobytes kilobits \
    mb mib mbit mbits mbyte mbytes megabytes megabits";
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
    words(name).iter().any(|word| list.split(' ').any(|listed| listed == word))
}

pub(super) fn is_size(name: &str) -> bool {
    mentions(name, SIZE) && !mentions(name, NOT_SIZE)
}

pub(super) fn is_time(name: &str) -> bool {
    (mentions(name, TIME) || TimeUnit::named(name).is_some()) && !is_gap(name) && !is_size(name)
}

/// Whether the column holds times between packets, which cannot be binned as they are.
pub(super) fn is_gap(name: &str) -> bool {
    mentions(name, NOT_TIME)
}

pub(super) fn size_unit(name: &str) -> Option<SizeUnit> {
    if mentions(name, "bits bit") {
        Some(SizeUnit::Bits)
    } else {
        mentions(name, "bytes byte octets").then_some(SizeUnit::Bytes)
    }
}

/// Whether sizes are said to be in kilobytes or the like.
pub(super) fn is_multiple(name: &str) -> bool {
    mentions(name, MULTIPLES)
}

/// Whether times are said to be in minutes or longer units.
pub(super) fn is_long_time(name: &str) -> bool {
    mentions(name, LONG_TIMES)
}

pub(super) fn is_date(name: &str) -> bool {
    mentions(name, "date datum day")
}

pub(super) fn is_total(label: &str) -> bool {
    TOTALS.iter().any(|total| total.eq_ignore_ascii_case(label.trim_end_matches(':')))
}

pub(super) fn is_statistic(label: &str) -> bool {
    mentions(label, STATISTICS)
}

/// Whether this is a field of tshark's, such as `ip.len`.
pub(super) fn is_field(name: &str) -> bool {
    name.contains('.')
        && name.bytes().all(|byte| byte.is_ascii_lowercase() || b"._6".contains(&byte))
}

pub(super) fn time_unit(name: &str) -> Option<TimeUnit> {
    words(name).iter().find_map(|word| TimeUnit::named(word))
}

/// Whether `cell` is only a unit, as in a second header row.
pub(super) fn is_unit(cell: &str) -> bool {
    match &words(cell)[..] {
        [] => true,
        [word] => time_unit(word).is_some() || size_unit(word).is_some() || is_multiple(word),
        _ => false,
    }
}

pub(super) fn is_prose(text: &str) -> bool {
    mentions(text, PROSE)
}
