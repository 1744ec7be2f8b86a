//! The axes of one panel, and the room that their text takes.

use plotters::prelude::{Cartesian2d, ChartBuilder, ChartContext, FontStyle};

use super::panel::{Panel, Sample};
use crate::axis::Axis;
use crate::label::Label;
use crate::scene::{
    Area, Colour, Font, Plotted, Point, Rect, SLANT_DEGREES, Stroke, Typesetter, extent, part,
    units,
};

/// The space between the ends of an axis and the edge of the panel, which keeps markers whole.
pub(super) const INSET: Point = Point::new(12.0, 8.0);
const TICK_LENGTH: f64 = 4.0;
/// plotters sets a tick's text this far from the axis.
const TICK_GAP: f64 = 2.0 * TICK_LENGTH;
const MAX_SLANTED_WIDTH: f64 = 130.0;

/// A panel's axes. It takes each coordinate as its [share](Axis::share) of the axis.
pub(super) type Chart<'a> = ChartContext<'a, Typesetter<'a>, Cartesian2d<Axis, Axis>>;

pub(super) struct Frame {
    pub(super) x: Axis,
    pub(super) y: Axis,
    is_slanted: bool,
    pub(super) title: Vec<Label>,
    x_label: Vec<Label>,
    y_label: Vec<Label>,
    pub(super) shows_y_text: bool,
}

#[derive(Clone)]
pub(super) struct Axes {
    x: Axis,
    y: Axis,
    is_slanted: bool,
}

impl Axes {
    /// The axes of `panel`, which span the data of the panels that are `sharing` them.
    pub(super) fn new(panel: &Panel, sharing: &[Panel], size: Point) -> Self {
        let length = size.x - 2.0 * INSET.x;
        let samples = || sharing.iter().flat_map(Panel::samples);
        let (x, is_slanted) = match panel.x_range {
            _ if panel.is_categorical() => categories(&panel.categories, length),
            Some(range) => (
                Axis::between(range, panel.log_x, (length / 45.0) as usize + 2).thinned(length),
                false,
            ),
            None => (
                Axis::over(
                    samples().map(|sample| sample.x).collect(),
                    panel.log_x,
                    length,
                    panel.is_x_measured,
                ),
                false,
            ),
        };
        let most = match size.y {
            260.0.. => 9,
            150.0.. => 7,
            _ => 6,
        };
        let y = match panel.y_range {
            Some(range) => Axis::between(range, panel.log_y, most),
            None => {
                let heights = samples()
                    .flat_map(Sample::heights)
                    .chain(panel.marks_zero.then_some(0.0));
                let unknown = (f64::from(u8::from(panel.log_y)), 1.0);
                let (low, high) =
                    extent(heights.filter(|&y| y > 0.0 || !panel.log_y)).unwrap_or(unknown);
                Axis::covering(low, high, panel.log_y, most)
            }
        };
        Self { x, y, is_slanted }
    }
}

impl Frame {
    pub(super) fn new(panel: &Panel, Axes { x, y, is_slanted }: Axes, size: Point) -> Self {
        Self {
            x: x.inset(INSET.x),
            y: y.inset(INSET.y),
            is_slanted,
            title: Font::LABEL.wrap(&panel.title, size.x, 2),
            x_label: Font::LABEL.wrap(&panel.x_label, size.x, 2),
            y_label: Font::LABEL.wrap(&panel.y_label, size.y, 2),
            shows_y_text: true,
        }
    }

    pub(super) fn room_above(&self) -> f64 {
        height_of(&self.title, Font::LABEL) + 4.0
    }

    pub(super) fn room_left(&self) -> f64 {
        let overhang = match self.x.ticks.first() {
            Some((_, first)) if self.is_slanted => slant(Font::TICK.widest(first)).x - INSET.x,
            _ => 0.0,
        };
        self.y_text_width().max(overhang.ceil())
    }

    pub(super) fn room_below(&self) -> f64 {
        let ticks = if self.is_slanted {
            slant(self.x.widest_tick(Font::TICK)).y + Font::TICK.size
        } else {
            let heights = (self.x.ticks.iter()).map(|(_, lines)| height_of(lines, Font::TICK));
            heights.fold(0.0, f64::max)
        };
        (TICK_GAP + ticks + 1.0).ceil() + height_of(&self.x_label, Font::LABEL)
    }

    fn y_text_width(&self) -> f64 {
        if !self.shows_y_text {
            return TICK_LENGTH;
        }
        let ticks = self.y.widest_tick(Font::TICK) + TICK_GAP + 4.0;
        (height_of(&self.y_label, Font::LABEL) + ticks).ceil()
    }

    /// Draws the axes around `area`.
    pub(super) fn draw<'a>(&self, root: &Area<'a>, area: Rect) -> Plotted<Chart<'a>> {
        let (left, below) = (self.y_text_width(), self.room_below());
        let whole = Rect::new(
            area.left - left,
            area.top,
            left + area.width,
            area.height + below,
        );
        let mut chart = ChartBuilder::on(&part(root, whole))
            .y_label_area_size(units(left))
            .x_label_area_size(units(below))
            .build_cartesian_2d(self.x.of_shares(), self.y.of_shares())?;
        let x_style = match self.is_slanted {
            true => FontStyle::Oblique,
            false => FontStyle::Normal,
        };
        let mut mesh = chart.configure_mesh();
        mesh.disable_x_mesh()
            .bold_line_style(Stroke::solid(Colour::GRID, 1.0))
            .axis_style(Stroke::solid(Colour::INK, 1.0))
            .set_all_tick_mark_size(units(TICK_LENGTH))
            .x_label_style(Font::TICK.style(x_style))
            .y_label_style(Font::TICK.style(FontStyle::Normal))
            .axis_desc_style(Font::LABEL.style(FontStyle::Normal))
            .x_desc(Label::encode(&self.x_label));
        if self.shows_y_text {
            mesh.y_desc(Label::encode(&self.y_label));
        } else {
            mesh.y_label_formatter(&|_| String::new());
        }
        mesh.draw()?;
        Ok(chart)
    }
}

/// An axis on which category i stands at i, and whether its names must be slanted to fit.
fn categories(names: &[Label], length: f64) -> (Axis, bool) {
    let slot = length / names.len() as f64;
    let wrap = |name: &Label| Font::TICK.wrap(name, slot - 6.0, 2);
    let is_cut = |line: Label| line.characters().last() == Some(('…', false));
    let is_slanted = names.iter().flat_map(wrap).any(is_cut);
    let stride = (1.5 * Font::TICK.size / slot).ceil() as usize;
    let ticks = names.iter().enumerate().map(|(index, name)| {
        let lines = match is_slanted {
            false => wrap(name),
            true if index.is_multiple_of(stride) => Font::TICK.wrap(name, MAX_SLANTED_WIDTH, 1),
            true => Vec::new(),
        };
        (index as f64, lines)
    });
    let axis = Axis::new(-0.5, names.len() as f64 - 0.5, ticks.collect());
    (axis, is_slanted)
}

/// How far a slanted label of the given width reaches across and down.
fn slant(width: f64) -> Point {
    Point::polar(width, SLANT_DEGREES.to_radians())
}

fn height_of(lines: &[Label], font: Font) -> f64 {
    lines.len() as f64 * font.line_height()
}
