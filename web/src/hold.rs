/// Why there is no task.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Hold {
    /// The reason is shown elsewhere, or nothing is asked.
    Quietly,
    Because(String),
}

impl<T: ToString> From<T> for Hold {
    fn from(reason: T) -> Self {
        Self::Because(reason.to_string())
    }
}
