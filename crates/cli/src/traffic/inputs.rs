//! The `inputs` of an answer about a shaper or a trace, as the text of their flags.

use gtbr_engine::key::Text;
use gtbr_engine::traffic::{
    AGAINST, Against, BIN, CBS, CIR, ChooseShaper, DIALECT, FILTERS, FIT_TOKEN_BYTES, FORMAT,
    FRAME_RATE, IS_LINE, LINE, MAX_DELAY, MTU, PAD, PADDED, PERIOD, PICK, SIZE_COLUMN, SIZE_UNIT,
    SIZES, TIME_COLUMN, TIME_KIND, TIME_UNIT, move_bucket_to_scenario,
};
use gtbr_input::{Field, Link};
use serde_json::{Map, Value};

use crate::input::TraceFile;
use crate::inputs::keys;

pub(crate) type Inputs = Map<String, Value>;

/// The text of each setting, or else its default.
pub(crate) fn settings(link: &Link, names: &[(&str, Text)]) -> Inputs {
    names.iter().map(|&(name, setting)| (name.into(), setting.get(link).into())).collect()
}

pub(crate) fn shaper(link: &Link) -> Inputs {
    if IS_LINE.get(link) == Ok(false) {
        return settings(link, &[("cir", CIR), ("cbs", CBS)]);
    }
    let mut inputs = settings(link, &[("shaper", LINE)]);
    inputs.extend(keys(link, &[("dialect", DIALECT.key), ("pick", PICK.key)]));
    inputs
}

/// The file, and how its rows are read.
pub(crate) fn trace(link: &Link, file: &TraceFile) -> Inputs {
    let names = [
        ("format", FORMAT.key),
        ("where", FILTERS.key),
        ("column", SIZE_COLUMN.key),
        ("unit", SIZE_UNIT.key),
        ("time_column", TIME_COLUMN.key),
        ("time_unit", TIME_UNIT.key),
        ("times", TIME_KIND.key),
    ];
    let mut inputs = keys(link, &names);
    inputs.insert("file".into(), file.0.to_string_lossy().into());
    inputs
}

/// What `gtbr check` checks the trace against, and what it fits to it.
pub(crate) fn check(link: &Link) -> Inputs {
    let mut inputs = match AGAINST.get(link) {
        Ok(Against::Shaper) if PADDED.get(link) => shaper(link)
            .into_iter()
            .chain(settings(link, &[("pad", PAD), ("sizes", SIZES)]))
            .collect(),
        Ok(Against::Shaper) => shaper(link),
        Ok(Against::Bucket) => {
            let mut link = link.clone();
            move_bucket_to_scenario(&mut link);
            scenario(&link)
        }
        _ => scenario(link),
    };
    let of_slots = [("slot", BIN.key), ("fit", PERIOD.key), ("token_bytes", FIT_TOKEN_BYTES.key)];
    inputs.extend(keys(link, &of_slots));
    inputs.extend(keys(link, &[("fps", FRAME_RATE.key), ("mtu", MTU.key)]));
    if ChooseShaper::is_asked(link) {
        inputs.extend(settings(link, &[("max_delay", MAX_DELAY)]));
    }
    inputs
}

fn scenario(link: &Link) -> Inputs {
    let fields = [
        ("slots", Field::Slots),
        ("rate", Field::Rate),
        ("depth", Field::Depth),
        ("token_bits", Field::TokenBits),
        ("initial", Field::Initial),
    ];
    keys(link, &fields.map(|(name, field)| (name, field.key())))
}
