//! The push of every node on every other, by the approximation of Barnes and Hut. The points of a
//! leaf walk the tree together, so that one decision serves them all and their sums run side by side.

use crate::scene::Point;

/// A cell acts as one charge on a leaf that is farther away than this many times its size.
const FAR: f32 = 0.8;

/// Added to squared distances, so that nodes in one place do not push infinitely hard.
const SOFTENING: f32 = 1e-3;

/// The most points in a leaf.
const LANES: usize = 16;

/// A node and its place.
type Body = (usize, [f32; 2]);

struct Cell {
    centre: [f32; 2],
    /// The least and the greatest coordinates.
    corners: [[f32; 2]; 2],
    bodies: std::ops::Range<usize>,
    /// The squared distance from which the cell need not be opened.
    far_squared: f32,
    /// The first cell that is not inside this one.
    next: usize,
}

impl Cell {
    fn is_leaf(&self) -> bool {
        self.bodies.len() <= LANES
    }

    fn is_far_from(&self, leaf: &Self) -> bool {
        let [low, high] = leaf.corners;
        let gap =
            |axis: usize| self.centre[axis] - self.centre[axis].max(low[axis]).min(high[axis]);
        gap(0) * gap(0) + gap(1) * gap(1) > self.far_squared
            && !self.bodies.contains(&leaf.bodies.start)
    }
}

/// The force on each point, each charge's being 1/distance, and a bound on how fast it changes.
pub(super) fn repulsion(points: &[Point]) -> Vec<(Point, f64)> {
    let places = points.iter().map(|at| [at.x as f32, at.y as f32]);
    let (mut bodies, mut cells) = (Vec::from_iter(places.enumerate()), Vec::new());
    divide(&mut bodies, 0, &mut cells);
    let mut pushes = vec![(Point::default(), 0.0); points.len()];
    for leaf in cells.iter().filter(|cell| cell.is_leaf()) {
        let own = &bodies[leaf.bodies.clone()];
        let (mut sums, mut index) = (Sums::at(own), 0);
        while let Some(cell) = cells.get(index) {
            index = if cell.is_far_from(leaf) {
                sums.add(cell.centre, cell.bodies.len() as f32);
                cell.next
            } else if cell.is_leaf() {
                (bodies[cell.bodies.clone()].iter()).for_each(|&(_, at)| sums.add(at, 1.0));
                cell.next
            } else {
                index + 1
            };
        }
        for (lane, &(node, _)) in own.iter().enumerate() {
            let [x, y, stiffness] =
                [sums.along_x, sums.along_y, sums.stiffness].map(|all| all[lane]);
            // A point met itself too, which gave it no force but all the stiffness that one can.
            let stiffness = (stiffness - 1.0 / SOFTENING).max(0.0);
            pushes[node] = (Point::new(x.into(), y.into()), stiffness.into());
        }
    }
    pushes
}

/// Adds a binary tree of `cells`, each followed directly by its first half, and puts the `bodies`,
/// which start at `first`, in its order.
fn divide(bodies: &mut [Body], first: usize, cells: &mut Vec<Cell>) {
    let (mut sum, mut low, mut high) = ([0.0; 2], [f32::MAX; 2], [f32::MIN; 2]);
    for (_, at) in &*bodies {
        sum = [sum[0] + at[0], sum[1] + at[1]];
        low = [low[0].min(at[0]), low[1].min(at[1])];
        high = [high[0].max(at[0]), high[1].max(at[1])];
    }
    let axis = usize::from(high[1] - low[1] > high[0] - low[0]);
    let (index, far) = (cells.len(), FAR * (high[axis] - low[axis]));
    let centre = sum.map(|sum| sum / bodies.len() as f32);
    cells.push(Cell {
        centre,
        corners: [low, high],
        bodies: first..first + bodies.len(),
        // Rounding may put the centre of points that coincide a little beside them.
        far_squared: far * far + SOFTENING,
        next: 0,
    });
    if !cells[index].is_leaf() {
        // The order fixes how the sums round, so it is not left to a library.
        let mut below = 0;
        for at in 0..bodies.len() {
            bodies.swap(at, below);
            below += usize::from(bodies[below].1[axis] < centre[axis]);
        }
        let below = below.clamp(1, bodies.len() - 1);
        let (lower, upper) = bodies.split_at_mut(below);
        divide(lower, first, cells);
        divide(upper, first + below, cells);
    }
    cells[index].next = cells.len();
}

#[derive(Default)]
struct Sums {
    x: [f32; LANES],
    y: [f32; LANES],
    along_x: [f32; LANES],
    along_y: [f32; LANES],
    stiffness: [f32; LANES],
}

impl Sums {
    fn at(bodies: &[Body]) -> Self {
        let mut sums = Self::default();
        for (lane, &(_, at)) in bodies.iter().enumerate() {
            [sums.x[lane], sums.y[lane]] = at;
        }
        sums
    }

    #[inline]
    fn add(&mut self, [x, y]: [f32; 2], charge: f32) {
        for lane in 0..LANES {
            let (x, y) = (self.x[lane] - x, self.y[lane] - y);
            let strength = charge / (x * x + y * y + SOFTENING);
            self.along_x[lane] += x * strength;
            self.along_y[lane] += y * strength;
            self.stiffness[lane] += strength;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_force_is_near_the_sum_over_all_pairs() {
        let spiral = |index: u32| Point::polar(f64::from(index).sqrt(), 2.4 * f64::from(index));
        let points: Vec<Point> = (0..300).map(spiral).collect();
        for (&point, (force, _)) in points.iter().zip(repulsion(&points)).skip(100) {
            let pushes = points.iter().map(|&other| point - other);
            let exact = pushes.fold(Point::default(), |sum, away| {
                sum + away * (1.0 / (away.dot(away) + f64::from(SOFTENING)))
            });
            assert!((force - exact).length() < 0.1 * exact.length());
        }
    }

    #[test]
    fn points_in_one_place_do_not_move() {
        let pushes = repulsion(&[Point::new(0.1, 0.7); 40]);
        assert!(pushes.iter().all(|(force, _)| force.length() == 0.0));
    }
}
