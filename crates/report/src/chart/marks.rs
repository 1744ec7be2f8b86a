//! Draws the data of one panel.

use plotters::prelude::{FontStyle, PathElement, Polygon, Rectangle};
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::clip::{clip_across, clip_edge, clip_line};
use super::frame::{Chart, Frame, INSET};
use super::panel::{Panel, Sample, Series};
use super::style::Style;
use crate::scene::{Area, Colour, Font, Plotted, Point, Stroke, units};

const BAND_OPACITY: f64 = 0.15;

/// The shares of an axis that are on it, however they were rounded.
pub(super) const ON_AXIS: std::ops::RangeInclusive<f64> = -1e-6..=1.0 + 1e-6;

pub(super) struct Marks<'a, 'b> {
    pub(super) panel: &'a Panel,
    pub(super) frame: &'a Frame,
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
        let zero = self.frame.y.share(0.0);
        if self.panel.marks_zero && ON_AXIS.contains(&zero) {
            let ends = [(0.0, -INSET.x), (1.0, INSET.x)].map(|(x, more)| {
                let (x, y) = self.place(Point::new(x, zero));
                (x + units(more), y)
            });
            self.root
                .draw(&PathElement::new(ends, Stroke::solid(Colour::MUTED, 1.0)))?;
        }
        for series in &self.panel.series {
            for stretch in stretches(self.panel, series).filter(|stretch| stretch.len() > 1) {
                self.draw_band(series.style, stretch)?;
            }
        }
        let crowds = self.panel.crowds();
        let mut placed = vec![0; crowds.len()];
        let (pitch, mut counts) = (self.pitch(&crowds), Vec::new());
        for series in &self.panel.series {
            let (style, has_markers) = (series.style, self.panel.has_markers(series));
            for stretch in stretches(self.panel, series).filter(|stretch| stretch.len() > 1) {
                self.draw_line(style, stretch)?;
            }
            let is_drawn = |at: usize| series.samples.get(at).is_some_and(|s| s.mean.is_finite());
            for (at, sample) in series.samples.iter().enumerate() {
                let mut x = self.frame.x.share(sample.x);
                if let Some(before) = placed.get_mut(sample.x as usize) {
                    let steps = f64::from(*before) - (crowds[sample.x as usize] - 1) as f64 / 2.0;
                    x += steps * pitch / (self.width - 2.0 * INSET.x);
                    *before += 1;
                }
                let is_alone =
                    !crowds.is_empty() || !(is_drawn(at.wrapping_sub(1)) || is_drawn(at + 1));
                if !is_drawn(at) || !ON_AXIS.contains(&x) {
                    continue;
                } else if !sample.values.is_empty() {
                    self.draw_box(style, &sample.values, x, 0.8 * pitch)?;
                } else if is_alone {
                    self.draw_error_bar(style, sample, x)?;
                }
                let (y, is_short) = (
                    self.frame.y.share(sample.mean),
                    sample.short_of_runs.is_some(),
                );
                if sample.values.is_empty()
                    && (has_markers || is_alone || is_short)
                    && ON_AXIS.contains(&y)
                {
                    style.draw_marker(self.root, self.place(Point::new(x, y)), is_short)?;
                }
                let top = if is_alone {
                    sample.heights().fold(sample.mean, f64::max)
                } else {
                    sample.mean
                };
                let top = Point::new(x, self.frame.y.share(top).clamp(0.0, 1.0));
                counts.extend(sample.short_of_runs.zip(Some(top)));
            }
        }
        counts
            .into_iter()
            .try_for_each(|(runs, top)| self.write_count(runs, top))
    }

    /// The pixels between points that stand side by side in a category.
    fn pitch(&self, crowds: &[usize]) -> f64 {
        let has_boxes = self.panel.samples().any(|sample| !sample.values.is_empty());
        let most = crowds.iter().copied().max().unwrap_or(1);
        let room = 0.72 * self.width / (crowds.len() * most).max(1) as f64;
        room.min(if has_boxes { 50.0 } else { 16.0 })
    }

    /// The line through a height of each sample, in shares of the axes, as far as x is shown.
    fn pieces(&self, stretch: &[Sample], height: impl Fn(&Sample) -> f64) -> Vec<Vec<Point>> {
        let Frame { x, y, .. } = self.frame;
        let point = |sample: &Sample| Point::new(x.share(sample.x), y.share(height(sample)));
        let line: Vec<Point> = stretch.iter().map(point).collect();
        clip_across(&line, *ON_AXIS.start(), *ON_AXIS.end())
    }

    pub(super) fn place(&self, point: Point) -> (i32, i32) {
        self.chart.backend_coord(&(point.x, point.y))
    }

    fn draw_band(&self, style: Style, stretch: &[Sample]) -> Plotted {
        if stretch
            .iter()
            .all(|sample| sample.band.is_none_or(|(low, high)| low == high))
        {
            return Ok(());
        }
        let tops = self.pieces(stretch, |s| s.band.map_or(s.mean, |(_, high)| high));
        let bottoms = self.pieces(stretch, |s| s.band.map_or(s.mean, |(low, _)| low));
        let opacity = BAND_OPACITY / if style.is_reference { 2.0 } else { 1.0 };
        for (top, bottom) in tops.iter().zip(&bottoms) {
            let [top, bottom] = [top, bottom].map(|edge| clip_edge(edge, 0.0, 1.0).into_iter());
            let outline: Vec<_> = top.chain(bottom.rev()).map(|at| (at.x, at.y)).collect();
            let band = Polygon::new(outline, style.colour.with_opacity(opacity));
            self.chart.plotting_area().draw(&band)?;
        }
        Ok(())
    }

    fn draw_line(&self, style: Style, stretch: &[Sample]) -> Plotted {
        for line in self.pieces(stretch, |sample| sample.mean) {
            for piece in clip_line(&line, *ON_AXIS.start(), *ON_AXIS.end()) {
                let path = piece.into_iter().map(|point| self.place(point)).collect();
                style.draw_line(self.root, path)?;
            }
        }
        Ok(())
    }

    /// Says how many runs lie beneath `top`, over whatever else is there.
    fn write_count(&self, runs: usize, top: Point) -> Plotted {
        let (font, text, (x, y)) = (Font::regular(10.0), format!("n = {runs}"), self.place(top));
        let (half, y) = (
            units(font.width(&text.as_str().into()) / 2.0),
            y - units(10.0),
        );
        let corners = [(x - half, y - units(5.0)), (x + half, y + units(5.0))];
        self.root
            .draw(&Rectangle::new(corners, Colour::WHITE.with_opacity(0.8)))?;
        let centred = Pos::new(HPos::Center, VPos::Center);
        self.root
            .draw_text(&text, &font.style(FontStyle::Normal).pos(centred), (x, y))
    }

    fn draw_error_bar(&self, style: Style, sample: &Sample, x: f64) -> Plotted {
        let ends = <[f64; 2]>::from(sample.band.unwrap_or_default()).map(|y| self.frame.y.share(y));
        let [from, to] = ends.map(|y| self.place(Point::new(x, y.clamp(0.0, 1.0))));
        if from != to {
            let line = |from, to| {
                (self.root).draw(&PathElement::new(
                    [from, to],
                    Stroke::solid(style.colour, 1.2),
                ))
            };
            line(from, to)?;
            // An end that was cut off gets no cap.
            for (_, (x, y)) in ends
                .iter()
                .zip([from, to])
                .filter(|(end, _)| ON_AXIS.contains(*end))
            {
                line((x - units(3.0), y), (x + units(3.0), y))?;
            }
        }
        Ok(())
    }
}
