//! Axis ranges and their ticks, as coordinates of plotters.

use psbpg_network::wording::{exponent, fixed, scientific, significant};
use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use plotters::coord::types::RangedCoordf64;

use crate::label::Label;
use crate::scene::{Font, extent, units};

/// The most values that an axis marks one by one.
const MAX_OWN_TICKS: usize = 13;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Axis {
    /// The value at the left or at the bottom.
    pub(crate) low: f64,
    pub(crate) high: f64,
    logarithmic: bool,
    /// The pixels between each end of the range and the edge of the plot.
    inset: f64,
    /// Each tick, with the lines of its text.
    pub(crate) ticks: Vec<(f64, Vec<Label>)>,
}

/// Whether a range is wide enough to be divided into ticks that read differently.
pub(crate) fn is_divisible(low: f64, high: f64) -> bool {
    high - low > (1e-10 * low.abs().max(high.abs())).max(1e-100)
}

impl Axis {
    pub(crate) fn new(low: f64, high: f64, ticks: Vec<(f64, Vec<Label>)>) -> Self {
        Self {
            low,
            high,
            logarithmic: false,
            inset: 0.0,
            ticks,
        }
    }

    /// An axis from `low` to `high` with at most `most` round ticks.
    pub(crate) fn linear(mut low: f64, mut high: f64, most: usize) -> Self {
        if !is_divisible(low, high) {
            let room = if low.abs() < 1e-90 {
                1.0
            } else {
                0.1 * low.abs()
            };
            (low, high) = (low - room, high + room);
        }
        // plotters compares with absolute tolerances, so it gets a range some hundreds long.
        let unit = libm::pow(10.0, (exponent(high - low) - 2).into());
        let range = RangedCoordf64::from(low / unit - 1e-3..high / unit + 1e-3);
        let points = range.key_points(most).into_iter();
        let values: Vec<f64> = points.map(|point| point.round() * unit).collect();

        Self::new(low, high, round_ticks(&values, low, high))
    }

    /// An axis that takes in `low` and `high`, and begins and ends on one of at most `most` ticks.
    pub(crate) fn covering(low: f64, high: f64, logarithmic: bool, most: usize) -> Self {
        let power = |exponent: i32| libm::pow(10.0, exponent.into());
        let round_values =
            |from: i32| (from..from + 4).flat_map(|at| [1.0, 2.0, 5.0].map(|m| m * power(at)));
        if logarithmic {
            let (mut from, mut to) = (exponent(low), exponent(high * 0.999_999) + 1);
            let below = round_values(from - 1).rfind(|&v| v <= low * 1.000_001);
            let above = round_values(to - 1).find(|&v| v >= high * 0.999_999);
            let (low, high) = (below.unwrap_or(low), above.unwrap_or(high));
            if high <= 300.0 * low {
                return Self::logarithmic(low, high, most);
            }
            let stride = ((to - from) as usize).div_ceil(most.max(2) - 1) as i32;
            (from, to) = (from.div_euclid(stride), -(-to).div_euclid(stride));
            let values: Vec<f64> = (from..=to).map(|at| power(at * stride)).collect();
            let axis = Self::new(
                values[0],
                values[values.len() - 1],
                exact_ticks(&values, true),
            );
            return Self {
                logarithmic,
                ..axis
            };
        }
        let Self { low, high, .. } = Self::linear(low, high, most);
        let ends = |step: f64| {
            (
                step,
                (low / step + 1e-6).floor(),
                (high / step - 1e-6).ceil(),
            )
        };
        let mut candidates = round_values(exponent(high - low) - 2).map(ends);
        let (step, from, to) = (candidates.find(|(_, from, to)| to - from < most.max(3) as f64))
            .unwrap_or_else(|| ends(high - low));
        let values: Vec<f64> = (0..=(to - from) as u32)
            .map(|at| (from + f64::from(at)) * step)
            .collect();
        Self::new(
            from * step,
            to * step,
            round_ticks(&values, from * step, to * step),
        )
    }

