//! A shaper's settings, and how each was read.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::configure;
use super::dialects::Dialect;
use super::draft::Draft;
use super::reading::Reading;
use super::sheet::Sheet;
use crate::device::{Bucket, Device, Mechanism};
use crate::error::Result;

/// A token bucket shaper or policer, such as Linux's tbf or the meter of RFC 2697.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Shaper {
    /// The rate of the bucket that bounds what can pass.
    pub rate_bytes_per_second: u64,
    /// The most that this bucket holds.
    pub burst_bytes: u64,
    /// Every value that was found, in the order written, and then any default that was needed.
    pub readings: Vec<Reading>,
    /// Sentences on which bucket is modelled, and what is not.
    pub notes: Vec<String>,
    /// Sentences on what is probably a mistake, or was a guess that could change the answer.
    pub warnings: Vec<String>,
    /// The dialect in which the values were read.
    #[serde(default)]
    pub dialect: Dialect,
    #[serde(default)]
    configured: Option<Box<Configured>>,
}

/// The whole device, and how the text was read for it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
struct Configured {
    device: Device,
    /// The shaper's public rate and burst, as they were read.
    bound: Bucket,
    readings: Vec<Reading>,
    notes: Vec<String>,
    warnings: Vec<String>,
}

impl Shaper {
    /// `others` are the drafts in the same text, which may be its parents.
    pub(super) fn of_draft(draft: &Draft, others: &[Draft]) -> Result<Self> {
        let sheet = draft.read()?;
        let bound = Bucket { rate: sheet.rate_bytes, burst: sheet.burst_bytes };
        let after_guess =
            |warnings: Vec<String>| sheet.guess.iter().cloned().chain(warnings).collect();

        let mut whole = Sheet::new(&draft.settings, sheet.notation);
        let device = configure::device(draft, &mut whole, others).unwrap_or_else(|error| {
            whole
                .warnings
                .push(format!("{error} Only one bucket is modelled, with an endless queue."));
            Device::new(Mechanism::Ideal(bound))
        });
        draft.add_remarks(&mut whole);
        let configured = Configured {
            device,
            bound,
            readings: whole.readings(),
            notes: whole.notes,
            warnings: after_guess(whole.warnings),
        };
        Ok(Self {
            rate_bytes_per_second: bound.rate,
            burst_bytes: bound.burst,
            dialect: Dialect::of(sheet.notation),
            readings: sheet.readings(),
            warnings: after_guess(sheet.warnings),
            notes: sheet.notes,
            configured: Some(Box::new(configured)),
        })
    }

    /// Adds a warning that holds for the one bucket and for the whole device.
    pub(super) fn warn(&mut self, warning: String) {
        self.configured.iter_mut().for_each(|whole| whole.warnings.push(warning.clone()));
        self.warnings.push(warning);
    }

    /// The same shaper, whose readings, notes and warnings speak of the whole device, as
    /// [`Timeline::check`](crate::Timeline::check) runs it, and not of one bucket.
    #[must_use]
    pub fn into_configured(self) -> Self {
        let Some(configured) = self.configured.clone() else { return self };
        let Configured { readings, notes, warnings, .. } = *configured;
        Self { readings, notes, warnings, ..self }
    }

    /// The device in the text, unless a program has since changed the rate or the burst.
    pub(crate) fn device(&self) -> Cow<'_, Device> {
        let bound = Bucket { rate: self.rate_bytes_per_second, burst: self.burst_bytes };
        match &self.configured {
            Some(configured) if configured.bound == bound => Cow::Borrowed(&configured.device),
            _ => Cow::Owned(Device::new(Mechanism::Ideal(bound))),
        }
    }
}
