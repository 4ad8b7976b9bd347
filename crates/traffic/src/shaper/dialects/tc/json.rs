//! What `tc -j` prints. Its rates are in bytes a second.

use miniserde::json::{self, Number, Object, Value};

use super::text::{NOTATION, ROUNDED, keywords, title};
use crate::device::Action;
use crate::error::Result;
use crate::quantity::{Quantity, Spelling};
use crate::shaper::bucket::{Kind, Place};
use crate::shaper::cause::ShaperCause;
use crate::shaper::draft::Draft;
use crate::shaper::notation::{Notation, quantity};
use crate::shaper::setting::{Key, Setting};
use crate::shaper::site::{Attached, Handle, Site};

const JSON: Notation = Notation {
    rate: |setting| match quantity(setting)? {
        bare @ Quantity { unit: "", .. } => bare.amount(1, 8, "/s"),
        quantity => quantity.rate(Spelling::Tc),
    },
    ..NOTATION
};

/// The shapers in any JSON in `text`, and the text around that JSON, such as prompts.
pub(super) fn find(text: &str, is_stated: bool) -> Result<(Vec<Draft>, String)> {
    let (mut drafts, mut around, mut rest) = (Vec::new(), String::new(), text);
    while let Some(line) = rest.split_inclusive('\n').next() {
        let mut length = line.len();
        if starts_json(rest) {
            length = json_length(rest);
            match json::from_str(rest[..length].trim_start_matches('\u{feff}')) {
                Ok(value) => drafts.extend(collect(&value, is_stated)),
                Err(_) if rest.contains("\"kind\":") || rest.contains("\"class\":") => {
                    return Err(ShaperCause::BrokenJson.into());
                }
                Err(_) => around.push_str(&rest[..length]),
            }
        } else {
            around.push_str(line);
        }
        rest = &rest[length..];
    }
    let count = drafts.len();
    drafts.retain(|draft| draft.setting(Key::Rate).is_some());
    if count > 0 && drafts.is_empty() {
        return Err(ShaperCause::PoliceJson.into());
    }
    Ok((drafts, around))
}

/// Whether `text` starts with an object, or a list of them.
fn starts_json(text: &str) -> bool {
    let text = text.trim_start_matches([' ', '\t', '\u{feff}']);
    let text = text.strip_prefix('[').map_or(text, str::trim_start);
    text.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'))
}

/// Where the bracket with which `text` starts is closed. No string of tc's holds a bracket.
fn json_length(text: &str) -> usize {
    let mut depth = 0;
    let mut brackets = text.match_indices(['[', '{', ']', '}']);
    let end = brackets.find(|&(_, bracket)| {
        depth += if matches!(bracket, "[" | "{") { 1 } else { -1 };
        depth == 0
    });
    end.map_or(text.len(), |(at, _)| at + 1)
}

fn collect(value: &Value, is_stated: bool) -> Vec<Draft> {
    let (mut drafts, mut to_visit) = (Vec::new(), vec![value]);
    while let Some(value) = to_visit.pop() {
        match value {
            Value::Array(items) => to_visit.extend(items.iter().rev()),
            Value::Object(object) => match read(object, is_stated) {
                Some(draft) => drafts.push(draft),
                // The options of another qdisc may have a rate too, but are no shaper of ours.
                None if object.contains_key("kind") => {
                    to_visit.extend(options(object).get("actions"));
                }
                None => to_visit.extend(object.values().rev()),
            },
            _ => {}
        }
    }
    drafts
}

/// A class has its options beside its handle, and a qdisc has them in an object of their own.
fn options(object: &Object) -> &Object {
    match object.get("options") {
        Some(Value::Object(options)) => options,
        _ => object,
    }
}

fn read(object: &Object, is_stated: bool) -> Option<Draft> {
    let text = |name: &str| match object.get(name) {
        Some(Value::String(text)) => Some(&**text),
        _ => None,
    };
    let options = options(object);
    let name = match (text("kind").or(text("class")), options.get("rate")) {
        (Some(name @ ("tbf" | "htb")), Some(_)) | (Some(name @ "police"), _) => name,
        // Only the options, as jq would cut them out.
        (None, Some(Value::Number(_))) if options.contains_key("ceil") => "htb",
        (None, Some(Value::Number(_))) if is_stated || options.contains_key("lat") => "tbf",
        _ => return None,
    };
    let kind = match (name, text("parent")) {
        ("htb", Some(parent)) => Kind::Htb(Place::under(parent)),
        ("htb", None) if object.contains_key("root") => Kind::Htb(Place::Root),
        ("htb", None) => Kind::Htb(Place::Unknown),
        ("police", _) => Kind::Police(Action::Drop),
        _ => Kind::Tbf,
    };
    let mut draft = Draft::new(title(name, text("handle"), text("dev")), kind, &JSON);
    draft.site = Site {
        interface: text("dev").map(str::to_owned),
        handle: text("handle").and_then(Handle::parse),
        parent: text("parent").and_then(Handle::parse),
        is_printed: true,
        queue: if object.contains_key("leaf") { Attached::Unknown } else { Attached::Nothing },
        ..Site::default()
    };
    for keyword in keywords(kind).into_iter().chain([("mpu_rate", Key::Mpu)]) {
        let is_new = draft.settings.iter().all(|setting| setting.name != keyword.0);
        let Some(value) = options.get(keyword.0).filter(|_| is_new) else { continue };
        let value = match value {
            Value::String(text) => text.clone(),
            // Printing the `Number` itself would add a second set of tables for floats.
            Value::Number(Number::U64(number)) => number.to_string(),
            Value::Number(Number::I64(number)) => number.to_string(),
            Value::Number(Number::F64(number)) => number.to_string(),
            _ => String::new(),
        };
        draft.settings.push(Setting::new(keyword, value));
    }
    draft.warnings.push(ROUNDED.into());
    Some(draft)
}
