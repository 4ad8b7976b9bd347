//! BibTeX for the paper, and for the result on show.

use gtbr_engine::lesson::for_others;
use gtbr_input::{Field, Link};
use leptos::prelude::*;

use super::dialog::Dialog;
use super::reach::Reach;
use crate::history::address;
use crate::state::App;
use crate::table::latex_text;
use crate::ui::CopyButton;
use crate::views::{VIEW, View};

const PAPER: &str = "\
@misc{gore2006entropy,
  author        = {Gore, Ashutosh Deepak and Karandikar, Abhay},
  title         = {Entropy-optimal Generalized Token Bucket Regulator},
  year          = {2006},
  howpublished  = {arXiv:cs/0603083},
  eprint        = {cs/0603083},
  archivePrefix = {arXiv},
  url           = {https://arxiv.org/abs/cs/0603083}
}
";
const SYMBOLS: [(Field, &str); 5] = [
    (Field::Slots, "N"),
    (Field::Rate, "r"),
    (Field::Depth, "B"),
    (Field::TokenBits, "w"),
    (Field::Initial, "u_0"),
];
/// Of a longer value, the link has the rest.
const LONGEST_VALUE: usize = 60;

#[component]
pub(super) fn Cite() -> impl IntoView {
    let app = App::get();
    let is_public = Reach::of_the_page() == Reach::Everyone;
    let bibtex = Signal::derive(move || {
        let link = app.link.read();
        // An address that a paper's readers cannot open is of no use to them.
        let url = if is_public { address(&link) } else { for_others(&link).to_string() };
        format!("{PAPER}\n{}", software(&link, &url))
    });
    view! {
        <Dialog name="Cite" title="How to cite">
            <p class="note">
                "Cite the paper for the model, and the software for the result on show. Its link lets \
                 your readers compute that result again, and needs LaTeX's url or hyperref package."
            </p>
            <p class="notice" hidden=is_public>
                "Your readers cannot reach this copy of the page, so the link has only the part from # on. \
                 It works after the address of any copy, and with the command's --link."
            </p>
            <textarea class="code" readonly rows="16" aria-label="BibTeX" prop:value=bibtex />
            <CopyButton label="Copy the BibTeX" text=bibtex />
        </Dialog>
    }
}

fn software(link: &Link, url: &str) -> String {
    let (version, view) = (env!("CARGO_PKG_VERSION"), VIEW.get(link).unwrap_or(View::Calculator));
    let inputs = match inputs(link, view).join("; ") {
        none if none.is_empty() => "its example".to_owned(),
        inputs => inputs,
    };
    format!(
        "@misc{{gtbr,
  author       = {{{{The Token Bucket Entropy contributors}}}},
  title        = {{{{Token Bucket Entropy}}}},
  year         = {{2026}},
  howpublished = {{\\url{{{url}}}}},
  note         = {{Software, version {version}. View ``{}'' for {inputs}}}
}}
",
        view.label()
    )
}

/// The regulator in the paper's symbols, or the shaper of a view of real traffic.
fn inputs(link: &Link, view: View) -> Vec<String> {
    let value = |key| link.get(key).map(shortened);
    match view {
        View::Leak | View::Trace => Vec::from_iter(value(gtbr_engine::traffic::LINE.key)),
        _ => SYMBOLS
            .iter()
            .filter_map(|(field, symbol)| Some(format!("${symbol}$ = {}", value(field.key())?)))
            .collect(),
    }
}

/// `text` as LaTeX that any bibliography can hold: in ASCII, and with no brace to unbalance BibTeX.
fn shortened(text: &str) -> String {
    let is_kept = |c: char| c.is_ascii_graphic() && !"{}".contains(c);
    let words: Vec<_> = text.split(|c| !is_kept(c)).filter(|word| !word.is_empty()).collect();
    let text = words.join(" ").replace(", ", ",").replace(',', ", ");
    let rest = if text.len() > LONGEST_VALUE { "\\ldots{}" } else { "" };
    latex_text(&format!("{text:.LONGEST_VALUE$}")) + rest
}
