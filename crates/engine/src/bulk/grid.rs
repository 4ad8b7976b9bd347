//! The cases of a sweep.

use std::fmt::Write;
use std::ops::{ControlFlow, RangeInclusive};

use gtbr_core::limits::{Limit, SEARCH_CASES};
use gtbr_input::{Field, Link, List, whole_number};
use serde::{Deserialize, Serialize};

use super::case::Columns;
use crate::search::{CheckClaims, IS_RANGE};
use crate::{Context, Failure, FromLink, Task, VIEW, View};

static CASES: Limit = Limit::new(1_000_000_000, "cases in the sweep", "Use shorter ranges.");

/// From the input that changes most slowly.
const FIELDS: [Field; 5] =
    [Field::Slots, Field::Rate, Field::Depth, Field::TokenBits, Field::Initial];

/// Every combination of the ranges in a link, such as `n=2..6&r=3&b=3..9`.
#[derive(Debug, Clone)]
pub struct Grid {
    link: Link,
    ranges: Vec<(Field, RangeInclusive<u64>)>,
}

impl Grid {
    /// If `link` shows the Paper view on ranges, puts those in place of its scenario.
    pub fn spell_out_paper(link: &mut Link) -> Result<(), Failure> {
        if VIEW.get(&*link) == Ok(View::Paper)
            && IS_RANGE.get(&*link)?
            && let CheckClaims::Ranges(ranges) = CheckClaims::from_link(link)?
        {
            set_ranges(link, &ranges);
        }
        Ok(())
    }

    pub fn count(&self) -> u64 {
        self.ranges.iter().map(|(_, range)| length(range)).fold(1, u64::saturating_mul)
    }

    pub fn cases(self) -> impl Iterator<Item = Link> {
        (0..self.count()).map(move |index| self.case(index))
    }

    fn case(&self, mut index: u64) -> Link {
        let mut case = self.link.clone();
        for (field, range) in self.ranges.iter().rev() {
            case.set(field.key(), (range.start() + index % length(range)).to_string());
            index /= length(range);
        }
        case
    }
}

fn length(range: &RangeInclusive<u64>) -> u64 {
    (range.end() - range.start()).saturating_add(1)
}

fn set_ranges(link: &mut Link, ranges: &[RangeInclusive<u64>; 3]) {
    FIELDS.iter().for_each(|field| link.remove(field.key()));
    for (field, range) in FIELDS.iter().zip(ranges) {
        link.set(field.key(), format!("{}..{}", range.start(), range.end()));
    }
}

/// The range in `text`, or `None` for a number or a list, which stays the same in every case.
fn range(field: Field, text: &str) -> Result<Option<RangeInclusive<u64>>, Failure> {
    const FORM: &str = "A range has a whole number at each end, as in 2..6.";

    let Some((first, last)) = text.split_once("..") else {
        let is_number = whole_number(text).map(drop);
        let checked = match field {
            Field::Rate | Field::Depth => is_number.or_else(|_| text.parse::<List>().map(drop)),
            _ => is_number,
        };
        return checked.map(|()| None).map_err(|cause| format!("{cause} {FORM}").into());
    };
    let end = |text: &str| whole_number(text).ok().filter(|_| !text.contains('.')).ok_or(FORM);
    match (end(first)?, end(last.strip_prefix('=').unwrap_or(last))?) {
        (first, last) if first <= last => Ok(Some(first..=last)),
        (first, last) => {
            Err(format!("The range {first}..{last} is empty. Put the smaller number first.").into())
        }
    }
}

impl FromLink for Grid {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        let mut grid = Self { link: link.clone(), ranges: Vec::new() };
        for field in FIELDS {
            let Some(text) = link.get(field.key()) else { continue };
            let range = range(field, text).map_err(|cause| format!("{}: {cause}", field.name()))?;
            grid.ranges.extend(range.map(|range| (field, range)));
        }
        let lengths = grid.ranges.iter().map(|(_, range)| u128::from(length(range)));
        CASES.check(lengths.fold(1, u128::saturating_mul))?;
        // An input that is missing would be missing from every case.
        match grid.case(grid.count() - 1).regulator() {
            Err(error) if link.get(error.field().key()).is_none() => Err(error.into()),
            _ => Ok(grid),
        }
    }
}

/// The CSV that `gtbr sweep --optimize` writes, for the cases of the Paper view.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum TabulateCases {
    /// Those on which the paper's claims are checked.
    Checked(CheckClaims),
    /// Every combination of N, r and B, whether or not the paper speaks of it.
    All([RangeInclusive<u64>; 3]),
}

impl TabulateCases {
    fn cases(self) -> Result<Vec<Link>, Failure> {
        match self {
            Self::Checked(claims) => {
                Ok(claims.cases()?.problems().iter().map(|it| Link::to(&it.standard())).collect())
            }
            Self::All(ranges) => {
                let mut link = Link::default();
                set_ranges(&mut link, &ranges);
                let grid = Grid::from_link(&link)?;
                SEARCH_CASES.check(grid.count())?;
                Ok(grid.cases().collect())
            }
        }
    }
}

impl Task for TabulateCases {
    type Answer = String;

    fn run(self, context: &mut Context) -> Result<String, Failure> {
        let (cases, columns) = (self.cases()?, Columns::UtilityAndOptimum);
        let mut csv = columns.names().join(",") + "\n";
        for (done, case) in cases.iter().enumerate() {
            let row = columns.row(case, &mut |share| {
                context.progress((done as f64 + share) / cases.len() as f64);
                ControlFlow::Continue(())
            });
            writeln!(csv, "{row}")?;
        }
        Ok(csv)
    }
}
