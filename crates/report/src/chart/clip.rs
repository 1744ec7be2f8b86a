//! Cuts lines and bands to a range of y. plotters would move the points outside it to its edge,
//! which bends the lines that lead to them.

use crate::scene::Point;

/// The line with a point added wherever it crosses `low` or `high`.
fn with_crossings(line: &[Point], low: f64, high: f64) -> Vec<Point> {
    let mut points: Vec<Point> = line.first().copied().into_iter().collect();
    for pair in line.windows(2) {
        let (from, to) = (pair[0], pair[1]);
        let levels = if from.y < to.y {
            [low, high]
        } else {
            [high, low]
        };
        for level in levels {
            if from.y.min(to.y) < level && level < from.y.max(to.y) {
                let share = (level - from.y) / (to.y - from.y);
                points.push(Point::new(from.x + share * (to.x - from.x), level));
            }
        }
        points.push(to);
    }
    points
}

/// The pieces of `line` that lie within the range.
pub(super) fn clip_line(line: &[Point], low: f64, high: f64) -> Vec<Vec<Point>> {
    let points = with_crossings(line, low, high);
    let pieces = points.split(|point| !(low..=high).contains(&point.y));
    pieces
        .filter(|piece| piece.len() > 1)
        .map(<[Point]>::to_vec)
        .collect()
}

/// The pieces of `line` whose x lies within the range.
pub(super) fn clip_across(line: &[Point], low: f64, high: f64) -> Vec<Vec<Point>> {
    let turned = |line: &[Point]| Vec::from_iter(line.iter().map(|at| Point::new(at.y, at.x)));
    let pieces = clip_line(&turned(line), low, high);
    pieces.iter().map(|piece| turned(piece)).collect()
}

/// The edge of a band, running along the end of the range wherever it would leave it.
pub(super) fn clip_edge(edge: &[Point], low: f64, high: f64) -> Vec<Point> {
    let points = with_crossings(edge, low, high).into_iter();
    points
        .map(|point| Point::new(point.x, point.y.clamp(low, high)))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn points(pairs: &[(f64, f64)]) -> Vec<Point> {
        pairs.iter().map(|&(x, y)| Point::new(x, y)).collect()
    }

    #[test]
    fn a_peak_is_cut_where_it_leaves_the_range() {
        let peak = points(&[(0.0, 0.0), (2.0, 2.0), (6.0, -2.0)]);
        assert_eq!(
            clip_line(&peak, 0.0, 1.0),
            [
                points(&[(0.0, 0.0), (1.0, 1.0)]),
                points(&[(3.0, 1.0), (4.0, 0.0)])
            ]
        );
        assert_eq!(
            clip_edge(&peak, 0.0, 1.0),
            points(&[
                (0.0, 0.0),
                (1.0, 1.0),
                (2.0, 1.0),
                (3.0, 1.0),
                (4.0, 0.0),
                (6.0, 0.0)
            ])
        );
    }
}
