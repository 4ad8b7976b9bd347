//! A student's work on a lesson. It is kept for the tab, as a link would give it away.

use std::hash::{DefaultHasher, Hash, Hasher};

use gtbr_engine::lesson::Lesson;
use gtbr_input::Link;
use leptos::prelude::*;

use crate::tab;

#[derive(Clone, Copy)]
pub(super) struct Notebook {
    /// Tells this notebook from the tab's others.
    id: u64,
    entries: RwSignal<Link>,
}

/// What a notebook can hold. Steps count from 1.
#[derive(Clone, Copy)]
pub(super) enum Entry {
    /// The number that the student typed, or that of the choice, from 1.
    Answer(u64),
    /// Present once the student has asked for the right answer.
    Revealed(u64),
    /// The step's link, once the student has changed it.
    View(u64),
    /// The name as it is typed.
    Name,
    /// Present once that name has picked a variant.
    Started,
    /// The code that was handed in.
    Code,
}

impl Entry {
    fn key(self) -> String {
        match self {
            Self::Answer(step) => format!("answer{step}"),
            Self::Revealed(step) => format!("revealed{step}"),
            Self::View(step) => format!("view{step}"),
            Self::Name => "name".to_owned(),
            Self::Started => "started".to_owned(),
            Self::Code => "code".to_owned(),
        }
    }
}

impl Notebook {
    /// For the steps of `lesson`, so each variant of a homework has its own.
    pub(super) fn of(lesson: &Lesson) -> Self {
        Self::open("steps", lesson)
    }

    /// For what all the variants of a `homework` share.
    pub(super) fn cover_of(homework: &Lesson) -> Self {
        Self::open("cover", homework)
    }

    fn open(part: &str, lesson: &Lesson) -> Self {
        let mut hasher = DefaultHasher::new();
        (part, lesson.to_string()).hash(&mut hasher);
        let id = hasher.finish();
        let entries = tab::recall(&id.to_string()).and_then(|text| text.parse().ok());
        Self { id, entries: RwSignal::new(entries.unwrap_or_default()) }
    }

    pub(super) fn get(self, entry: Entry) -> Option<String> {
        self.entries.read().get(&entry.key()).map(str::to_owned)
    }

    pub(super) fn has(self, entry: Entry) -> bool {
        self.get(entry).is_some()
    }

    pub(super) fn set(self, entry: Entry, text: Option<String>) {
        self.change(|entries| match text {
            Some(text) => entries.set(&entry.key(), text),
            None => entries.remove(&entry.key()),
        });
    }

    pub(super) fn switch(self, entry: Entry, is_on: bool) {
        self.set(entry, is_on.then(String::new));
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