    /// A logarithmic axis between two positive values.
    pub(crate) fn logarithmic(mut low: f64, mut high: f64, most: usize) -> Self {
        if !is_divisible(1.0, high / low) {
            (low, high) = (low - low / 2.0, 2.0 * high);
        }
        let round_values = |multiples: &[f64], stride: usize| -> Vec<f64> {
            let powers = (exponent(low)..=exponent(high)).filter(|p| p % stride as i32 == 0);
            let powers = powers.map(|power| libm::pow(10.0, power.into()));
            (powers.flat_map(|power| multiples.iter().map(move |multiple| multiple * power)))
                .filter(|value| (low * 0.999_999..=high * 1.000_001).contains(value))
                .collect()
        };
        let values = if high > 300.0 * low {
            let decades = (exponent(high) - exponent(low)) as usize;
            round_values(&[1.0], decades.div_ceil(most))
        } else {
            round_values(&[1.0, 2.0, 5.0], 1)
        };
        let ticks = match values.len() {
            0 | 1 if is_divisible(low, high) => Self::linear(low, high, 6).ticks,
            _ => exact_ticks(&values, true),
        };
        Self {
            logarithmic: true,
            ..Self::new(low, high, ticks)
        }
    }

    /// A horizontal axis, `length` pixels long, over the finite `values`. A few values get a tick
    /// each, as a reader expects of a swept parameter, unless they are measurements.
    pub(crate) fn over(
        mut values: Vec<f64>,
        logarithmic: bool,
        length: f64,
        is_measured: bool,
    ) -> Self {
        values.sort_by(f64::total_cmp);
        values.dedup();
        let Some((low, high)) = extent(values.iter().copied()) else {
            return Self::linear(0.0, 1.0, 6);
        };
        let logarithmic = logarithmic && is_divisible(low, high);
        let mut most = (length / 45.0) as usize + 1;
        if values.len() <= MAX_OWN_TICKS && !is_measured {
            let ticks = exact_ticks(&values, logarithmic);
            let are_distinct = ticks.windows(2).all(|pair| pair[0].1 != pair[1].1);
            let axis = Self {
                ticks,
                logarithmic,
                ..Self::linear(low, high, most)
            };
            if are_distinct && axis.has_room(length) {
                return axis;
            }
        }
        if !logarithmic && values.iter().all(|value| value.fract() == 0.0) {
            most = most.min((high - low + 1.0) as usize);
        }
        let axes = (2..=most)
            .rev()
            .map(|most| Self::covering(low, high, logarithmic, most));
        let roomy = axes.into_iter().find(|axis| axis.has_room(length));
        roomy.unwrap_or_else(|| Self::covering(low, high, logarithmic, 2).thinned(length))
    }

    /// An axis from exactly `low` to `high`.
    pub(crate) fn between((low, high): (f64, f64), logarithmic: bool, most: usize) -> Self {
        if logarithmic {
            Self::logarithmic(low, high, most)
        } else {
            Self::linear(low, high, most)
        }
    }

    /// Drops ticks until the others have room on a horizontal axis of this `length`.
    pub(crate) fn thinned(mut self, length: f64) -> Self {
        while !self.has_room(length) {
            self.ticks = self.ticks.into_iter().step_by(2).collect();
        }
        self
    }

    pub(crate) fn inset(self, inset: f64) -> Self {
        Self { inset, ..self }
    }

    fn has_room(&self, length: f64) -> bool {
        self.ticks.windows(2).all(|pair| {
            let widths = Font::TICK.widest(&pair[0].1) + Font::TICK.widest(&pair[1].1);
            (self.share(pair[1].0) - self.share(pair[0].0)) * length >= widths / 2.0 + 6.0
        })
    }

    /// How far along the axis `value` lies, from 0 to 1. What a logarithmic axis cannot show lies
    /// far below it.
    pub(crate) fn share(&self, value: f64) -> f64 {
        let scale = |value: f64| match self.logarithmic {
            true if value > 0.0 => libm::log(value),
            true => -1e4,
            false => value,
        };
        (scale(value) - scale(self.low)) / (scale(self.high) - scale(self.low))
    }

    /// The axis that puts each [`share`](Self::share) where this one puts its value.
    pub(crate) fn of_shares(&self) -> Self {
        let ticks = self.ticks.iter();
        let ticks = ticks.map(|(value, lines)| (self.share(*value), lines.clone()));
        Self::new(0.0, 1.0, ticks.collect()).inset(self.inset)
    }

