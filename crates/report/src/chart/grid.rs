//! Arranges a chart's panels in rows and columns.

use std::collections::HashMap;

use super::frame::{Axes, Frame};
use super::keys::Keys;
use super::marks::Marks;
use super::panel::Panel;
use crate::label::Label;
use crate::scene::{Anchor, Colour, Figure, Font, MARGIN, Point, Rect, Text};
use crate::{Error, LineChart};

const COLUMN_GAP: f64 = 18.0;
const ROW_GAP: f64 = 14.0;
/// About the least width of a panel with its text, and the least of its plotting area.
const LEAST_WIDTHS: (f64, f64) = (190.0, 80.0);

impl LineChart {
    pub(super) fn lay_out(&self) -> Result<Figure, Error> {
        let panels = &self.panels;
        let keys = Keys::new(panels, self.legend);
        let room = self.width.map(|width| width.floor() - keys.room_right());
        let most = room.map_or(3, |room| ((room / LEAST_WIDTHS.0) as usize).min(3));
        let usual = if panels.len() == 4 { most.min(2) } else { most };
        let columns = self.columns.unwrap_or(usual).clamp(1, panels.len());
        let mut size = self.panel_size(panels, columns);
        let mut frames = self.frames(panels, columns, size);
        // The text around a panel changes a little with its size, so a second try comes closer.
        for room in room.into_iter().cycle().take(2) {
            let spare = room - lefts(&frames, columns, size).1;
            size.x = (size.x + spare / columns as f64).max(LEAST_WIDTHS.1);
            size.y = (0.68 * size.x).clamp(120.0, 420.0).round();
            frames = self.frames(panels, columns, size);
        }
        let (lefts, right) = lefts(&frames, columns, size);

        let mut figure = Figure::new(right + keys.room_right() - 1e-6);
        // Thousands of panels are refused before any is drawn.
        Figure::check_side(size.y * panels.len().div_ceil(columns) as f64)?;
        let rows = panels.chunks(columns).zip(frames.chunks(columns));
        for (row, (panels, frames)) in rows.enumerate() {
            let most = |room: fn(&Frame) -> f64| frames.iter().map(room).fold(0.0, f64::max);
            let top = figure.height + most(Frame::room_above) + if row > 0 { ROW_GAP } else { 0.0 };
            figure.height = top + size.y + most(Frame::room_below);
            for ((panel, frame), &left) in panels.iter().zip(frames).zip(&lefts) {
                let area = Rect::new(left, top, size.x, size.y);
                draw_panel(&mut figure, panel, frame, area)?;
            }
        }
        keys.draw(&mut figure)?;
        Ok(figure.finish())
    }

    /// The size of each panel's plotting area, which grows to keep dodged points apart.
    fn panel_size(&self, panels: &[Panel], columns: usize) -> Point {
        let usual = match columns {
            _ if self.is_compact => Point::new(310.0, 190.0),
            1 => Point::new(480.0, 310.0),
            2 => Point::new(350.0, 250.0),
            _ => Point::new(290.0, 230.0),
        };
        let width_needed = |panel: &Panel| {
            let has_boxes = panel.samples().any(|sample| !sample.values.is_empty());
            let each = if has_boxes { 26 } else { 11 };
            let crowd = panel.crowds().into_iter().max().unwrap_or(0);
            (panel.categories.len() * (each * crowd + 12)) as f64
        };
        let widest = panels.iter().map(width_needed).fold(usual.x, f64::max);
        Point::new(widest.min(3.0 * usual.x), usual.y)
    }

    fn frames(&self, panels: &[Panel], columns: usize, size: Point) -> Vec<Frame> {
        let mut known = HashMap::new();
        let mut frames: Vec<Frame> = Vec::new();
        for (index, panel) in panels.iter().enumerate() {
            let sharing = if self.share_axes {
                panels
            } else {
                &panels[index..=index]
            };
            // Panels that share their axes all get those of the first.
            let axes = known.entry(if self.share_axes { 0 } else { index });
            let axes = axes.or_insert_with(|| Axes::new(panel, sharing, size));
            let mut frame = Frame::new(panel, axes.clone(), size);
            frame.shows_y_text = !self.share_axes || index.is_multiple_of(columns);
            frames.push(frame);
        }
        frames
    }
}

/// The left edge of each column of panels, and the width of them all.
fn lefts(frames: &[Frame], columns: usize, size: Point) -> (Vec<f64>, f64) {
    let (mut lefts, mut right) = (Vec::new(), MARGIN);
    for column in 0..columns {
        let in_column = frames.iter().skip(column).step_by(columns);
        let left = right + in_column.map(Frame::room_left).fold(0.0, f64::max);
        lefts.push(left);
        right = left + size.x + COLUMN_GAP;
    }
    (lefts, right)
}

fn draw_panel(figure: &mut Figure, panel: &Panel, frame: &Frame, area: Rect) -> Result<(), Error> {
    let middle = area.centre();
    let top = Point::new(middle.x, area.top - frame.room_above());
    figure.stack(&frame.title, Font::LABEL, top);
    figure.plot(|root| {
        let marks = Marks {
            panel,
            frame,
            root,
            chart: frame.draw(root, area)?,
            width: area.width,
        };
        marks.draw()
    })?;
    if !panel.samples().any(|sample| sample.mean.is_finite()) {
        let notice = Label::literal("no data");
        figure.text(Text::new(notice, Font::LABEL, middle, Anchor::Middle).coloured(Colour::MUTED));
    }
    Ok(())
}
