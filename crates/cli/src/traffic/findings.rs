//! What `gtbr check` has to print, with slots or without.

use gtbr_engine::traffic::Checked;
use gtbr_traffic::Preview;
use serde_json::{Value, json};

use super::report::Labelled;

pub(super) struct Findings {
    /// What the exit code tells, if there was anything to pass.
    pub(super) passes: Option<bool>,
    pub(super) verdict: String,
    pub(super) warnings: Vec<String>,
    pub(super) details: Labelled,
    pub(super) fields: Value,
}

impl Findings {
    pub(super) fn of_slots(checked: Checked) -> Self {
        let notes = checked.notes();
        let Checked { summary, conformance, conforms_if_full, warnings, .. } = checked;
        let mut fields = json!({
            "rows": summary.rows,
            "slots": summary.slots,
            "total": summary.total,
            "max": summary.max,
            "unit": summary.unit.name(),
            "rate": conformance.rate,
            "min_depth": conformance.min_depth,
            "notes": notes,
        });
        if let Some(conforms) = conformance.conforms {
            let violation = conformance.first_violation;
            fields["conforms"] = json!(conforms);
            fields["first_violation"] = json!(violation.map(|violation| violation.slot));
            fields["violation"] = json!(violation);
        }
        let mut verdict = format!("{}\n{}", summary.description, conformance.verdict);
        if conforms_if_full {
            verdict += " The bucket started empty: with --initial full, the trace conforms.";
        }
        let mut details = Labelled::default();
        details.lines("note", &notes);
        Self { passes: conformance.conforms, verdict, warnings, details, fields }
    }

    pub(super) fn describe(&self, fit: Option<String>, preview: &Preview) -> String {
        let mut text = Labelled(format!("{}\n", self.verdict));
        text.lines("warning", &self.warnings);
        text.0.extend(fit);
        text.gap();
        text.line("file", &preview.description);
        text.0 + &self.details.0
    }
}
