/// An axis, which reaches as far as the layers on it.
#[derive(Debug, Clone, Default)]
pub struct Scale {
    pub title: String,
    pub is_whole: bool,
    pub is_log: bool,
    pub has_zero: bool,
    /// Positions and their labels, in place of the usual ticks.
    pub ticks: Vec<(f64, String)>,
}

impl Scale {
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    /// An axis with ticks at whole numbers only.
    pub fn whole(title: impl Into<String>) -> Self {
        Self { is_whole: true, ..Self::new(title) }
    }

    pub fn with_zero(self) -> Self {
        Self { has_zero: true, ..self }
    }

    pub fn with_ticks(self, ticks: impl IntoIterator<Item = (f64, String)>) -> Self {
        Self { ticks: ticks.into_iter().collect(), ..self }
    }

    pub fn log(self, is_log: bool) -> Self {
        Self { is_log, ..self }
    }
}
