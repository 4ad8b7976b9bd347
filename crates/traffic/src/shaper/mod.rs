//! From text to a [`Shaper`].
//!
//! Each dialect finds drafts in a text. A draft's values are read in a notation onto a sheet,
//! from which its kind of shaper takes the bucket that bounds what can pass, and also the
//! whole device that they configure.

mod bucket;
mod cause;
mod configure;
mod dialects;
mod draft;
mod find;
mod foreign;
mod list;
mod notation;
mod parsed;
mod reading;
mod scan;
mod setting;
mod sheet;
mod shell;
mod site;

pub use self::dialects::Dialect;
pub use self::list::ShaperList;
pub use self::parsed::Shaper;
pub use self::reading::Reading;
