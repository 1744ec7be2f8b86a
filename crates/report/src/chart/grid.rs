//! Arranges a chart's panels in rows and columns.

use super::frame::Frame;
use super::marks::Marks;
use super::panel::Panel;
use super::style::Styles;
use crate::label::Label;
use crate::scene::{Anchor, Colour, Figure, Font, MARGIN, Point, Rect, Text};
use crate::{Error, LineChart};

const COLUMN_GAP: f64 = 18.0;
const ROW_GAP: f64 = 14.0;

impl LineChart {
    pub(super) fn lay_out(&self) -> Result<Figure, Error> {
        let panels = &self.panels;
        let usual = if panels.len() == 4 { 2 } else { 3 };
        let columns = self.columns.unwrap_or(usual).clamp(1, panels.len());
        let size = self.panel_size(panels, columns);
        let frames = self.frames(panels, columns, size);
        let styles = Styles::assign(panels);

        let mut lefts = Vec::new();
        let mut right = MARGIN;
        for column in 0..columns {
            let in_column = frames.iter().skip(column).step_by(columns);
            let left = right + in_column.map(Frame::room_left).fold(0.0, f64::max);
            lefts.push(left);
            right = left + size.x + COLUMN_GAP;
        }

        let mut figure = Figure::new(right);
        let rows = panels.chunks(columns).zip(frames.chunks(columns));
        for (row, (panels, frames)) in rows.enumerate() {
            let most = |room: fn(&Frame) -> f64| frames.iter().map(room).fold(0.0, f64::max);
            let top = figure.height + most(Frame::room_above) + if row > 0 { ROW_GAP } else { 0.0 };
            figure.height = top + size.y + most(Frame::room_below);
            for ((panel, frame), &left) in panels.iter().zip(frames).zip(&lefts) {
                let area = Rect::new(left, top, size.x, size.y);
                draw_panel(&mut figure, panel, frame, &styles, area)?;
            }
        }
        styles.add_legend(&mut figure)?;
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
        let width_needed =
            |panel: &Panel| (panel.categories.len() * (11 * panel.series.len() + 12)) as f64;
        let widest = panels.iter().map(width_needed).fold(usual.x, f64::max);
        Point::new(widest.min(3.0 * usual.x), usual.y)
    }

    fn frames(&self, panels: &[Panel], columns: usize, size: Point) -> Vec<Frame> {
        let mut frames: Vec<Frame> = Vec::new();
        for (index, panel) in panels.iter().enumerate() {
            let sharing = if self.share_axes {
                panels
            } else {
                std::slice::from_ref(panel)
            };
            let mut frame = Frame::new(panel, sharing, size);
            if self.share_axes && !index.is_multiple_of(columns) {
                frame.shows_y_text = !frame.has_same_y(&frames[index - 1]);
            }
            frames.push(frame);
        }
        frames
    }
}

fn draw_panel(
    figure: &mut Figure,
    panel: &Panel,
    frame: &Frame,
    styles: &Styles,
    area: Rect,
) -> Result<(), Error> {
    let middle = area.centre();
    let top = Point::new(middle.x, area.top - frame.room_above());
    figure.stack(&frame.title, Font::LABEL, top);
    figure.plot(|root| {
        let marks = Marks {
            panel,
            frame,
            styles,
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
