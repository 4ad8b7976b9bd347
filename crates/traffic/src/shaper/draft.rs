//! A shaper as it was found in a text, before its values are read.

use super::bucket::Kind;
use super::cause::ShaperCause;
use super::notation::Notation;
use super::setting::{Key, Setting, is_variable};
use super::sheet::Sheet;
use super::site::Site;
use crate::error::Result;
use crate::phrase::{Count, Quoted, excerpt};

#[derive(Debug, Clone)]
pub(super) struct Draft {
    /// What tells it from others in the text: "htb class 1:10 on eth0".
    pub(super) title: String,
    pub(super) kind: Kind,
    pub(super) notation: &'static Notation,
    /// Another notation that the text might be in, where it does not say.
    pub(super) rival: Option<&'static Notation>,
    pub(super) settings: Vec<Setting>,
    pub(super) site: Site,
    /// The words that were not understood.
    pub(super) ignored: Vec<String>,
    pub(super) notes: Vec<String>,
    pub(super) warnings: Vec<String>,
}

impl Draft {
    pub(super) fn new(title: impl Into<String>, kind: Kind, notation: &'static Notation) -> Self {
        let (rival, settings, site, ignored, notes, warnings) = Default::default();
        Self {
            title: title.into(),
            kind,
            notation,
            rival,
            settings,
            site,
            ignored,
            notes,
            warnings,
        }
    }

    pub(super) fn setting(&self, key: Key) -> Option<&Setting> {
        self.settings.iter().find(|setting| setting.key == key)
    }

    /// Whether all values are single words, as `tc` needs them.
    pub(super) fn is_terse(&self) -> bool {
        self.settings
            .iter()
            .all(|setting| is_variable(&setting.value) || !setting.value.contains(' '))
    }

    /// The title with the rates as written.
    pub(super) fn label(&self) -> String {
        let rates = [Key::Rate, Key::Ceil].into_iter().filter_map(|key| self.setting(key));
        rates.fold(excerpt(&self.title), |label, Setting { name, value, .. }| {
            format!("{label}, {name} {}", excerpt(value))
        })
    }

    /// Reads the values in the likelier notation that fits, with a warning if both do and differ.
    pub(super) fn read(&self) -> Result<Sheet> {
        let rival = self.rival.and_then(|rival| self.read_as(rival).ok());
        match (self.read_as(self.notation), rival) {
            (Ok(mut sheet), Some(rival)) if figures(&sheet) != figures(&rival) => {
                let warning = format!(
                    "The dialect is a guess. The text was read as in {}, which gives {}. \
                     As in {}, it would give {}. Set the dialect to say which is meant.",
                    sheet.notation.label,
                    figures(&sheet),
                    rival.notation.label,
                    figures(&rival),
                );
                sheet.guess = Some(warning);
                Ok(sheet)
            }
            (Err(_), Some(rival)) => Ok(rival),
            (result, _) => result,
        }
    }

    fn read_as(&self, notation: &'static Notation) -> Result<Sheet> {
        let variable = self.ignored.iter().find(|word| is_variable(word));
        let needed = [("rate", Key::Rate), ("burst", Key::Burst)];
        let missing = needed.into_iter().find(|&(_, key)| self.setting(key).is_none());
        if let (Some(variable), Some((name, _))) = (variable.cloned(), missing) {
            return Err(ShaperCause::Variable { name, variable }.into());
        }
        let mut sheet = Sheet::new(&self.settings, notation);
        self.kind.settle(&mut sheet)?;
        self.add_remarks(&mut sheet);
        Ok(sheet)
    }

    /// Adds what was noticed while the text was searched.
    pub(super) fn add_remarks(&self, sheet: &mut Sheet) {
        sheet.notes.extend_from_slice(&self.notes);
        sheet.warnings.extend_from_slice(&self.warnings);
        if !self.ignored.is_empty() {
            let ignored = self.ignored.join(" ");
            sheet.warnings.push(format!("{} was not understood.", Quoted(&ignored)));
        }
    }
}

fn figures(sheet: &Sheet) -> String {
    let (rate, burst) = (Count(sheet.rate_bytes, "byte"), Count(sheet.burst_bytes, "byte"));
    format!("{rate}/s and a burst of {burst}")
}
