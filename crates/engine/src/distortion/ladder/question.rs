use crate::Failure;

/// Something that the files leave open. Each front end adds where to answer it.
#[derive(Debug, Clone, thiserror::Error)]
#[error("{sentence}")]
pub struct Question {
    pub topic: Topic,
    sentence: String,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Topic {
    SizeColumn,
    QualityColumn,
    Direction,
    EncodingColumn,
    FrameRate,
}

impl Topic {
    pub(super) fn ask(self, sentence: impl Into<String>) -> Failure {
        Question { topic: self, sentence: sentence.into() }.into()
    }
}

/// `failure`, saying which file it is about.
pub(super) fn in_file(name: &str, failure: Failure) -> Failure {
    let sentence = format!("{name}: {failure}");
    match failure.downcast_ref::<Question>() {
        Some(question) => question.topic.ask(sentence),
        None => sentence.into(),
    }
}
