//! What each kind of device does with a packet.
//!
//! Times are whole nanoseconds from the first packet, and every bucket starts full.

mod fifo;
mod htb;
mod machine;
mod meter;
mod police;
mod tbf;
mod tokens;

use self::htb::Htb;
pub(super) use self::machine::{Arrival, Fate, Loss, Machine};
use self::meter::Meter;
use self::police::Police;
use self::tbf::Tbf;
pub(super) use self::tokens::{BIT, BYTE, Tokens, in_bytes};
use crate::device::{Device, Mechanism, Queue};

pub(super) fn start(device: &Device) -> Box<dyn Machine> {
    let Device { framing, counts_ip, .. } = *device;
    match device.mechanism {
        Mechanism::Ideal(bucket) => Box::new(Tbf::new(bucket, None, Queue::Endless, framing)),
        Mechanism::Tbf { bucket, peak, queue } => {
            Box::new(Tbf::new(bucket, peak, queue, framing).with_segmentation())
        }
        Mechanism::Shape { bucket, queue } => {
            Box::new(Tbf::new(bucket, None, queue, framing).with_credit())
        }
        Mechanism::Htb { ref classes, queue } => Box::new(Htb::new(classes, queue)),
        Mechanism::Police { bucket, peak_rate, mtu, excess } => {
            Box::new(Police::new(bucket, peak_rate, mtu, excess, framing, counts_ip))
        }
        Mechanism::Meter { committed, second, yellow, red } => {
            Box::new(Meter::new(committed, second, yellow, red, counts_ip))
        }
    }
}
