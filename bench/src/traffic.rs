//! Traces and shapers.

use std::fmt::Write;

use gtbr_traffic::{Choices, Shaper, Trace};

use crate::measure::{Table, megabytes};

const MILLION: u32 = 1_000_000;

fn sizes(rows: u32) -> String {
    let mut random = oorandom::Rand32::new(1);
    (0..rows).map(|_| format!("{}\n", random.rand_range(60..1515))).collect()
}

/// Wireshark's export, with times that repeat and are a little out of order.
fn wireshark(rows: u32) -> String {
    let mut random = oorandom::Rand32::new(2);
    let mut text =
        String::from(r#""No.","Time","Source","Destination","Protocol","Length","Info""#);
    for row in 0..rows {
        let (micros, size) = (row * 500 + random.rand_range(0..900), random.rand_range(60..1515));
        let time = format!("{}.{:06}", micros / MILLION, micros % MILLION);
        let info = "443 > 51000 [PSH, ACK] Seq=1 Ack=1";
        write!(
            text,
            "\n\"{row}\",\"{time}\",\"10.0.0.1\",\"10.0.0.2\",\"TCP\",\"{size}\",\"{info}\""
        )
        .unwrap();
    }
    text
}

pub(crate) fn measure(table: &mut Table) {
    let mut choices = Choices::default();
    (choices.rate, choices.depth) = ("1600".into(), "20000".into());
    let flow = |text: &str, choices: &Choices| Trace::read(text.as_bytes())?.flow(choices);
    let check =
        |text: &str, choices: &Choices| flow(text, choices).unwrap().check(choices).unwrap();

    let plain = sizes(MILLION);
    table.within("read and check a million sizes, one a line", 2.0, || check(&plain, &choices));

    choices.slot = "1ms".into();
    let (tenth, export) = (wireshark(MILLION / 10), wireshark(MILLION));
    let size = export.len() / 1_000_000;
    let work = format!("read, bin and check a million rows of Wireshark CSV ({size} MB)");
    table.within(&work, 2.0, || check(&export, &choices));

    let [small, large] = [&tenth, &export].map(|text| megabytes(|| check(text, &choices)));
    let measured = format!("{large:.0} MB, {:.1}×", large / small);
    let met = large < 11.0 * small;
    table.row("its peak memory, against a tenth of the rows", "linear: under 11×", &measured, met);

    let flow = flow(&export, &choices).unwrap();
    table.within("its depth curve and fit", 1.0, || {
        (flow.depth_curve(), flow.fit(&choices).unwrap())
    });

    let shaper = Shaper::parse("tbf rate 10Mbit burst 256Mb").unwrap();
    table.within("a 256 MB burst over 1,000 slots, in the suggested tokens", 1.0, || {
        let token_bytes = shaper.quick_token_bytes("1ms", 1000).unwrap();
        shaper.model("1ms", 1000, token_bytes).unwrap().capacity(&mut |_| {}).unwrap()
    });
}
