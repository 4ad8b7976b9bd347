#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Mark {
    Bars,
    Line,
    Thin,
    Dashes,
    Steps,
    Dots,
    Rings,
    /// The area between two lines. See [`Layer::band`].
    Band,
    Heat,
    /// The hints themselves, each written at its point.
    Words,
}

/// A colour of the style sheet. Each keeps its meaning everywhere.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Tone {
    Overt,
    Covert,
    Standard,
    Optimal,
    Token,
    Ink,
    Danger,
}

/// Where a layer's name is written.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Naming {
    InLegend,
    AtItsEnd,
    Nowhere,
}

/// Points that are drawn alike.
#[derive(Debug, Clone)]
pub struct Layer {
    pub name: String,
    pub mark: Mark,
    pub tone: Tone,
    /// The opacity.
    pub strength: f64,
    pub naming: Naming,
    pub has_markers: bool,
    pub is_guide: bool,
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    /// A band's upper edge. Its lower edge is `y`.
    pub upper: Vec<f64>,
    /// A heat map's values, a row for each y.
    pub z: Vec<Vec<f64>>,
    /// For each point, a number that a click hands back, and a text in place of its coordinates.
    pub tags: Vec<f64>,
    pub hints: Vec<String>,
}

impl Layer {
    pub fn new(name: impl Into<String>, mark: Mark, tone: Tone) -> Self {
        Self {
            name: name.into(),
            mark,
            tone,
            strength: 1.0,
            naming: Naming::InLegend,
            has_markers: false,
            is_guide: false,
            x: Vec::new(),
            y: Vec::new(),
            upper: Vec::new(),
            z: Vec::new(),
            tags: Vec::new(),
            hints: Vec::new(),
        }
    }

    /// A pale area through points of the form `(x, lower, upper)`.
    pub fn band(
        name: impl Into<String>,
        tone: Tone,
        points: impl IntoIterator<Item = (f64, f64, f64)>,
    ) -> Self {
        let mut band = Self::new(name, Mark::Band, tone).faded(0.25);
        for (x, lower, upper) in points {
            band.push(x, lower);
            band.upper.push(upper);
        }
        band
    }

    pub fn through(mut self, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        points.into_iter().for_each(|(x, y)| self.push(x, y));
        self
    }

    pub fn on(self, x: Vec<f64>, y: Vec<f64>) -> Self {
        Self { x, y, ..self }
    }

    pub fn push(&mut self, x: f64, y: f64) {
        self.x.push(x);
        self.y.push(y);
    }

    pub fn faded(self, strength: f64) -> Self {
        Self { strength, ..self }
    }

    /// Puts a dot on each point of a line.
    pub fn with_markers(self) -> Self {
        Self { has_markers: true, ..self }
    }

    /// Writes the name beside the last point, and not in the legend.
    pub fn labelled(self) -> Self {
        Self { naming: Naming::AtItsEnd, ..self }
    }

    pub fn unlisted(self) -> Self {
        Self { naming: Naming::Nowhere, ..self }
    }

    /// A highlight or a guide, which adds no numbers to the table.
    pub fn guide(self) -> Self {
        Self { is_guide: true, ..self }
    }
}
