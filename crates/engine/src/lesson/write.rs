use std::fmt;

use super::{Exhibit, Lesson, LessonStep, Numeric, Quantity, VARIED};

impl Lesson {
    /// The earliest that can hold it, so that it opens in as many releases as it can.
    fn version(&self) -> u64 {
        let is_first =
            |step: &LessonStep| step.view.is_some() && step.numeric.is_none() && !step.is_fixed;
        if self.homework.is_none() && self.steps.iter().all(is_first) { 1 } else { 2 }
    }
}

impl fmt::Display for Lesson {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "lesson version: {}", self.version())?;
        line(f, "title", &self.title)?;
        switch(f, "homework", self.homework.is_some())?;
        for (varied, span) in VARIED.iter().zip(self.ranges().0) {
            span.map_or(Ok(()), |span| writeln!(f, "{}: {span}", varied.name))?;
        }
        self.steps.iter().try_for_each(|it| step(f, it))
    }
}

fn step(f: &mut fmt::Formatter<'_>, step: &LessonStep) -> fmt::Result {
    writeln!(f, "\nstep: {}", on_one_line(&step.title))?;
    line(f, "label", &step.label)?;
    if let Some(view) = &step.view {
        line(f, "view", &view.to_string())?;
        line(f, "show", step.exhibit.map_or("", Exhibit::name))?;
    }
    switch(f, "fixed", step.is_fixed)?;
    lines(f, "text", &step.text)?;
    line(f, "question", &step.question)?;
    match step.numeric.as_ref().filter(|_| step.view.is_some()) {
        Some(it) => numeric(f, it)?,
        None => choices(f, step)?,
    }
    lines(f, "answer", &step.answer)
}

fn numeric(f: &mut fmt::Formatter<'_>, numeric: &Numeric) -> fmt::Result {
    line(f, "ask", numeric.quantity.name())?;
    if numeric.quantity == Quantity::Probability {
        writeln!(f, "length: {}", numeric.length)?;
    }
    writeln!(f, "within: {}", numeric.tolerance)
}

fn choices(f: &mut fmt::Formatter<'_>, step: &LessonStep) -> fmt::Result {
    step.choices.iter().try_for_each(|choice| line(f, "choice", choice))?;
    let mut written = (0..).zip(&step.choices).filter(|(_, choice)| !choice.trim().is_empty());
    let right = written.position(|(index, _)| Some(index) == step.right);
    right.map_or(Ok(()), |right| writeln!(f, "right: {}", right + 1))
}

/// A line end in a value would start a field of its own.
fn on_one_line(text: &str) -> String {
    text.trim().replace(['\n', '\r'], " ")
}

fn switch(f: &mut fmt::Formatter<'_>, field: &str, is_on: bool) -> fmt::Result {
    line(f, field, if is_on { "yes" } else { "" })
}

fn line(f: &mut fmt::Formatter<'_>, field: &str, text: &str) -> fmt::Result {
    match text.trim() {
        "" => Ok(()),
        text => writeln!(f, "{field}: {}", on_one_line(text)),
    }
}

fn lines(f: &mut fmt::Formatter<'_>, field: &str, text: &str) -> fmt::Result {
    text.trim().lines().try_for_each(|line| writeln!(f, "{field}: {}", on_one_line(line)))
}
