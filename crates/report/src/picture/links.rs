//! Draws the links, with their signs and directions.

use std::collections::BTreeMap;

use psbpg_network::Network;
use psbpg_network::wording::{counted, whole};

use super::graph::Graph;
use super::sample::Sample;
use crate::scene::{Colour, Figure, Point, Shape, Stroke};

/// A path is one layer of ink however often it crosses itself, so links go into many paths.
const LINKS_PER_PATH: usize = 150;

/// Among more links than this, arrows could not be made out.
const MAX_ARROWS: usize = 1000;

/// What the links of `sample` mean, where they are not plain.
pub(super) fn notes(network: &Network, sample: &Sample) -> impl Iterator<Item = String> {
    let layers = network.layers().len();
    let negative = match (sample.negative.len(), sample.negative_count) {
        (0, _) => None,
        (drawn, all) if drawn == all => Some("Dashed lines are negative links.".into()),
        (drawn, all) => Some(format!(
            "Dashed lines are {} of the {} among these nodes.",
            whole(drawn),
            counted(all, "negative link")
        )),
    };
    let direction = network.arcs().map(|_| match sample.links.len() {
        ..=MAX_ARROWS => "An arrow marks a link that runs one way only.".into(),
        _ => "The links' directions are not drawn.".into(),
    });
    let layers = (layers > 1).then(|| format!("The {layers} layers are drawn together."));
    [layers, negative, direction].into_iter().flatten()
}

impl Graph<'_> {
    /// Links inside a group take its colour, over grey ones between groups.
    pub(super) fn draw_links(&self, figure: &mut Figure) {
        self.draw_negative_links(figure);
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
        if !self.sample.one_way.is_empty() && self.sample.links.len() <= MAX_ARROWS {
            let arrows = self.sample.one_way.iter().map(|&link| self.arrow(link));
            let stroke = Stroke::solid(Colour::INK.with_opacity(0.6), 1.0);
            figure.add(Shape::Lines(arrows.collect(), stroke));
        }
    }

    fn draw_negative_links(&self, figure: &mut Figure) {
        let ink = (4.0 / (self.sample.negative.len() as f64).sqrt()).min(0.6);
        for links in self.sample.negative.chunks(LINKS_PER_PATH) {
            let line = |&(from, to): &(usize, usize)| vec![self.places[from], self.places[to]];
            let stroke = Stroke::solid(Colour::NEGATIVE.with_opacity(ink), 1.0);
            figure.add(Shape::Dashes(links.iter().map(line).collect(), stroke));
        }
    }

    /// It stands past the middle of its link, where no node hides it.
    fn arrow(&self, (source, target): (usize, usize)) -> Vec<Point> {
        let along = self.places[target] - self.places[source];
        let back = along * (-7.0 / along.length().max(1.0));
        let (tip, side) = (
            self.places[source] + along * 0.62,
            Point::new(back.y, -back.x) * 0.5,
        );
        vec![tip + back + side, tip, tip + back - side]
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
