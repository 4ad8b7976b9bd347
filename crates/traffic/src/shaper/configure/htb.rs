//! An htb class, with its ancestors and its queue.

use gtbr_core::limits::Grouped;

use super::framing::framing;
use crate::device::{Bucket, Device, Framing, HtbClass, Mechanism, Queue};
use crate::error::Result;
use crate::phrase::excerpt;
use crate::shaper::bucket::{Place, htb_burst};
use crate::shaper::draft::Draft;
use crate::shaper::setting::Key;
use crate::shaper::sheet::Sheet;
use crate::shaper::site::{Attached, Site};

/// The kernel allows no deeper tree.
const LEVELS: usize = 8;
const USUAL_TXQUEUELEN: u64 = 1000;
const OTHER_QUEUE: &str = "This class has a queue of its own, and the text does not give it as a \
    pfifo or a bfifo with a limit. It was taken as the usual pfifo, so the real drops and waits \
    may differ. If it is one of the two, add its line, or the output of tc qdisc show.";

pub(super) fn device(
    sheet: &mut Sheet,
    site: &Site,
    place: Place,
    others: &[Draft],
) -> Result<Device> {
    let mut classes = vec![class(sheet, site)?];
    if place != Place::Root
        && let Err(reason) = add_ancestors(&mut classes, site, others)
    {
        sheet.warnings.push(format!(
            "{reason} The class was taken to be able to borrow all that it asks for, up to its \
             ceil, so the real waits may be longer."
        ));
        let endless = Bucket { rate: Bucket::FASTEST, burst: u32::MAX.into() };
        classes.push(HtbClass { assured: endless, ceiling: endless, framing: Framing::default() });
    }
    sheet.notes.push(
        "An htb class sends whenever its buckets are not in debt, so one packet may overdraw \
         them. All other classes were taken to be idle."
            .into(),
    );
    if others.iter().any(|other| other.site.parent.is_some_and(|it| site.is_named(it, &other.site)))
    {
        let warning = "Other shapers hang under this class, and packets pass through one of them \
                       first. Their limits are left out: to include them, pick the lowest class.";
        sheet.warnings.push(warning.into());
    }

    let usual = site.interface_queue.unwrap_or(USUAL_TXQUEUELEN);
    let queue = match site.queue {
        Attached::Fifo(queue) => queue,
        _ => Queue::Packets(usual),
    };
    if site.queue == Attached::Nothing {
        sheet.notes.push(format!(
            "No queue is attached to the class, so it holds the interface's txqueuelen, \
             taken as {} packets.",
            Grouped(usual)
        ));
    }
    let (framing, burst_name) = (classes[0].framing, "smaller of burst and cburst".into());
    let device = Device { framing, burst_name, ..Device::new(Mechanism::Htb { classes, queue }) };
    Ok(device.doubting((site.queue == Attached::Unknown).then_some(OTHER_QUEUE)))
}

fn class(sheet: &mut Sheet, site: &Site) -> Result<HtbClass> {
    let rate = sheet.take(Key::Rate)?;
    let ceil = if sheet.name(Key::Ceil).is_some() { sheet.take(Key::Ceil)? } else { rate };
    let assured = Bucket::of_bits((rate, htb_burst(sheet, Key::Burst, rate)?));
    let ceiling = Bucket::of_bits((ceil, htb_burst(sheet, Key::CeilBurst, ceil)?));
    Ok(HtbClass { assured, ceiling, framing: framing(sheet, site) })
}

/// Adds each parent up to the root, or says why the next is not known.
fn add_ancestors<'a>(
    classes: &mut Vec<HtbClass>,
    mut site: &'a Site,
    others: &'a [Draft],
) -> std::result::Result<(), String> {
    while classes.len() < LEVELS {
        let Some(handle) = site.parent else {
            return Err(
                "The text does not name this class's parent: add \"root\" if it has none.".into()
            );
        };
        let name = format!("{:x}:{:x}", handle.major, handle.minor);
        let mut parents = others.iter().filter(|other| other.site.is_named(handle, site));
        let parent = match (parents.next(), parents.next()) {
            (Some(parent), None) => parent,
            (None, _) => return Err(format!("The text leaves out the parent class {name}.")),
            _ => return Err(format!("The text has several classes {name}, which is a parent.")),
        };
        let read = class(&mut Sheet::new(&parent.settings, parent.notation), &parent.site);
        let title = excerpt(&parent.title);
        classes
            .push(read.map_err(|error| format!("The parent, {title}, cannot be read. {error}"))?);
        site = &parent.site;
        if site.parent.is_none_or(|above| above.minor == 0) {
            return Ok(());
        }
    }
    Err("The classes in the text never lead to a root.".into())
}
