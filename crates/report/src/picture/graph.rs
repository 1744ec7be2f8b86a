//! Draws the nodes and links themselves.

use std::collections::BTreeMap;

use psbpg_network::Memberships;

use super::first_group;
use super::sample::Sample;
use crate::scene::{Colour, Figure, Marker, Point, Shape, Stroke};

/// A path is one layer of ink however often it crosses itself, so links go into many paths.
const LINKS_PER_PATH: usize = 150;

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
    fn group_at(&self, position: usize) -> Option<usize> {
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

    /// Links inside a group take its colour, over grey ones between groups.
    fn draw_links(&self, figure: &mut Figure) {
        let mut by_group: BTreeMap<Option<usize>, Vec<(usize, usize)>> = BTreeMap::new();
        for &(from, to) in &self.sample.links {
            let group = self
                .group_at(from)
                .filter(|&group| self.group_at(to) == Some(group));
            by_group.entry(group).or_default().push((from, to));
        }
        // The more links there are, the fainter each is, so that the nodes stay in sight.
        let ink = 11.0 / (self.sample.links.len() as f64).sqrt();
        let width = (4.0 * ink).clamp(0.5, 1.4);
        for (group, links) in by_group {
            let colour = match group {
                Some(group) => (self.colour_of)(group).with_opacity((1.5 * ink).min(0.5)),
                None => Colour::MUTED.with_opacity(ink.min(0.45)),
            };
            let mut paths = vec![Vec::new(); links.len().div_ceil(LINKS_PER_PATH)];
            let path_count = paths.len();
            for (index, trail) in trails(&links).into_iter().enumerate() {
                paths[index % path_count]
                    .push(trail.iter().map(|&node| self.places[node]).collect());
            }
            for lines in paths {
                figure.add(Shape::Lines(lines, Stroke::solid(colour, width)));
            }
        }
    }
}

/// Joins links end to end, since a link that goes on from the last takes half the text in SVG.
fn trails(links: &[(usize, usize)]) -> Vec<Vec<usize>> {
    const MAX_NODES_ON_TRAIL: usize = 16;
    let nodes = links.iter().map(|&(from, to)| from.max(to) + 1).max();
    let mut links_at = vec![Vec::new(); nodes.unwrap_or(0)];
    for (index, &(from, to)) in links.iter().enumerate() {
        links_at[from].push(index);
        links_at[to].push(index);
    }
    let mut is_used = vec![false; links.len()];
    let mut trails = Vec::new();
    for (first, &(from, mut end)) in links.iter().enumerate() {
        if std::mem::replace(&mut is_used[first], true) {
            continue;
        }
        let mut trail = vec![from, end];
        while trail.len() < MAX_NODES_ON_TRAIL
            && let Some(next) = links_at[end].pop()
        {
            if !std::mem::replace(&mut is_used[next], true) {
                end = links[next].0 + links[next].1 - end;
                trail.push(end);
            }
        }
        trails.push(trail);
    }
    trails
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn trails_hold_every_link_once() {
        let links: Vec<_> = (0..12)
            .flat_map(|to| (0..to).map(move |from| (from, to)))
            .collect();
        let trails = trails(&links);
        let steps = trails.iter().flat_map(|trail| trail.windows(2));
        let mut walked: Vec<_> = steps
            .map(|step| (step[0].min(step[1]), step[0].max(step[1])))
            .collect();
        walked.sort_by_key(|&(from, to)| (to, from));
        assert_eq!(walked, links);
        assert!(trails.len() < links.len() / 4);
    }
}
