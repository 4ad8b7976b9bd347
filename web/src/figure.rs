//! What a plot shows. `web/js/figure.js` draws it, and the same numbers make its table.

use serde::Serialize;

use crate::table::{Cell, Table};

/// Breaks a line or a shape. It goes to plotly as null.
pub(crate) const GAP: f64 = f64::NAN;

#[derive(Debug, Clone, Copy, Serialize)]
pub(crate) enum Mark {
    Bars,
    Line,
    Thin,
    Dashes,
    Steps,
    Dots,
    Rings,
    /// Filled polygons.
    Shape,
    Heat,
}

/// A colour of the style sheet. Each keeps its meaning everywhere.
#[derive(Debug, Clone, Copy, Serialize)]
pub(crate) enum Tone {
    Overt,
    Covert,
    Standard,
    Optimal,
    Token,
    Ink,
    Danger,
}

#[derive(Debug, Clone, Default, Serialize)]
pub(crate) struct Axis {
    title: String,
    whole: bool,
    log: bool,
    from_zero: bool,
}

impl Axis {
    pub(crate) fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    /// An axis with ticks at whole numbers only.
    pub(crate) fn whole(title: impl Into<String>) -> Self {
        Self { whole: true, ..Self::new(title) }
    }

    pub(crate) fn with_zero(self) -> Self {
        Self { from_zero: true, ..self }
    }

    pub(crate) fn log(self, log: bool) -> Self {
        Self { log, ..self }
    }
}

#[derive(Debug, Clone, Serialize)]
pub(crate) struct Series {
    name: String,
    mark: Mark,
    tone: Tone,
    strength: f64,
    in_legend: bool,
    #[serde(skip)]
    in_table: bool,
    x: Vec<f64>,
    y: Vec<f64>,
    /// A heat map's values, a row for each y.
    pub(crate) z: Vec<Vec<f64>>,
    /// For each point, a number that a click hands back, and a text in place of its coordinates.
    pub(crate) tags: Vec<f64>,
    pub(crate) hints: Vec<String>,
}

impl Series {
    pub(crate) fn new(name: impl Into<String>, mark: Mark, tone: Tone) -> Self {
        Self {
            name: name.into(),
            mark,
            tone,
            strength: 1.0,
            in_legend: true,
            in_table: true,
            x: Vec::new(),
            y: Vec::new(),
            z: Vec::new(),
            tags: Vec::new(),
            hints: Vec::new(),
        }
    }

    pub(crate) fn through(self, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let (x, y) = points.into_iter().unzip();
        self.on(x, y)
    }

    pub(crate) fn on(self, x: Vec<f64>, y: Vec<f64>) -> Self {
        Self { x, y, ..self }
    }

    pub(crate) fn push(&mut self, x: f64, y: f64) {
        self.x.push(x);
        self.y.push(y);
    }

    pub(crate) fn faded(self, strength: f64) -> Self {
        Self { strength, ..self }
    }

    pub(crate) fn unlisted(self) -> Self {
        Self { in_legend: false, ..self }
    }

    /// A highlight or a guide, which adds no numbers to the table.
    pub(crate) fn guide(self) -> Self {
        Self { in_table: false, ..self }
    }
}

#[derive(Debug, Clone, Serialize)]
pub(crate) struct Figure {
    x: Axis,
    y: Axis,
    stacked: bool,
    series: Vec<Series>,
    #[serde(skip)]
    table: Option<Table>,
}

impl Figure {
    pub(crate) fn new(x: Axis, y: Axis, series: impl Into<Vec<Series>>) -> Self {
        let mut series = series.into();
        series.retain(|series| !series.x.is_empty());
        Self { x, y, stacked: false, series, table: None }
    }

    pub(crate) fn stacked(self) -> Self {
        Self { stacked: true, ..self }
    }

    /// For a figure whose coordinates are not its numbers.
    pub(crate) fn with_table(self, table: Table) -> Self {
        Self { table: Some(table), ..self }
    }

    /// A column for each series where they share their x, otherwise a row for each point.
    pub(crate) fn into_table(self) -> Table {
        let Self { x, y, mut series, table, .. } = self;
        series.retain(|series| series.in_table);
        let Some(first) = series.first().filter(|_| table.is_none()) else {
            return table.unwrap_or_default();
        };
        let mut table;
        if !first.z.is_empty() {
            table = Table::new(&[&y.title, &x.title, &first.name]);
            for (&y, row) in first.y.iter().zip(&first.z) {
                first.x.iter().zip(row).for_each(|(&x, &z)| table.push([y, x, z].map(Cell::from)));
            }
        } else if series.iter().all(|other| other.x == first.x) {
            table = Table::new(&[&x.title]);
            table.columns.extend(series.iter().map(|series| series.name.clone()));
            for (index, &x) in first.x.iter().enumerate() {
                let row = std::iter::once(x).chain(series.iter().map(|series| series.y[index]));
                table.rows.push(row.map(Cell::from).collect());
            }
        } else {
            table = Table::new(&["Series", &x.title, &y.title]);
            for series in &series {
                for (&x, &y) in series.x.iter().zip(&series.y) {
                    table.push([series.name.as_str().into(), x.into(), y.into()]);
                }
            }
        }
        table
    }
}