    pub(crate) fn widest_tick(&self, font: Font) -> f64 {
        font.widest(self.ticks.iter().flat_map(|(_, lines)| lines))
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        let inset = units(self.inset) * (to - from).signum();
        let length = f64::from(to - from - 2 * inset);
        (f64::from(from + inset) + self.share(*value) * length).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let ticks = self.ticks.iter().map(|&(value, _)| value);
        ticks
            .filter(|_| !hint.weight().allow_light_points())
            .collect()
    }

    fn range(&self) -> Range<f64> {
        self.low..self.high
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, value: &f64) -> String {
        let tick = self.ticks.iter().find(|(at, _)| at == value);
        tick.map_or_else(String::new, |(_, lines)| Label::encode(lines))
    }
}

fn ticks(values: &[f64], write: impl Fn(f64) -> String) -> Vec<(f64, Vec<Label>)> {
    let tick = |&value: &f64| (value, vec![Label::literal(&write(value))]);
    values.iter().map(tick).collect()
}

/// Ticks at evenly spaced `values` on an axis from `low` to `high`.
fn round_ticks(values: &[f64], low: f64, high: f64) -> Vec<(f64, Vec<Label>)> {
    let step = match values[..] {
        [first, second, ..] => second - first,
        _ => high - low,
    };
    let (leading, last_place) = (exponent(low.abs().max(high.abs())), exponent(1.01 * step));
    let write = |value: f64| match leading {
        -4..10 => fixed(value, (-last_place).max(0) as usize),
        _ => scientific(value, (leading - last_place).max(0) as usize),
    };
    ticks(values, write)
}

/// Ticks at exactly `values`. On a linear axis they all get the same number of decimals.
fn exact_ticks(values: &[f64], logarithmic: bool) -> Vec<(f64, Vec<Label>)> {
    let is_exact = |decimals: usize, value: f64| {
        let scaled = value * libm::pow(10.0, decimals as f64);
        (scaled - scaled.round()).abs() <= 1e-9 * scaled.abs() && value.abs() < 1e10
    };
    let decimals = (0..5).find(|&decimals| values.iter().all(|&value| is_exact(decimals, value)));
    ticks(values, |value| match decimals {
        Some(decimals) if !logarithmic => fixed(value, decimals),
        _ => significant(value, 4),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ticks(axis: &Axis) -> String {
        let texts = axis.ticks.iter().map(|(value, _)| axis.format_ext(value));
        texts.collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ticks_are_round() {
        assert_eq!(ticks(&Axis::linear(0.0, 1.0, 7)), "0.0 0.2 0.4 0.6 0.8 1.0");
        assert_eq!(
            ticks(&Axis::linear(-93e3, -88e3, 4)),
            "−92,000 −90,000 −88,000"
        );
        assert_eq!(ticks(&Axis::linear(0.0, 2e-27, 3)), "0 1e−27 2e−27");
        assert_eq!(ticks(&Axis::linear(1.0, 1.0, 3)), "0.9 1.0 1.1");
        assert_eq!(ticks(&Axis::logarithmic(0.15, 6.0, 7)), "0.2 0.5 1 2 5");
        assert_eq!(ticks(&Axis::logarithmic(1e-3, 1e3, 3)), "0.01 1 100");
    }

    #[test]
    fn the_first_and_the_last_tick_take_in_the_data() {
        let covering = |low, high, log| ticks(&Axis::covering(low, high, log, 6));
        assert_eq!(covering(0.03, 0.97, false), "0.0 0.2 0.4 0.6 0.8 1.0");
        assert_eq!(covering(-0.013, 0.3, false), "−0.1 0.0 0.1 0.2 0.3");
        assert_eq!(covering(0.3, 7.0, true), "0.2 0.5 1 2 5 10");
        assert_eq!(covering(0.004, 13.0, true), "0.001 0.01 0.1 1 10 100");
    }

    #[test]
    fn a_swept_parameter_keeps_its_own_values() {
        assert_eq!(
            ticks(&Axis::over(vec![0.1 + 0.2, 0.1, 0.55], false, 400.0, false)),
            "0.10 0.30 0.55"
        );
        assert_eq!(
            ticks(&Axis::over(vec![0.25, 1.0, 4.0], true, 400.0, false)),
            "0.25 1 4"
        );
        let many = (1..=1000).map(f64::from).collect();
        assert_eq!(
            ticks(&Axis::over(many, true, 400.0, false)),
            "1 10 100 1,000"
        );
    }
}
