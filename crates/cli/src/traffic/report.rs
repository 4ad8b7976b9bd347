//! Results as lines of text, each after its label.

use gtbr_traffic::Shaper;

#[derive(Default)]
pub(crate) struct Labelled(pub(crate) String);

impl Labelled {
    pub(crate) fn line(&mut self, label: &str, text: &str) {
        self.0 += format!("{label:12} {text}").trim_end();
        self.0.push('\n');
    }

    pub(crate) fn lines(&mut self, label: &str, sentences: &[String]) {
        sentences.iter().for_each(|sentence| self.line(label, sentence));
    }

    pub(crate) fn gap(&mut self) {
        self.0.push('\n');
    }

    /// How each value of the shaper's text was read.
    pub(crate) fn readings(&mut self, shaper: &Shaper) {
        self.line("read as", shaper.dialect.label());
        for reading in &shaper.readings {
            let role = if reading.modelled { "" } else { ", not modelled" };
            self.line(&reading.name, &format!("{} = {}{role}", reading.written, reading.meaning));
        }
        self.lines("note", &shaper.notes);
    }
}
