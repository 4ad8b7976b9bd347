//! Table I, as printed and as computed.

use core::ops::ControlFlow;
use core::time::Duration;

use gtbr_core::Regulator;
use serde::{Deserialize, Serialize};

use crate::{Error, Problem, Report, optimize};

/// (N, r, B), the optima as (r*, B*), H_s, H_g* and the gain in percent.
type Printed = ((usize, u64, u64), &'static [(&'static [u64], &'static [u64])], f64, f64, f64);

#[rustfmt::skip]
const PRINTED: [Printed; 15] = [
    ((4, 3, 6), &[(&[6, 3, 3, 0], &[6, 6, 6])], 20.04, 20.92, 4.4),
    ((4, 3, 9), &[(&[8, 3, 1, 0], &[8, 10, 9]), (&[9, 2, 1, 0], &[9, 10, 8])], 20.10, 21.44, 6.7),
    ((4, 3, 12), &[(&[12, 0, 0, 0], &[12, 12, 12])], 20.10, 21.56, 7.2),
    ((4, 4, 8), &[(&[8, 4, 4, 0], &[8, 8, 8])], 25.08, 26.04, 3.8),
    ((4, 4, 10), &[(&[9, 5, 2, 0], &[9, 12, 9])], 25.13, 26.39, 5.0),
    ((4, 4, 12), &[(&[11, 4, 1, 0], &[11, 14, 11])], 25.14, 26.59, 5.8),
    ((4, 4, 16), &[(&[16, 0, 0, 0], &[16, 16, 16])], 25.14, 26.70, 6.2),
    ((4, 5, 10), &[(&[10, 5, 5, 0], &[10, 10, 10])], 29.91, 30.92, 3.4),
    ((4, 5, 12), &[(&[11, 6, 3, 0], &[11, 14, 11])], 29.96, 31.24, 4.3),
    ((4, 6, 12), &[(&[11, 7, 6, 0], &[11, 13, 12]), (&[12, 7, 5, 0], &[12, 13, 11])], 34.60, 35.66, 3.1),
    ((5, 3, 6), &[(&[6, 3, 3, 3, 0], &[6, 6, 6, 6])], 25.68, 26.57, 3.5),
    ((5, 3, 9), &[(&[8, 3, 3, 1, 0], &[8, 10, 10, 8])], 25.88, 27.33, 5.6),
    ((5, 3, 12), &[(&[11, 2, 2, 0, 0], &[11, 13, 13, 11])], 25.90, 27.59, 6.5),
    ((5, 3, 15), &[(&[15, 0, 0, 0, 0], &[15, 15, 15, 15])], 25.90, 27.64, 6.7),
    ((6, 3, 6), &[(&[6, 3, 3, 3, 3, 0], &[6, 6, 6, 6, 6])], 31.33, 32.23, 2.9),
];

/// A number of Table I.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Figure {
    /// As the paper prints it.
    pub printed: f64,
    /// As computed here.
    pub computed: f64,
    /// How many decimals the paper prints.
    pub decimals: u8,
}

impl Figure {
    /// Whether the computed number rounds to something other than the printed one.
    pub fn is_slip(&self) -> bool {
        let scale = 10_f64.powi(self.decimals.into());
        (self.computed * scale).round() != (self.printed * scale).round()
    }
}

/// A row of Table I beside its recomputation.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TableRow {
    /// The optimiser's answer, which also names the row's problem.
    pub report: Report,
    /// The optima that the paper prints.
    pub printed_optima: Vec<Regulator>,
    /// H_s.
    pub standard_bits: Figure,
    /// H_g*.
    pub optimal_bits: Figure,
    /// The gain in percent.
    pub gain_percent: Figure,
}

impl TableRow {
    /// Whether the printed optima are exactly the computed ones, ties included.
    pub fn optima_agree(&self) -> bool {
        self.report.all_optima && self.report.optima == self.printed_optima
    }

    fn compute(
        &((slots, rate, depth), optima, standard, optimal, gain): &Printed,
    ) -> Result<Self, Error> {
        let problem = Problem::new(slots, rate, depth)?;
        let report = optimize(&problem, Duration::MAX, &mut |_| ControlFlow::Continue(()));
        let figure = |printed, computed, decimals| Figure { printed, computed, decimals };
        Ok(Self {
            printed_optima: optima
                .iter()
                .map(|(increments, depths)| Regulator::new(increments.to_vec(), depths.to_vec()))
                .collect::<Result<_, _>>()?,
            standard_bits: figure(standard, report.standard_bits, 2),
            optimal_bits: figure(optimal, report.optimal_bits, 2),
            gain_percent: figure(gain, report.gain_percent(), 1),
            report,
        })
    }
}

/// The rows of Table I, each solved when the iterator reaches it.
///
/// ```
/// let row = gtbr_search::paper::table().nth(2).unwrap();
/// assert!(row.optima_agree() && row.optimal_bits.is_slip());
/// assert_eq!(format!("{:.4}", row.optimal_bits.computed), "21.5546");
/// ```
pub fn table() -> impl ExactSizeIterator<Item = TableRow> {
    PRINTED.iter().map(|row| TableRow::compute(row).expect("the printed rows are valid"))
}

/// The highest gain that the table prints.
pub(super) fn highest_printed_gain() -> f64 {
    PRINTED.iter().map(|&(.., gain)| gain).fold(0.0, f64::max)
}
