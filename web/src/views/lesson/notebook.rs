//! A student's work on a lesson. It is kept for the tab, as a link would give it away.

use std::hash::{DefaultHasher, Hash, Hasher};

use gtbr_engine::lesson::Lesson;
use gtbr_input::Link;
use leptos::prelude::*;

use crate::tab;

#[derive(Clone, Copy)]
pub(super) struct Notebook {
    /// Tells this lesson's work from another's.
    id: u64,
    entries: RwSignal<Link>,
}

/// What a notebook can hold. Steps count from 1.
#[derive(Debug, Clone, Copy)]
pub(super) enum Entry {
    /// What the student chose or typed.
    Answer(u64),
    /// The step's link, once the student has changed it.
    View(u64),
}

impl Entry {
    fn key(self) -> String {
        match self {
            Self::Answer(step) => format!("answer{step}"),
            Self::View(step) => format!("view{step}"),
        }
    }
}

impl Notebook {
    pub(super) fn of(lesson: &Lesson) -> Self {
        let mut hasher = DefaultHasher::new();
        lesson.to_string().hash(&mut hasher);
        let id = hasher.finish();
        let entries = tab::recall(&id.to_string()).and_then(|text| text.parse().ok());
        Self { id, entries: RwSignal::new(entries.unwrap_or_default()) }
    }

    pub(super) fn get(self, entry: Entry) -> Option<String> {
        self.entries.read().get(&entry.key()).map(str::to_owned)
    }

    pub(super) fn set(self, entry: Entry, text: Option<String>) {
        self.change(|entries| match text {
            Some(text) => entries.set(&entry.key(), text),
            None => entries.remove(&entry.key()),
        });
    }

    pub(super) fn is_empty(self) -> bool {
        *self.entries.read() == Link::default()
    }

    pub(super) fn clear(self) {
        self.change(|entries| *entries = Link::default());
    }

    fn change(self, change: impl FnOnce(&mut Link)) {
        self.entries.update(change);
        tab::keep(&self.id.to_string(), Some(&self.entries.read_untracked().to_string()));
    }
}
