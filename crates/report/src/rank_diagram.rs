//! The critical-difference diagram.

use crate::Style;
use crate::label::Label;
use crate::scene::{Anchor, Colour, Figure, Font, MARGIN, Marker, Point, Stroke, Text};

const AXIS_LENGTH: f64 = 340.0;
const LONGEST_NAME: f64 = 240.0;
const ROW_HEIGHT: f64 = 19.0;
const BAR_PITCH: f64 = 8.0;
/// How far the lines to the names reach beyond the axis.
const OVERHANG: f64 = 10.0;

/// Contenders on an axis of mean ranks, with bars that join those which no test tells apart.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct RankDiagram {
    /// Each one's name, mean rank and style, the best first.
    pub contenders: Vec<(Label, f64, Style)>,
    /// The first and the last contender under each bar.
    pub bars: Vec<(usize, usize)>,
    /// The width to fill, in pixels, with text of the usual size.
    pub width: Option<f64>,
}

impl RankDiagram {
    /// The contenders' names, each with its rank if there is room.
    fn names(&self, font: Font) -> Vec<Label> {
        let named = |has_ranks: bool| {
            let name = |(name, rank, _): &(Label, f64, Style)| {
                let rank = if has_ranks {
                    format!(" ({rank:.2})")
                } else {
                    String::new()
                };
                let name = font.elide(name, LONGEST_NAME);
                Label::from_iter(name.characters().chain(rank.chars().map(|c| (c, false))))
            };
            Vec::from_iter(self.contenders.iter().map(name))
        };
        // In a narrow figure, the axis needs the room more.
        let is_roomy = |width: f64| width - 2.0 * font.widest(&named(true)) > 0.6 * AXIS_LENGTH;
        named(self.width.is_none_or(is_roomy))
    }

    /// Lays the diagram out, in time linear in its contenders and bars.
    pub fn draw(&self) -> Figure {
        let (count, font) = (self.contenders.len(), Font::LEGEND);
        let names = self.names(font);
        let on_left = count.div_ceil(2);
        let [left, right] = [&names[..on_left], &names[on_left..]]
            .map(|side| (MARGIN + font.widest(side) + OVERHANG + 5.0).ceil());
        let length = self.width.map_or(AXIS_LENGTH, |width| {
            (width.floor() - left - right).max(80.0)
        });
        let x = |rank: f64| left + (rank - 1.0) / (count.max(2) - 1) as f64 * length;

        let mut figure = Figure::new(left + length + right);
        figure.stack(
            &["Mean rank".into()],
            Font::LABEL,
            Point::new(left + length / 2.0, MARGIN - 4.0),
        );
        let (top, ink) = (MARGIN + 36.0, Stroke::solid(Colour::INK, 1.0));
        figure.line(Point::new(left, top), Point::new(left + length, top), ink);
        let stride = (24.0 * count as f64 / length).ceil().max(1.0) as usize;
        for rank in (1..=count).step_by(stride) {
            let at = |rise: f64| Point::new(x(rank as f64), top - rise);
            figure.line(at(0.0), at(5.0), ink);
            figure.text(Text::new(
                rank.to_string().into(),
                Font::TICK,
                at(9.0),
                Anchor::Middle,
            ));
        }

        let first_row = top + 20.0 + BAR_PITCH * self.bars.len() as f64;
        for (place, (name, &(_, rank, style))) in
            names.into_iter().zip(&self.contenders).enumerate()
        {
            let (row, end, gap, anchor) = if place < on_left {
                (place, left - OVERHANG, -5.0, Anchor::End)
            } else {
                (
                    count - 1 - place,
                    left + length + OVERHANG,
                    5.0,
                    Anchor::Start,
                )
            };
            let y = first_row + row as f64 * ROW_HEIGHT;
            let (start, corner) = (Point::new(x(rank), top), Point::new(x(rank), y));
            let stroke = Stroke::solid(style.colour, 1.4);
            figure.line(start, corner, stroke);
            figure.line(corner, Point::new(end, y), stroke);
            figure.add(Marker::nth(style.marker).shape(
                start,
                3.6,
                style.colour,
                Stroke::solid(Colour::WHITE, 0.6),
            ));
            figure
                .text(Text::new(name, font, Point::new(end + gap, y), anchor).centred_vertically());
        }
        let rank = |place: usize| {
            self.contenders
                .get(place)
                .map_or(1.0, |contender| contender.1)
        };
        for (row, &(first, last)) in self.bars.iter().enumerate() {
            let y = top + 13.0 + row as f64 * BAR_PITCH;
            let ends = [x(rank(first)) - 4.0, x(rank(last)) + 4.0].map(|x| Point::new(x, y));
            figure.line(ends[0], ends[1], Stroke::solid(Colour::INK, 3.5));
        }
        figure.height = first_row + (on_left as f64 - 0.5) * ROW_HEIGHT;
        figure.finish()
    }
}
