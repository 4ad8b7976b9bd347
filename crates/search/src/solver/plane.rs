//! Planes that lie above the score everywhere.

use super::progress::Progress;
use super::simplex::Dense;
use super::space::{GridPoint, Space};
use super::tables::Tables;
use crate::Stop;

/// Binary places of the fixed-point numbers that choose a cell.
const PLACES: u32 = 32;

/// The plane that touches the interpolated score at `x`.
///
/// It runs through a chain of whole points, from ⌊x⌋ up by one coordinate at a time in order
/// of falling fractional part. `visit` sees each of them with its score.
pub(super) fn touching(
    x: &[f64],
    space: &Space,
    tables: &mut Tables,
    progress: &mut Progress,
    visit: &mut dyn FnMut(&[i64], f64),
) -> Result<Dense, Stop> {
    let inside = strictly_inside(x, space);
    let mut point: GridPoint = inside.iter().map(|x| x >> PLACES).collect();
    let mut order: Vec<u64> =
        (0..).zip(&inside).map(|(index, &x)| (x as u64) << PLACES | index).collect();
    order.sort_unstable();

    tables.load(&point);
    let mut score = tables.score();
    let mut plane = Dense { normal: vec![1.0; point.len() + 1].into(), most: score };
    loop {
        progress.offer(&point, score);
        visit(&point, score);
        progress.spend(tables.take_work())?;
        let Some(key) = order.pop() else { return Ok(plane) };
        let coordinate = key as u32 as usize;
        tables.raise(coordinate);
        let raised = tables.score();
        plane.normal[coordinate] = score - raised;
        plane.most += (score - raised) * point[coordinate] as f64;
        point[coordinate] += 1;
        score = raised;
    }
}

/// `x` in fixed point, nudged so that R and C rise strictly and C stays below R.
/// Every corner of its cell is then a regulator, however the remaining ties are broken.
fn strictly_inside(x: &[f64], space: &Space) -> Vec<i64> {
    let (floor, ceiling) = (-space.initial << PLACES, space.tokens << PLACES);
    let scale = (1_u64 << PLACES) as f64;
    let mut fixed: Vec<i64> = x.iter().map(|x| ((x * scale) as i64).min(ceiling)).collect();
    let (mut r, mut c) = (floor, floor);
    for pair in fixed.chunks_exact_mut(2) {
        c = pair[1].max(c + 1);
        r = pair[0].max(r.max(c) + 1);
        pair.copy_from_slice(&[r, c]);
    }
    (r, c) = (ceiling, ceiling);
    for pair in fixed.chunks_exact_mut(2).rev() {
        r = pair[0].min(r - 1);
        c = pair[1].min(c.min(r) - 1);
        pair.copy_from_slice(&[r, c]);
    }
    fixed
}
