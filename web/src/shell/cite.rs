use leptos::prelude::*;

use super::dialog::Dialog;
use super::reach::Reach;
use crate::history::page_address;
use crate::ui::CopyButton;

const PAPER: &str = "\
@misc{gore2006entropy,
  author        = {Gore, Ashutosh Deepak and Karandikar, Abhay},
  title         = {Entropy-optimal Generalized Token Bucket Regulator},
  year          = {2006},
  eprint        = {cs/0603083},
  archivePrefix = {arXiv},
  url           = {https://arxiv.org/abs/cs/0603083}
}
";
const SOFTWARE: &str = concat!(
    "@misc{gtbr,
  author = {{The Token Bucket Entropy contributors}},
  title  = {{Token Bucket Entropy}},
  year   = {2026},
  note   = {Software, version ",
    env!("CARGO_PKG_VERSION"),
    "}"
);

#[component]
pub(super) fn Cite() -> impl IntoView {
    // An address that a paper's readers cannot open is of no use to them.
    let url = match Reach::of_the_page() {
        Reach::Everyone => format!(",\n  url    = {{{}}}", page_address()),
        _ => String::new(),
    };
    let bibtex = Signal::stored(format!("{PAPER}\n{SOFTWARE}{url}\n}}\n"));
    view! {
        <Dialog name="Cite" title="How to cite">
            <p class="note">
                "Cite the paper for the model, and the software for numbers that you computed with it. \
                 A result's link lets your readers compute it again."
            </p>
            <textarea class="code" readonly rows="16" aria-label="BibTeX" prop:value=bibtex />
            <CopyButton label="Copy the BibTeX" text=bibtex />
        </Dialog>
    }
}
