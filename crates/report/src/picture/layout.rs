//! A force layout that keeps each community together.
//!
//! Nodes repel each other, links are springs, and every node is pulled to the middle of its
//! communities and of the picture. Against a 1/distance repulsion, a pull in proportion to
//! distance spreads nodes evenly at a density that depends on the pull alone, so the same
//! constants serve for any number of nodes and communities.

use psbpg_network::{Memberships, Stream};
use rand::RngExt;

use super::repulsion::repulsion;
use super::sample::Sample;
use crate::scene::{Point, Rect, extent};

/// The fewest and the most iterations. Among many small dots the last ones change little.
const ITERATIONS: (usize, usize) = (40, 150);
/// The nodes times the iterations, within those.
const WORK: usize = 80_000;
const MOMENTUM: f64 = 0.75;
const COMMUNITY_PULL: f64 = 4.0;
const SPRING_INSIDE: f64 = 7.0;
const SPRING_BETWEEN: f64 = 0.6;

/// The pull to the middle of the picture, as a share of all that holds a community together.
/// The larger it is, the less space is left between communities.
const GRAVITY: f64 = 0.3;

struct Forces<'a> {
    /// The communities of each sampled node.
    communities: Vec<&'a [u32]>,
    community_count: usize,
    springs: Vec<(usize, usize, f64)>,
    gravity: f64,
}

impl<'a> Forces<'a> {
    fn new(sample: &Sample, memberships: &'a Memberships) -> Self {
        let communities: Vec<_> = sample
            .nodes
            .iter()
            .map(|&node| memberships.of(node))
            .collect();
        let degrees = sample.degrees();
        let mut inside = 0.0;
        let spring = |&(from, to): &(usize, usize)| {
            // Scaled by degree, the springs of a dense network pull no harder than a sparse one's.
            let share = 1.0 / f64::sqrt(degrees[from] * degrees[to]);
            if communities[from].first() != communities[to].first() {
                return (from, to, SPRING_BETWEEN * share);
            }
            inside += 2.0 * SPRING_INSIDE * share / degrees.len() as f64;
            (from, to, SPRING_INSIDE * share)
        };
        let springs = sample.links.iter().map(spring).collect();
        let last = communities.iter().copied().flatten().max();
        let community_count = last.map_or(0, |&last| last as usize + 1);
        Self {
            communities,
            community_count,
            springs,
            gravity: GRAVITY * (COMMUNITY_PULL + inside),
        }
    }

    fn community_centres(&self, points: &[Point]) -> Vec<Point> {
        let mut sums = vec![(Point::default(), 0.0); self.community_count];
        for (&point, communities) in points.iter().zip(&self.communities) {
            for &community in *communities {
                let (sum, count) = &mut sums[community as usize];
                *sum += point;
                *count += 1.0;
            }
        }
        sums.into_iter()
            .map(|(sum, count)| sum * (1.0 / f64::max(count, 1.0)))
            .collect()
    }

    /// Each node's force over its stiffness: about the step that would bring it to rest.
    fn steps(&self, points: &[Point]) -> Vec<Point> {
        let centres = self.community_centres(points);
        let own_force = |((&point, communities), push): ((&Point, &&[u32]), (Point, f64))| {
            let (mut force, stiffness) = push;
            if !communities.is_empty() {
                let home = Point::mean(communities.iter().map(|&index| centres[index as usize]));
                force += (home - point) * COMMUNITY_PULL;
            }
            (
                force - point * self.gravity,
                0.5 * stiffness + self.gravity + COMMUNITY_PULL,
            )
        };
        let mut forces: Vec<_> = points
            .iter()
            .zip(&self.communities)
            .zip(repulsion(points))
            .map(own_force)
            .collect();
        for &(from, to, strength) in &self.springs {
            for (node, other) in [(from, to), (to, from)] {
                forces[node].0 += (points[other] - points[node]) * strength;
                forces[node].1 += strength;
            }
        }
        forces
            .into_iter()
            .map(|(force, stiffness)| force * (1.0 / stiffness))
            .collect()
    }
}

/// A place for each sampled node, about the origin, with the longest extent from left to right.
pub(super) fn lay_out(
    sample: &Sample,
    memberships: &Memberships,
    random: &mut Stream,
) -> Vec<Point> {
    let forces = Forces::new(sample, memberships);
    let side = (sample.nodes.len() as f64).sqrt();
    let mut scatter =
        |_| Point::new(random.random::<f64>() - 0.5, random.random::<f64>() - 0.5) * side;
    let mut points: Vec<Point> = (0..sample.nodes.len()).map(&mut scatter).collect();
    let mut velocities = vec![Point::default(); points.len()];
    let iterations = (WORK / points.len().max(1)).clamp(ITERATIONS.0, ITERATIONS.1);
    for iteration in 0..iterations {
        let heat = (3.0 * (1.0 - iteration as f64 / iterations as f64)).min(1.0);
        for (node, step) in forces.steps(&points).into_iter().enumerate() {
            velocities[node] = (velocities[node] * MOMENTUM + step) * heat;
            points[node] += velocities[node];
        }
    }
    align(&points)
}

/// Centres the points and turns their principal axis to the horizontal.
fn align(points: &[Point]) -> Vec<Point> {
    let middle = Point::mean(points.iter().copied());
    let centred = points.iter().map(|&point| point - middle);
    let moments = Point::mean(
        centred
            .clone()
            .map(|p| Point::new(p.x * p.x - p.y * p.y, 2.0 * p.x * p.y)),
    );
    let axis = Point::polar(1.0, libm::atan2(moments.y, moments.x) / 2.0);
    centred
        .map(|point| Point::new(point.dot(axis), axis.cross(point)))
        .collect()
}

/// Scales `points` to the largest size that fits in `room`, and moves them to its middle. They
/// land on whole pixels, which are the shortest to write.
pub(super) fn fit_into(points: &mut [Point], room: Rect) {
    // However few the nodes, neighbours are drawn no farther apart than this.
    const MAX_SCALE: f64 = 160.0;
    let bounds = bounds(points);
    let scale = (room.width / bounds.width)
        .min(room.height / bounds.height)
        .min(MAX_SCALE);
    for point in points {
        let placed = room.centre() + (*point - bounds.centre()) * scale;
        *point = Point::new(placed.x.round(), placed.y.round());
    }
}

pub(super) fn bounds(points: &[Point]) -> Rect {
    let (left, right) = extent(points.iter().map(|point| point.x)).unwrap_or_default();
    let (top, bottom) = extent(points.iter().map(|point| point.y)).unwrap_or_default();
    Rect::new(left, top, right - left, bottom - top)
}
