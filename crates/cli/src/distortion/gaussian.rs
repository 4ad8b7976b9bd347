//! The best lengths for Gaussian frames.

use std::io;

use gtbr_core::limits::LINK_BYTES;
use gtbr_engine::distortion::{
    ALLOW, Hidden, Hide, Loss, PICTURE, SAMPLES, ShareTokens, Shared, VARIANCES, variances,
};
use gtbr_engine::scenario::fill_in_example;
use gtbr_engine::{Failure, FromLink};
use gtbr_input::{Field, Link};
use serde_json::{Value, json};

use super::{list, reshaped_json};
use crate::flags::{Scenario, help, set_keys};
use crate::input::read_within;
use crate::output::Output;
use crate::run::answer;
use crate::traffic::report::Labelled;
use crate::{Outcome, inputs};

#[derive(clap::Args)]
#[command(next_help_heading = "Gaussian frames")]
#[group(conflicts_with = "Video")]
pub(super) struct Frames {
    /// The variance of each frame, such as 20,800,4.5x2. With - it is read from standard input
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    variances: Option<String>,
    #[arg(long, value_name = "NUMBER", allow_hyphen_values = true)]
    #[arg(help = help("The samples in each frame", SAMPLES.default))]
    samples: Option<String>,
    /// Also find the most bits that the lengths can hide, with this mean distortion on average
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    allow: Option<String>,
}

impl Frames {
    pub(super) fn has_variances(&self) -> bool {
        self.variances.is_some()
    }

    pub(super) fn run(self, link: Link, scenario: &Scenario, output: Output) -> Outcome {
        let link = self.link(link, scenario)?;
        let task = ShareTokens::from_link(&link)?;
        let frames = task.0.clone();
        if self.has_variances() && frames.warning().is_some() {
            let (listed, slots) = (variances(&link)?.len(), frames.regulator.slots());
            return Err(format!(
                "Each frame needs a slot of its own, but --variances lists {listed} and the \
                 regulator has N = {slots}."
            )
            .into());
        }
        let is_hiding = [ALLOW.key, PICTURE.key].iter().any(|key| link.get(key).is_some());
        let hidden = is_hiding.then(|| answer(Hide::from_link(&link)?)).transpose()?;
        let shared = answer(task)?;

        let json = || {
            let mut fields = to_json(&shared, hidden.as_ref());
            fields["inputs"] = inputs::regulator(&frames.regulator);
            fields["inputs"]["variances"] = json!(frames.variances);
            fields["inputs"]["samples"] = json!(frames.samples);
            fields
        };
        let warnings =
            [link.warnings(), Vec::from_iter(frames.warning()), shared.warnings.clone()].concat();
        output.print(&warnings, json, || describe(&shared, hidden.as_ref()))
    }

    fn link(&self, mut link: Link, scenario: &Scenario) -> Result<Link, Failure> {
        if link != Link::default() {
            fill_in_example(&mut link);
        } else if !self.has_variances() {
            return Err(
                "Give Gaussian frames, such as --variances 20,800,40,10, or the files of a \
                video in several encodings."
                    .into(),
            );
        }
        let flags = [
            (VARIANCES.key, &self.variances),
            (SAMPLES.key, &self.samples),
            (ALLOW.key, &self.allow),
        ];
        set_keys(&mut link, flags);
        if self.variances.as_deref() == Some("-") {
            link.set(
                VARIANCES.key,
                String::from_utf8_lossy(&read_within(io::stdin(), &LINK_BYTES)?),
            );
        }
        if !scenario.over(link.clone()).has_scenario() {
            return Err("Give a regulator too, such as --rate 3 --depth 6.".into());
        }
        if self.has_variances() {
            link.set(Field::Slots.key(), variances(&link)?.len().to_string());
        }
        Ok(scenario.over(link))
    }
}

fn to_json(shared: &Shared, hidden: Option<&Hidden>) -> Value {
    let mut fields = json!({
        "lengths": shared.lengths,
        "mean": shared.mean.value,
        "mean_db": shared.mean.decibels,
        "worst": shared.worst.value,
        "worst_db": shared.worst.decibels,
        "floor": shared.floor.value,
        "floor_db": shared.floor.decibels,
        "without_bucket": shared.without_bucket.value,
        "without_bucket_db": shared.without_bucket.decibels,
        "water_levels_db": shared.water_levels,
        "bound": shared.mean.value,
        "proven": true,
    });
    if let Some(best) = &shared.best_regulator {
        fields["best_regulator"] = reshaped_json(best, |loss| loss.value);
        fields["best_regulator"]["mean_db"] = json!(best.mean.decibels);
    }
    if let Some(hidden) = hidden {
        fields["hidden_bits"] = json!(hidden.bits);
        fields["hiding_mean"] = json!(hidden.mean.value);
    }
    fields
}

fn describe(shared: &Shared, hidden: Option<&Hidden>) -> String {
    let mut text = Labelled::default();
    text.line("lengths", &list(&shared.lengths));
    text.line("mean", &format!("{}, proven optimal", shown(shared.mean)));
    text.line("worst frame", &shown(shared.worst));
    text.line("no bucket", &shown(shared.without_bucket));
    text.line("floor", &format!("{}, which no code can beat", shown(shared.floor)));
    if let Some(Hidden { bits, mean, .. }) = hidden {
        text.line("hidden", &format!("{bits:.6} bits, at a mean of {}", shown(*mean)));
    }
    if let Some(best) = &shared.best_regulator {
        let verdict = match best.mean.decibels - best.bound.decibels {
            _ if best.proven => "proven optimal".to_owned(),
            gap => format!("not proven: within {gap:.2e} dB"),
        };
        text.gap();
        text.line(
            "best r, B",
            &format!("r = {}  B = {}", list(&best.increments), list(&best.depths)),
        );
        text.line("its lengths", &list(&best.lengths));
        text.line("its mean", &format!("{}, {verdict}", shown(best.mean)));
    }
    text.0
}

fn shown(Loss { value, decibels }: Loss) -> String {
    match value {
        ..f64::MIN_POSITIVE => format!("{decibels:.2} dB"),
        1e-2..1e9 => format!("{value:.6} ({decibels:.2} dB)"),
        _ => format!("{value:.6e} ({decibels:.2} dB)"),
    }
}
