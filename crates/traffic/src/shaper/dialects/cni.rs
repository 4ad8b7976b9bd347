//! The bandwidth plugin of the Container Network Interface, which counts everything in bits.

use crate::error::Result;
use crate::quantity::Spelling;
use crate::shaper::bucket::Kind;
use crate::shaper::draft::Draft;
use crate::shaper::notation::{Notation, quantity};
use crate::shaper::setting::{Key, Setting, keyword, starts_number};
use crate::shaper::shell;

pub(super) const NOTATION: Notation = Notation {
    name: "cni",
    label: "the CNI plugin",
    rate: |setting| match quantity(setting)? {
        bare if bare.unit.is_empty() => bare.amount(1, 1, "/s"),
        quantity => quantity.rate(Spelling::Plain),
    },
    size: |setting, _| match quantity(setting)? {
        bare if bare.unit.is_empty() => bare.amount(1, 1, ""),
        quantity => quantity.size(Spelling::Plain),
    },
    examples: ["ingressRate: 8000000", "ingressBurst: 120000"],
    ..Notation::PLAIN
};

pub(super) fn find(text: &str, _is_stated: bool) -> Result<Vec<Draft>> {
    let words = shell::commands(text).concat();
    let mut drafts = Vec::new();
    for (title, rate, burst) in
        [("ingress", "ingressRate", "ingressBurst"), ("egress", "egressRate", "egressBurst")]
    {
        let mut open = None;
        for pair in words.windows(2) {
            let Some(found) = keyword(&[(rate, Key::Rate), (burst, Key::Burst)], &pair[0]) else {
                continue;
            };
            // A key that comes again belongs to the next network.
            drafts.extend(open.take_if(|draft: &mut Draft| draft.setting(found.1).is_some()));
            let value = &*pair[1];
            let value =
                if starts_number(value) { value.trim_end_matches(['}', ']']) } else { value };
            let draft = open.get_or_insert_with(|| Draft::new(title, Kind::Tbf, &NOTATION));
            draft.settings.push(Setting::new(found, value));
        }
        drafts.extend(open);
    }
    // A direction that is set to 0 is not limited.
    drafts.retain(|draft| draft.settings.iter().any(|setting| setting.value != "0"));
    for draft in &mut drafts {
        draft.settings.push(Setting::new(("latency", Key::Latency), "25ms"));
        draft.notes.push("The plugin sets up a tbf, whose latency is always 25 ms.".into());
    }
    Ok(drafts)
}
