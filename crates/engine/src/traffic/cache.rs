//! The steps from a file to its packets, each kept until what it depends on changes.
//! Refusals are kept too, so that no edit of a bucket or a shaper parses the file again.

use std::rc::Rc;

use gtbr_traffic::{Error, Flow, Format, SlotLength, Timeline, Trace};

use super::rows::Rows;
use crate::{Context, Failure, FileId};

#[derive(Default)]
pub(crate) struct TraceCache {
    trace: Latest<(FileId, Option<Format>), Trace>,
    timeline: Latest<(FileId, Rows), Timeline>,
    flow: Latest<(FileId, Rows, Option<SlotLength>), Flow>,
}

struct Latest<Key, Value>(Option<(Key, Result<Rc<Value>, Error>)>);

impl<Key, Value> Default for Latest<Key, Value> {
    fn default() -> Self {
        Self(None)
    }
}

impl<Key: PartialEq, Value> Latest<Key, Value> {
    /// Forgets another key's value, so that its memory is free before the next is made.
    fn get(&mut self, key: &Key) -> Option<Result<Rc<Value>, Error>> {
        self.0 = self.0.take().filter(|(kept, _)| kept == key);
        self.0.as_ref().map(|(_, value)| value.clone())
    }

    fn keep(&mut self, key: Key, value: Result<Value, Error>) -> Result<Rc<Value>, Failure> {
        Ok(self.0.insert((key, value.map(Rc::new))).1.clone()?)
    }
}

impl Context<'_> {
    pub(super) fn trace(&mut self, format: Option<Format>) -> Result<Rc<Trace>, Failure> {
        let file = self.file()?;
        let key = (file.id(), format);
        if let Some(kept) = self.traces().trace.get(&key) {
            return Ok(kept?);
        }
        *self.traces() = TraceCache::default();
        let trace = Trace::read_from(file.open()?, file.size(), format);
        self.traces().trace.keep(key, trace)
    }

    pub(super) fn timeline(&mut self, rows: &Rows) -> Result<Rc<Timeline>, Failure> {
        let (trace, key) = (self.trace(rows.format)?, (self.file()?.id(), rows.clone()));
        if let Some(kept) = self.traces().timeline.get(&key) {
            return Ok(kept?);
        }
        self.traces().timeline.keep(key, rows.packets(&trace))
    }

    /// The packets in slots of the length `slot` or, without one, one in each slot.
    pub(super) fn flow(
        &mut self,
        rows: &Rows,
        slot: Option<SlotLength>,
    ) -> Result<Rc<Flow>, Failure> {
        let trace = self.trace(rows.format)?;
        let key = (self.file()?.id(), rows.clone(), slot);
        if let Some(kept) = self.traces().flow.get(&key) {
            return Ok(kept?);
        }
        let flow = match slot {
            None => trace.row_by_row(&rows.untimed().options(trace.preview())?),
            Some(slot) => self.timeline(rows)?.in_slots(slot),
        };
        self.traces().flow.keep(key, flow)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_is_kept_until_another_key_is_asked_for() {
        let mut latest = Latest::default();
        let kept = latest.keep("rows", Ok(1)).unwrap();
        assert!(Rc::ptr_eq(&kept, &latest.get(&"rows").unwrap().unwrap()));
        assert!(latest.get(&"other rows").is_none() && latest.get(&"rows").is_none());
    }
}
