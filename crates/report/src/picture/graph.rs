//! Draws the nodes themselves, over their links.

use psbpg_network::Memberships;

use super::first_group;
use super::sample::Sample;
use crate::scene::{Colour, Figure, Marker, Point, Shape, Stroke};

/// A sample of a network with a place for each node.
pub(super) struct Graph<'a> {
    pub(super) sample: &'a Sample,
    pub(super) places: &'a [Point],
    /// The groups that give nodes their colours.
    pub(super) groups: &'a Memberships,
    pub(super) colour_of: fn(usize) -> Colour,
    /// Whether groups have shapes of their own as well.
    pub(super) has_shapes: bool,
}

impl Graph<'_> {
    pub(super) fn group_at(&self, position: usize) -> Option<usize> {
        first_group(self.groups, self.sample.nodes[position])
    }

    pub(super) fn symbol(&self, groups: &[u32], at: Point, radius: f64) -> Shape {
        let [first, second] = [0, 1].map(|rank| groups.get(rank).map(|&group| group as usize));
        let marker = first
            .filter(|_| self.has_shapes)
            .map_or(Marker::Circle, Marker::nth);
        let outline = match second {
            Some(second) => Stroke::solid((self.colour_of)(second), 0.55 * radius),
            None => Stroke::solid(Colour::WHITE, (0.16 * radius).min(1.0)),
        };
        marker.shape(
            at,
            radius,
            first.map_or(Colour::FAINT, self.colour_of),
            outline,
        )
    }

    pub(super) fn draw(&self, figure: &mut Figure) {
        self.draw_links(figure);
        let degrees = self.sample.degrees();
        let mean_degree = degrees.iter().sum::<f64>() / degrees.len() as f64;
        let usual = (0.46 * self.spacing()).clamp(1.8, 8.0);
        let mut order: Vec<usize> = (0..degrees.len()).collect();
        order.sort_by(|&a, &b| degrees[a].total_cmp(&degrees[b]));
        for position in order {
            let prominence = ((degrees[position] + 1.0) / (mean_degree + 1.0)).sqrt();
            let radius = usual * (0.6 + 0.4 * prominence).min(2.2);
            let groups = self.groups.of(self.sample.nodes[position]);
            figure.add(self.symbol(groups, self.places[position], radius));
        }
    }

    /// The median distance from a node to its nearest neighbour, judged from up to 100 nodes.
    fn spacing(&self) -> f64 {
        let nearest = |from: usize| {
            let others = self
                .places
                .iter()
                .enumerate()
                .filter(|&(other, _)| other != from);
            others
                .map(|(_, &place)| place - self.places[from])
                .fold(f64::MAX, |least, away| least.min(away.dot(away)))
                .sqrt()
        };
        let count = self.places.len();
        let mut distances: Vec<f64> = (0..count).step_by(count / 100 + 1).map(nearest).collect();
        distances.sort_by(f64::total_cmp);
        distances.get(distances.len() / 2).copied().unwrap_or(0.0)
    }
}
