//! Parts that every view is made of.

mod bulk;
mod copy;
mod export;
mod fields;
mod fold;
mod go;
pub(crate) mod math;
mod menus;
mod open;
pub(crate) mod picture;
mod plot;
mod reseed;
mod results;
mod slider;
mod state_picker;
mod status;

pub(crate) use bulk::{SaveAllPmfs, SaveAnswer};
pub(crate) use copy::CopyButton;
pub(crate) use export::Exports;
pub(crate) use fields::{Buttons, Choose, NumberField, Switch, TextArea, TextField, follow_text};
pub(crate) use fold::Fold;
pub(crate) use go::Go;
pub(crate) use menus::{automatic, automatic_menu, menu, suggestions};
pub(crate) use open::OpenButton;
pub(crate) use plot::{Pick, Plot, has_drawn_a_plot};
pub(crate) use reseed::AnotherFlow;
pub(crate) use results::{Announce, TableView, stat};
pub(crate) use slider::{Dial, Slider};
pub(crate) use state_picker::StatePicker;
pub(crate) use status::{Breakdown, WorkStatus, alert};
