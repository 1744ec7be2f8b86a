//! The numbers that label communities in a picture.

use std::f64::consts::TAU;

use super::layout::bounds;
use crate::label::Label;
use crate::scene::{Anchor, Colour, Figure, Font, Point, Shape, Stroke, Text};

const BADGE_RADIUS: f64 = 11.0;

/// More labels than this would crowd out the picture.
pub(super) const MAX_BADGES: usize = 60;

/// A label may hide a few of so many dots, and so stands among them.
const CROWD: usize = 40;

/// The rings of spots that are tried round a community's middle, and the gap between two.
const RINGS: (u32, f64) = (14, 5.0);
const SPOTS_ON_RING: u32 = 16;

/// Draws the number of a community in a ring.
pub(super) fn draw_badge(figure: &mut Figure, number: usize, at: Point, colour: Colour) {
    let number = number.to_string();
    let font = Font {
        size: (24.0 / number.len() as f64).min(12.0),
        bold: true,
    };
    figure.group("badge", |figure| {
        let ring = Stroke::solid(colour, 1.8);
        figure.add(Shape::Circle(at, BADGE_RADIUS, Colour::WHITE, Some(ring)));
        let text = Text::new(Label::literal(&number), font, at, Anchor::Middle);
        figure.text(text.centred_vertically());
    });
}

/// Labels the first communities, each given as positions in `places`. A label that stands outside
/// its community is joined to it by a line.
pub(super) fn label_communities(
    figure: &mut Figure,
    members: &[Vec<usize>],
    places: &[Point],
    first_number: usize,
    colour_of: fn(usize) -> Colour,
) {
    let mut badges: Vec<(usize, Point)> = Vec::new();
    let listed = members.iter().enumerate().take(MAX_BADGES);
    for (community, members) in listed.filter(|(_, members)| !members.is_empty()) {
        let own = Vec::from_iter(members.iter().map(|&member| places[member]));
        let at = best_spot(&own, places, &badges);
        let distance = |place: &Point| (*place - at).length();
        let nearest = own
            .iter()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let room = bounds(&own);
        let offset = at - room.centre();
        if let Some(&nearest) = nearest
            && (2.0 * offset.x.abs() > room.width || 2.0 * offset.y.abs() > room.height)
        {
            figure.line(at, nearest, Stroke::solid(colour_of(community), 1.8));
        }
        badges.push((community, at));
    }
    for (community, at) in badges {
        draw_badge(figure, first_number + community, at, colour_of(community));
    }
}

/// The spot near the middle of the `own` places that hides least.
fn best_spot(own: &[Point], places: &[Point], badges: &[(usize, Point)]) -> Point {
    const CLEARANCE: f64 = BADGE_RADIUS + 7.0;
    let (centre, room) = (Point::mean(own.iter().copied()), bounds(places));
    let is_within = |a: Point, b: Point, reach: f64| (a - b).dot(a - b) < reach * reach;
    let reach = f64::from(RINGS.0) * RINGS.1 + CLEARANCE;
    let near = places.iter().copied();
    let near = Vec::from_iter(near.filter(|&at| own.len() < CROWD && is_within(at, centre, reach)));
    let mut best = (f64::MAX, centre);
    for step in 0..RINGS.0 * SPOTS_ON_RING {
        // A label goes six rings farther out rather than hide a dot that is one of few.
        let ring = f64::from(step / SPOTS_ON_RING);
        if 0.5 * ring >= best.0 {
            break;
        }
        let turn = f64::from(step % SPOTS_ON_RING) / f64::from(SPOTS_ON_RING);
        let at = centre + Point::polar(RINGS.1 * ring, TAU * turn);
        let offset = at - room.centre();
        let is_outside = offset.x.abs() > room.width / 2.0 + CLEARANCE
            || offset.y.abs() > room.height / 2.0 + CLEARANCE;
        let is_taken = (badges.iter()).any(|&(_, other)| is_within(other, at, 2.2 * BADGE_RADIUS));
        let hidden = |dots: &[Point]| {
            dots.iter()
                .filter(|&&dot| is_within(dot, at, CLEARANCE))
                .count()
        };
        // The fewer dots a community has, the more it matters that they show.
        let hidden_own = 8.0 * hidden(own) as f64 / own.len() as f64;
        let cost = 0.5 * ring
            + 3.0 * hidden(&near).min(2) as f64
            + hidden_own
            + 1e3 * f64::from(u8::from(is_outside || is_taken));
        if cost < best.0 {
            best = (cost, at);
        }
    }
    best.1
}
