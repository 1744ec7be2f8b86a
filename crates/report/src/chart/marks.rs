//! Draws the data of one panel.

use plotters::prelude::{PathElement, Polygon};

use super::clip::{clip_edge, clip_line};
use super::frame::{Chart, Frame, INSET};
use super::panel::{Panel, Sample, Series};
use super::style::{Styles, has_markers};
use crate::scene::{Area, Plotted, Point, Stroke, units};

const BAND_OPACITY: f64 = 0.15;

pub(super) struct Marks<'a, 'b> {
    pub(super) panel: &'a Panel,
    pub(super) frame: &'a Frame,
    pub(super) styles: &'a Styles,
    pub(super) root: &'a Area<'b>,
    pub(super) chart: Chart<'b>,
    /// The panel's width in pixels.
    pub(super) width: f64,
}

/// The stretches of a series between its gaps. A category is a stretch of its own.
fn stretches<'a>(panel: &Panel, series: &'a Series) -> impl Iterator<Item = &'a [Sample]> {
    let longest = if panel.is_categorical() {
        1
    } else {
        usize::MAX
    };
    let unbroken = series.samples.split(|sample| !sample.mean.is_finite());
    unbroken.flat_map(move |stretch| stretch.chunks(longest))
}

impl Marks<'_, '_> {
    /// All bands go first, so that none tints another series' line.
    pub(super) fn draw(&self) -> Plotted {
        for series in &self.panel.series {
            for stretch in stretches(self.panel, series).filter(|stretch| stretch.len() > 1) {
                self.draw_band(series, stretch)?;
            }
        }
        for (index, series) in self.panel.series.iter().enumerate() {
            for stretch in stretches(self.panel, series) {
                match stretch {
                    [_] => self.draw_lone_point(series, stretch, self.dodge(index))?,
                    _ => self.draw_line(series, stretch)?,
                }
            }
        }
        Ok(())
    }

    /// The line that lies `spreads` spreads above the means, in shares of the axes.
    fn line_at(&self, stretch: &[Sample], spreads: f64) -> Vec<Point> {
        let Frame { x, y, .. } = self.frame;
        let point = |s: &Sample| Point::new(x.share(s.x), y.share(s.mean + spreads * s.spread));
        stretch.iter().map(point).collect()
    }

    fn place(&self, point: Point) -> (i32, i32) {
        self.chart.backend_coord(&(point.x, point.y))
    }

    /// How far a series stands from the middle of its category, as a share of the axis.
    fn dodge(&self, index: usize) -> Point {
        if !self.panel.is_categorical() {
            return Point::default();
        }
        let count = self.panel.series.len() as f64;
        let slot = self.width / self.panel.categories.len() as f64;
        let pixels = (0.72 * slot / count).min(16.0) * (index as f64 - (count - 1.0) / 2.0);
        Point::new(pixels / (self.width - 2.0 * INSET.x), 0.0)
    }

    fn draw_band(&self, series: &Series, stretch: &[Sample]) -> Plotted {
        if stretch.iter().all(|sample| sample.spread == 0.0) {
            return Ok(());
        }
        let edge = |spreads| clip_edge(&self.line_at(stretch, spreads), 0.0, 1.0);
        let outline = edge(1.0).into_iter().chain(edge(-1.0).into_iter().rev());
        let outline: Vec<_> = outline.map(|point| (point.x, point.y)).collect();
        let opacity = BAND_OPACITY / if series.is_reference { 2.0 } else { 1.0 };
        let fill = self.styles.of(series).stroke.colour.with_opacity(opacity);
        self.chart
            .plotting_area()
            .draw(&Polygon::new(outline, fill))
    }

    fn draw_line(&self, series: &Series, stretch: &[Sample]) -> Plotted {
        let line = self.line_at(stretch, 0.0);
        for piece in clip_line(&line, 0.0, 1.0) {
            let path = piece.into_iter().map(|point| self.place(point)).collect();
            self.styles.of(series).draw_line(self.root, path)?;
        }
        if has_markers(self.panel, series) {
            (line.into_iter()).try_for_each(|point| self.draw_marker(series, point))?;
        }
        Ok(())
    }

    fn draw_marker(&self, series: &Series, at: Point) -> Plotted {
        if !(0.0..=1.0).contains(&at.y) {
            return Ok(());
        }
        (self.styles.of(series)).draw_marker(self.root, self.place(at))
    }

    fn draw_lone_point(&self, series: &Series, stretch: &[Sample], dodge: Point) -> Plotted {
        let [low, mean, high] =
            [-1.0, 0.0, 1.0].map(|spreads| self.line_at(stretch, spreads)[0] + dodge);
        let [from, to] = [low, high].map(|end| Point::new(end.x, end.y.clamp(0.0, 1.0)));
        if from.y < to.y {
            let stroke = Stroke::solid(self.styles.of(series).stroke.colour, 1.2);
            let line = |from, to| self.root.draw(&PathElement::new([from, to], stroke));
            line(self.place(from), self.place(to))?;
            // An end that was cut off gets no cap.
            for (end, _) in [(low, from), (high, to)].iter().filter(|(a, b)| a == b) {
                let (x, y) = self.place(*end);
                line((x - units(3.0), y), (x + units(3.0), y))?;
            }
        }
        self.draw_marker(series, mean)
    }
}
