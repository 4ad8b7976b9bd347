use std::fmt;

use super::{Exhibit, Lesson, VERSION};

impl fmt::Display for Lesson {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "lesson version: {VERSION}")?;
        line(f, "title", &self.title)?;
        for step in &self.steps {
            writeln!(f, "\nstep: {}", on_one_line(&step.title))?;
            line(f, "label", &step.label)?;
            if let Some(view) = &step.view {
                line(f, "view", &view.to_string())?;
                line(f, "show", step.exhibit.map_or("", Exhibit::name))?;
            }
            lines(f, "text", &step.text)?;
            line(f, "question", &step.question)?;
            step.choices.iter().try_for_each(|choice| line(f, "choice", choice))?;
            let mut written =
                (0..).zip(&step.choices).filter(|(_, choice)| !choice.trim().is_empty());
            if let Some(right) = written.position(|(index, _)| Some(index) == step.right) {
                writeln!(f, "right: {}", right + 1)?;
            }
            lines(f, "answer", &step.answer)?;
        }
        Ok(())
    }
}

/// A line end in a value would start a field of its own.
fn on_one_line(text: &str) -> String {
    text.trim().replace(['\n', '\r'], " ")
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
