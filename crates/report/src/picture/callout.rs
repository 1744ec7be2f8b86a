//! Word clouds on cards beside the network, each joined to an outline round its community.

use std::f64::consts::TAU;

use super::Cloud;
use super::badge::draw_badge;
use super::cloud::{self, Word};
use crate::label::Label;
use crate::scene::{
    Anchor, Colour, Figure, Font, MARGIN, Point, Rect, Shape, Stroke, Text, extent,
};

pub(super) const CARD_WIDTH: f64 = 372.0;
const CLOUD_SIZE: Point = Point::new(CARD_WIDTH - 2.0 * PADDING, 250.0);
const PADDING: f64 = 8.0;
const HEADER_HEIGHT: f64 = 30.0;
const CARD_GAP: f64 = 12.0;
const OUTLINE_GAP: f64 = 13.0;

pub(super) struct Callout {
    community: usize,
    title: Label,
    words: Vec<Word>,
    /// The top and the bottom of the words, about their origin.
    reach: (f64, f64),
    colour: Colour,
    /// Positions in the sample.
    members: Vec<usize>,
    card: Rect,
    is_left: bool,
}

impl Callout {
    pub(super) fn new(cloud: &Cloud, members: Vec<usize>, colour: Colour) -> Self {
        let mut words: Vec<_> = (cloud.words.iter())
            .filter(|(word, weight)| weight.is_finite() && !word.is_empty())
            .map(|(word, weight)| (Label::literal(word), *weight))
            .collect();
        words.sort_by(|a, b| b.1.total_cmp(&a.1));
        words.truncate(cloud::MAX_WORDS);
        let words = cloud::arrange(&words, CLOUD_SIZE);
        let edges = words
            .iter()
            .flat_map(|word| [word.room.top, word.room.bottom()]);
        let reach = extent(edges).unwrap_or_default();
        let height = (HEADER_HEIGHT + reach.1 - reach.0 + 2.0 * PADDING).ceil();
        let card = Rect::new(0.0, 0.0, CARD_WIDTH, height);
        let (community, title) = (cloud.community, cloud.title.clone());
        Self {
            community,
            title,
            words,
            reach,
            colour,
            members,
            card,
            is_left: true,
        }
    }

    fn centre(&self, places: &[Point]) -> Point {
        Point::mean(self.members.iter().map(|&member| places[member]))
    }

    /// The convex hull of the members, widened and rounded: in each direction, the farthest one.
    fn outline(&self, places: &[Point]) -> Vec<Point> {
        const DIRECTIONS: u32 = 90;
        let corner = |step: u32| {
            let outwards = Point::polar(OUTLINE_GAP, TAU * f64::from(step) / f64::from(DIRECTIONS));
            let members = self.members.iter().map(|&member| places[member]);
            Some(members.max_by(|a, b| a.dot(outwards).total_cmp(&b.dot(outwards)))? + outwards)
        };
        (0..DIRECTIONS).filter_map(corner).collect()
    }

    pub(super) fn draw_outline(&self, figure: &mut Figure, places: &[Point]) {
        if !self.members.is_empty() {
            let stroke = Stroke::solid(self.colour, 1.3);
            figure.add(Shape::Polygon(
                self.outline(places),
                self.colour.with_opacity(0.06),
                Some(stroke),
            ));
        }
    }

    /// The line from the card to the nearest corner of the outline, and the number at its end.
    pub(super) fn draw_leader(&self, figure: &mut Figure, places: &[Point]) {
        let x = if self.is_left {
            self.card.right()
        } else {
            self.card.left
        };
        let y = self
            .centre(places)
            .y
            .clamp(self.card.top + 15.0, self.card.bottom() - 15.0);
        let start = Point::new(x, y);
        let distance = |point: &Point| (*point - start).length();
        let outline = self.outline(places).into_iter();
        if let Some(end) = outline.min_by(|a, b| distance(a).total_cmp(&distance(b))) {
            figure.line(start, end, Stroke::solid(self.colour, 1.8));
            // Set a little outside the outline, the number hides no node.
            let outside = end + (start - end) * (7.0 / distance(&end).max(7.0));
            draw_badge(figure, self.community + 1, outside, self.colour);
        }
    }

    pub(super) fn draw_card(&self, figure: &mut Figure) {
        let Rect {
            left, top, width, ..
        } = self.card;
        let header = Rect::new(left, top, width, HEADER_HEIGHT);
        let tint = self.colour.mix(Colour::WHITE, 0.87);
        figure.add(Shape::Polygon(header.corners().to_vec(), tint, None));
        figure.outline(self.card, Stroke::solid(self.colour, 1.3));
        let at = |x| Point::new(left + x, header.centre().y);
        draw_badge(figure, self.community + 1, at(19.0), self.colour);
        let title = Font::TITLE.elide(&self.title, width - 46.0);
        figure.text(Text::new(title, Font::TITLE, at(38.0), Anchor::Start).centred_vertically());

        let origin = Point::new(
            self.card.centre().x,
            header.bottom() + PADDING - self.reach.0,
        );
        for word in &self.words {
            // Small type needs more contrast than the palette's colours have on white.
            let colour = self
                .colour
                .mix(Colour::INK, 0.6 - 0.5 * word.prominence.sqrt());
            let text = Text::new(
                word.label.clone(),
                word.font,
                origin + word.anchor(),
                Anchor::Middle,
            );
            figure.text(Text {
                exact_width: true,
                ..text.coloured(colour)
            });
        }
    }
}

fn stacked_height(callouts: &[Callout]) -> f64 {
    callouts
        .iter()
        .map(|callout| callout.card.height + CARD_GAP)
        .sum::<f64>()
        - CARD_GAP
}

/// Puts the cards in two columns at the edges of `figure`, in the order in which their communities
/// lie, and returns the height of the taller column, or `least_height`.
pub(super) fn place_cards(
    callouts: &mut [Callout],
    places: &[Point],
    figure: &Figure,
    least_height: f64,
) -> f64 {
    callouts.sort_by(|a, b| a.centre(places).x.total_cmp(&b.centre(places).x));
    let middle = callouts.len() / 2;
    let odd_one_is_left = callouts.len() % 2 == 1 && callouts[middle].centre(places).x <= 0.0;
    let (left, right) = callouts.split_at_mut(middle + usize::from(odd_one_is_left));
    let height = stacked_height(left)
        .max(stacked_height(right))
        .max(least_height);

    for (column, is_left) in [(left, true), (right, false)] {
        column.sort_by(|a, b| a.centre(places).y.total_cmp(&b.centre(places).y));
        let spare = (height - stacked_height(column)) / (column.len() + 1) as f64;
        let mut top = figure.height + spare;
        for callout in column {
            callout.is_left = is_left;
            callout.card.left = if is_left {
                MARGIN
            } else {
                figure.width - MARGIN - CARD_WIDTH
            };
            callout.card.top = top.round();
            top += callout.card.height + CARD_GAP + spare;
        }
    }
    height
}
