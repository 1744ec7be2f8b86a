//! Puts the parts of a network picture together.

use psbpg_network::wording::{counted, whole};
use psbpg_network::{Memberships, stream};

use super::badge::{MAX_BADGES, label_communities};
use super::callout::{CARD_WIDTH, Callout, place_cards};
use super::graph::Graph;
use super::layout::{bounds, fit_into, lay_out};
use super::sample::{SAMPLED_COMMUNITIES, Sample};
use super::{NetworkPicture, first_group, links};
use crate::label::Label;
use crate::legend::add_legend;
use crate::scene::{Colour, Figure, Font, MARGIN, Point, Rect};

/// The most room that the nodes get, alone and between word clouds.
const ROOM_ALONE: Point = Point::new(760.0, 640.0);
const ROOM_BETWEEN_CLOUDS: Point = Point::new(520.0, 520.0);
const BORDER: f64 = 20.0;
const MAX_LEGEND_ENTRIES: usize = 30;

/// A picture, and where in it each drawn node lies.
pub(crate) struct Drawing {
    pub(crate) figure: Figure,
    pub(crate) places: Vec<(usize, Point)>,
    /// The communities that have a label.
    pub(crate) labelled: Vec<usize>,
    /// The height above the key and the notes.
    pub(crate) bare_height: f64,
    /// What the picture leaves out, and what its marks mean.
    pub(crate) notes: Vec<String>,
}

