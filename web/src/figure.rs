//! What a plot shows. plotly.js draws it, and the same numbers make its table.

use gtbr_chart::Sketch;
pub(crate) use gtbr_chart::{Layer, Mark, Scale, Tone};

use crate::table::{Cell, Table};

#[derive(Debug, Clone)]
pub(crate) struct Chart {
    sketch: Sketch,
    table: Option<Table>,
}

impl Chart {
    pub(crate) fn new(x: Scale, y: Scale, layers: impl Into<Vec<Layer>>) -> Self {
        let mut layers = layers.into();
        layers.retain(|layer| !layer.x.is_empty());
        Self { sketch: Sketch { x, y, layers, is_stacked: false }, table: None }
    }

    pub(crate) fn stacked(mut self) -> Self {
        self.sketch.is_stacked = true;
        self
    }

    /// For a chart whose coordinates are not its numbers.
    pub(crate) fn with_table(self, table: Table) -> Self {
        Self { table: Some(table), ..self }
    }

    pub(crate) fn sketch(&self) -> &Sketch {
        &self.sketch
    }

    pub(crate) fn into_table(self) -> Table {
        self.table.unwrap_or_else(|| table_of(&self.sketch))
    }
}

/// A column for each line where they share their x, otherwise a row for each point.
fn table_of(Sketch { x, y, layers, .. }: &Sketch) -> Table {
    let layers = || layers.iter().filter(|layer| !layer.is_guide);
    let Some(first) = layers().next() else { return Table::default() };
    let mut table;
    if first.mark == Mark::Heat {
        table = Table::new(&[&y.title, &x.title, &first.name]);
        for (&y, row) in first.y.iter().zip(&first.z) {
            first.x.iter().zip(row).for_each(|(&x, &z)| table.push([y, x, z].map(Cell::from)));
        }
    } else if layers().all(|other| other.x == first.x) {
        table = Table::new(&[&x.title]);
        table.rows = first.x.iter().map(|&x| vec![x.into()]).collect();
        for (name, values) in layers().flat_map(lines) {
            table.columns.push(name);
            table.rows.iter_mut().zip(values).for_each(|(row, &y)| row.push(y.into()));
        }
    } else {
        table = Table::new(&["Series", &x.title, &y.title]);
        for layer in layers() {
            for (name, values) in lines(layer) {
                for (&x, &y) in layer.x.iter().zip(values) {
                    table.push([name.as_str().into(), x.into(), y.into()]);
                }
            }
        }
    }
    table
}

/// The name and the heights of each line of a layer: one, or the two edges of a band.
fn lines(Layer { name, mark, y, upper, .. }: &Layer) -> Vec<(String, &Vec<f64>)> {
    match mark {
        Mark::Band => vec![(format!("{name}, lower"), y), (format!("{name}, upper"), upper)],
        _ => vec![(name.clone(), y)],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_has_both_edges_of_a_band_and_nothing_of_a_guide() {
        let layers = [
            Layer::band("Rate", Tone::Ink, [(1.0, 2.0, 3.0)]),
            Layer::new("Mean", Mark::Line, Tone::Ink).through([(1.0, 2.5)]),
            Layer::new("Selected", Mark::Dots, Tone::Ink).through([(7.0, 7.0)]).guide(),
        ];
        let table = Chart::new(Scale::new("x"), Scale::new("y"), layers).into_table();
        assert_eq!(table.columns, ["x", "Rate, lower", "Rate, upper", "Mean"]);
        assert_eq!(table.rows, [[1.0, 2.0, 3.0, 2.5].map(Cell::from)]);
    }
}
