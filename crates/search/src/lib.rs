//! The token bucket regulator that carries most information, with a proof.
//!
//! [`optimize`] solves one [`Problem`], a [`Curve`] follows the optimum along B, r or N,
//! and [`paper`] checks the published table and observations by computation.
//!
//! ```
//! use std::{ops::ControlFlow, time::Duration};
//!
//! let problem = gtbr_search::Problem::new(4, 3, 6)?;
//! let report = gtbr_search::optimize(&problem, Duration::MAX, &mut |_| ControlFlow::Continue(()));
//! assert!(report.proven && report.all_optima);
//! assert_eq!(report.optima[0].increments(), [6, 3, 3, 0]);
//! assert_eq!(format!("{:.4}", report.optimal_bits), "20.9172");
//! # Ok::<(), gtbr_search::Error>(())
//! ```

mod budgets;
mod curve;
mod error;
pub mod paper;
mod problem;
mod report;
mod solver;

pub use curve::{Axis, Curve, CurvePoint, Difference, Saturation};
pub use error::Error;
pub use problem::Problem;
pub use report::{PROOF_TOLERANCE_BITS, Report, Stop};
pub use solver::optimize;
// For the page alone, and not a stable interface.
#[doc(hidden)]
pub use {budgets::Budgets, solver::reshare};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct SearchReadme;