impl NetworkPicture<'_> {
    /// The picture must have passed its [`check`](Self::check).
    pub(crate) fn compose(&self, memberships: &Memberships) -> Drawing {
        let classes = self
            .classes
            .as_ref()
            .map(|(classes, _)| Memberships::new(classes));
        let sample = Sample::new(self.network, memberships, &mut stream(self.seed, 0));
        let mut members = vec![Vec::new(); self.communities.community_count()];
        for (position, &node) in sample.nodes.iter().enumerate() {
            for &community in memberships.of(node) {
                members[community as usize].push(position);
            }
        }
        let colour_of = match classes {
            Some(_) => Colour::category,
            None => Colour::community,
        };
        let mut callouts: Vec<Callout> = (self.clouds.iter())
            .map(|cloud| {
                let members = members[cloud.community].clone();
                let nodes = members.iter().map(|&position| sample.nodes[position]);
                let group = classes.as_ref().map_or(Some(cloud.community), |classes| {
                    dominant_class(classes, nodes)
                });
                Callout::new(cloud, members, group.map_or(Colour::MUTED, colour_of))
            })
            .collect();

        let mut places = lay_out(&sample, memberships, &mut stream(self.seed, 1));
        let mut figure = self.make_room(&mut places, &mut callouts);
        let groups = classes.as_ref().unwrap_or(memberships);
        let graph = Graph {
            sample: &sample,
            places: &places,
            groups,
            colour_of,
            has_shapes: classes.is_some(),
        };
        for callout in &callouts {
            callout.draw_outline(&mut figure, &places);
        }
        graph.draw(&mut figure);
        for callout in &callouts {
            callout.draw_card(&mut figure);
            callout.draw_leader(&mut figure, &places);
        }
        if callouts.is_empty() && members.len() > 1 {
            let ring = match classes {
                Some(_) => |_| Colour::INK,
                None => colour_of,
            };
            label_communities(&mut figure, &members, &places, self.first_number, ring);
        }
        let labelled = (0..members.len().min(MAX_BADGES)).filter(|&at| !members[at].is_empty());
        let (labelled, notes) = (Vec::from_iter(labelled), self.notes(&graph, &members));
        let bare_height = figure.height + MARGIN;
        figure.group("key", |figure| {
            match &self.classes {
                Some((_, names)) => add_class_legend(figure, &graph, names),
                None if callouts.is_empty() => self.add_key(figure, &labelled),
                None => {}
            }
            for note in &notes {
                figure.height += 4.0;
                figure.paragraph(&Label::literal(note), Font::TICK, Colour::MUTED);
            }
        });
        Drawing {
            figure: figure.finish(),
            places: sample.nodes.into_iter().zip(places).collect(),
            labelled,
            bare_height,
            notes,
        }
    }

    /// Starts the figure, and moves the nodes and the cards to their places in it.
    fn make_room(&self, places: &mut [Point], callouts: &mut [Callout]) -> Figure {
        let (room, beside) = match callouts {
            [] => (ROOM_ALONE, MARGIN + BORDER),
            _ => (ROOM_BETWEEN_CLOUDS, MARGIN + CARD_WIDTH + 2.0 * BORDER),
        };
        let mut figure = Figure::new(room.x + 2.0 * beside);
        let height = if callouts.is_empty() {
            fit_into(places, Rect::new(0.0, 0.0, room.x, room.y));
            bounds(places).height + 2.0 * BORDER
        } else {
            // Between two columns of cards, the room is taller than it is wide.
            for place in places.iter_mut() {
                *place = Point::new(place.y, 1.25 * place.x);
            }
            place_cards(callouts, places, &figure, room.y)
        };
        fit_into(
            places,
            Rect::new(
                beside,
                figure.height + BORDER,
                room.x,
                height - 2.0 * BORDER,
            ),
        );
        figure.height += height;
        figure
    }

    fn notes(&self, graph: &Graph<'_>, members: &[Vec<usize>]) -> Vec<String> {
        let (is_outlined, sample) = (!self.clouds.is_empty(), graph.sample);
        let has_unlabelled = members.iter().skip(MAX_BADGES).any(|own| !own.is_empty());
        let has_rings = (sample.nodes.iter()).any(|&node| graph.groups.of(node).len() > 1);
        let notes = [
            is_outlined.then(|| {
                "Outlines mark the communities found, which the layout draws together.".into()
            }),
            self.omission(sample),
            (has_unlabelled && !is_outlined).then(|| {
                let count = whole(members.len());
                format!("Of the {count} communities, the first {MAX_BADGES} are labelled.")
            }),
            (has_rings && self.classes.is_none())
                .then(|| "A ring has the colour of a node's second community.".into()),
        ];
        let notes = notes.into_iter().flatten();
        notes.chain(links::notes(self.network, sample)).collect()
    }

    fn omission(&self, sample: &Sample) -> Option<String> {
        let (nodes, links) = (self.network.node_count(), self.network.link_count());
        let part = |drawn: usize, all: usize, noun| {
            format!("{} of the {}", whole(drawn), counted(all, noun))
        };
        let drawn_links = part(sample.links.len(), links, "link");
        if sample.nodes.len() < nodes {
            let drawn_nodes = part(sample.nodes.len(), nodes, "node");
            let source = match sample.is_of_first {
                true => format!("the first {SAMPLED_COMMUNITIES} communities"),
                false => "each community in proportion to its size".into(),
            };
            Some(format!(
                "A sample is drawn: {drawn_nodes}, from {source}, and {drawn_links}."
            ))
        } else {
            (sample.links.len() < links)
                .then(|| format!("A sample is drawn: every node, and {drawn_links}."))
        }
    }
}

fn add_class_legend(figure: &mut Figure, graph: &Graph<'_>, names: &[Label]) {
    let (listed, rest) = names.split_at(names.len().min(MAX_LEGEND_ENTRIES));
    for (group, at) in (0..).zip(add_legend(figure, listed, 12.0)) {
        figure.add(graph.symbol(&[group], at, 5.5));
    }
    if !rest.is_empty() {
        let more = format!("and {} more", rest.len());
        figure.paragraph(&Label::literal(&more), Font::LEGEND, Colour::MUTED);
    }
}

/// The class of at least two thirds of `nodes`. A more mixed community takes no class's colour.
fn dominant_class(classes: &Memberships, nodes: impl Iterator<Item = usize>) -> Option<usize> {
    let mut firsts: Vec<usize> = nodes
        .filter_map(|node| first_group(classes, node))
        .collect();
    firsts.sort_unstable();
    let mut runs = firsts.chunk_by(|a, b| a == b);
    runs.find(|run| 3 * run.len() >= 2 * firsts.len())
        .map(|run| run[0])
}
