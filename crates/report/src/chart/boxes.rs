//! Single values, over a box of their quartiles.

use plotters::prelude::{Circle, PathElement, Rectangle};

use super::marks::{Marks, ON_AXIS};
use super::style::Style;
use crate::scene::{Colour, Plotted, Point, Stroke, units};

/// Steps of this share of a width spread any number of points evenly.
const GOLDEN: f64 = 0.618_033_988_749_895;

/// The value `share` of the way through `sorted`, between neighbours as NumPy has it.
fn quantile(sorted: &[f64], share: f64) -> f64 {
    let position = share * (sorted.len() - 1) as f64;
    let [below, above] = [position.floor(), position.ceil()].map(|at| sorted[at as usize]);
    below + position.fract() * (above - below)
}

impl Marks<'_, '_> {
    /// Draws `values`, which are not empty, about the share `x` of the axis and `width` pixels wide.
    pub(super) fn draw_box(&self, style: Style, values: &[f64], x: f64, width: f64) -> Plotted {
        let mut sorted = values.to_vec();
        sorted.sort_by(f64::total_cmp);
        let at = |value: f64, across: f64| {
            let (x, y) = self.place(Point::new(x, self.frame.y.share(value).clamp(0.0, 1.0)));
            (x + units(across * width), y)
        };
        let is_shown = |value: f64| ON_AXIS.contains(&self.frame.y.share(value));
        let [least, low, median, high, most] =
            [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| quantile(&sorted, share));
        let (thin, corners) = (
            Stroke::solid(style.colour, 1.0),
            [at(high, -0.5), at(low, 0.5)],
        );
        self.root
            .draw(&PathElement::new([at(least, 0.0), at(most, 0.0)], thin))?;
        self.root.draw(&Rectangle::new(
            corners,
            style.colour.mix(Colour::WHITE, 0.85),
        ))?;
        let outline = [
            (high, -0.5),
            (high, 0.5),
            (low, 0.5),
            (low, -0.5),
            (high, -0.5),
        ];
        self.root.draw(&PathElement::new(
            outline.map(|(value, across)| at(value, across)),
            thin,
        ))?;
        if is_shown(median) {
            let ends = [at(median, -0.5), at(median, 0.5)];
            self.root
                .draw(&PathElement::new(ends, Stroke::solid(Colour::INK, 1.6)))?;
        }
        for (place, &value) in sorted
            .iter()
            .enumerate()
            .filter(|&(_, &value)| is_shown(value))
        {
            let across = 0.8 * ((0.5 + place as f64 * GOLDEN).fract() - 0.5);
            self.root.draw(&Circle::new(
                at(value, across),
                units(1.9),
                style.colour.with_opacity(0.7),
            ))?;
        }
        Ok(())
    }
}

#[test]
fn quartiles_are_those_of_numpy() {
    let quartiles = [0.25, 0.5, 0.75].map(|share| quantile(&[1.0, 2.0, 4.0, 8.0], share));
    assert_eq!(quartiles, [1.75, 3.0, 5.0]);
}
