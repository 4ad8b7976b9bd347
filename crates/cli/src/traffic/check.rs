use std::path::PathBuf;
use std::process::ExitCode;

use clap::ArgGroup;
use gtbr_engine::Failure;
use gtbr_engine::FromLink;
use gtbr_engine::traffic::{
    Against, BIN, Check, ChooseShaper, FIT, FIT_TOKEN_BYTES, FitTrace, PAD, PADDED, PERIOD,
    ReadTrace, SIZES, TraceLink,
};
use gtbr_input::Link;
use serde_json::json;

use super::findings::Findings;
use super::flags::{RowFlags, ShaperFlags, TimeFlags, with_advice};
use super::packets::{self, PacketFlags};
use super::{fit, inputs};
use crate::Outcome;
use crate::flags::{Scenario, help, set_keys};
use crate::input::TraceFile;
use crate::output::Output;
use crate::run::FileTasks;

const HELP: &str = "\
A trace conforms if the bucket always has the tokens for its packets. If not, the command exits 1.

With --shaper, each packet goes at its own time through the device as it is configured, with its
queue. The trace conforms if nothing is dropped or delayed. With --max-delay, the command exits 0
if nothing is dropped and no packet waits longer than that.

Otherwise time is cut into slots, and a token pays for one byte (or bit) of the trace. With --slot,
the rate may have a unit, as in --rate 2Mbit/s. The bucket starts empty, as in the other commands;
--initial full starts it as real shapers do. With --slots or lists, the bucket starts afresh every
N slots. With --token-bits, a token pays for that many bits instead.

Examples:
  gtbr check capture.pcap --where source=192.0.2.1 --shaper 'tbf rate 1mbit burst 5kb'
  gtbr check frames.txt --fps 30 --mtu 1500 --shaper '6 Mbit/s, 16 kB' --max-delay 200ms
  gtbr check capture.csv --slot 1ms --rate 2Mbit/s --depth 15kB --initial full";

/// What a shaper does to a trace or a capture, and what rate and burst the trace needs
#[derive(clap::Args)]
#[command(after_help = HELP)]
#[command(group = ArgGroup::new("timed").args(["shaper", "slot", "link"]).multiple(true))]
pub(crate) struct Args {
    /// A table of sizes, a pcap or a pcapng file, gzipped or not; - is standard input
    file: PathBuf,
    /// The shaper to check against, written as for `gtbr leak`
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["slots", "rate", "depth", "token_bits", "initial"])]
    shaper: Option<String>,
    #[command(flatten)]
    shaper_flags: ShaperFlags,
    #[command(flatten)]
    packet_flags: PacketFlags,
    /// Pad each packet before the shaper, by a rule of `gtbr leak` such as padme or 576,1514
    #[arg(long, value_name = "RULE", allow_hyphen_values = true)]
    pad: Option<String>,
    #[arg(long, value_name = "LEAST-MOST", allow_hyphen_values = true, requires = "pad")]
    #[arg(help = help("The sizes that padding keeps within, in bytes", SIZES.default))]
    sizes: Option<String>,
    /// Group the rows by their time into slots this long, such as 1ms [default: a row is a slot]
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true)]
    slot: Option<String>,
    /// Also fit a regulator to the trace, with a new rate after this many slots
    #[arg(long, value_name = "SLOTS", allow_hyphen_values = true)]
    fit: Option<String>,
    /// The bytes that one token of the fitted regulators stands for [default: 1, or more if the
    /// exact answer would be slow]
    #[arg(long, value_name = "BYTES", allow_hyphen_values = true)]
    token_bytes: Option<String>,
    #[command(flatten)]
    rows: RowFlags,
    #[command(flatten)]
    times: TimeFlags,
    #[command(flatten)]
    scenario: Scenario,
}

impl Args {
    pub(crate) fn run(self, output: Output) -> Outcome {
        let TraceLink { link, mut warnings } = self.link()?;
        let file = TraceFile(self.file);
        warnings.extend(file.mismatch(&link));
        let mut inputs = inputs::check(&link);
        inputs.extend(inputs::trace(&link, &file));
        let mut tasks = FileTasks::new(file);
        let preview = tasks.answer::<ReadTrace>(&link)?;
        let findings = match Check::from_link(&link)? {
            Check::Packets(task) => tasks.run(task).and_then(|checked| {
                let chosen =
                    ChooseShaper::is_asked(&link).then(|| tasks.answer::<ChooseShaper>(&link));
                Ok(packets::findings(checked, chosen.transpose()?))
            }),
            Check::Slots(task) => tasks.run(task).map(Findings::of_slots),
        };
        let mut findings = findings.map_err(with_advice)?;
        findings.warnings.extend(warnings);
        let fit =
            FitTrace::is_asked(&link).then(|| tasks.answer::<FitTrace>(&link).map_err(with_advice));
        let fit = fit.transpose()?.map(|(_, fit)| fit);

        let json = || {
            let mut fields = findings.fields.clone();
            fields["inputs"] = inputs.into();
            fields["skipped"] = json!(preview.skipped);
            fit.iter().for_each(|fit| fields["fit"] = fit::to_json(fit));
            fields
        };
        let text = || findings.describe(fit.as_ref().map(fit::describe), &preview);
        output.print_report(&findings.warnings, json, text)?;
        Ok(ExitCode::from(u8::from(findings.passes == Some(false))))
    }

    fn link(&self) -> Result<TraceLink, Failure> {
        let stated = match &self.shaper {
            Some(_) => Some(Against::Shaper),
            None => {
                self.scenario.over(Link::default()).has_scenario().then_some(Against::Regulator)
            }
        };
        let TraceLink { link, warnings } = TraceLink::new(&self.scenario.given.parse()?, stated)?;
        let mut link = self.scenario.over(link);
        self.shaper_flags.set(&mut link, self.shaper.as_deref())?;
        self.rows.set(&mut link);
        self.times.set(&mut link);
        self.packet_flags.set(&mut link)?;
        let on_with = |flag: &Option<String>| flag.as_ref().map(|_| "1".to_owned());
        let flags = [
            (PAD.key, &self.pad),
            (PADDED.key, &on_with(&self.pad)),
            (SIZES.key, &self.sizes),
            (BIN.key, &self.slot),
            (FIT.key, &on_with(&self.fit)),
            (PERIOD.key, &self.fit),
            (FIT_TOKEN_BYTES.key, &self.token_bytes),
        ];
        set_keys(&mut link, flags);
        Ok(TraceLink { link, warnings })
    }
}
