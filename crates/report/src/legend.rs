//! A legend beneath or beside a figure, where it can cover nothing.

use crate::label::Label;
use crate::scene::{Anchor, Figure, Font, MARGIN, Point, Text};

const GAP: f64 = 18.0;
const ROW_HEIGHT: f64 = 20.0;
const MOST_COLUMNS: usize = 16;
const WIDEST_AT_SIDE: f64 = 220.0;

/// Adds `labels` in as few rows as will hold them, and returns the middle of the room for the key
/// of each, which is `key_width` wide. plotters' own legend is one column inside one plot.
pub(crate) fn add_legend(figure: &mut Figure, labels: &[Label], key_width: f64) -> Vec<Point> {
    let mut keys = Vec::new();
    if labels.is_empty() {
        return keys;
    }
    let font = Font::LEGEND;
    let room = figure.width - 2.0 * MARGIN;
    let indent = key_width + 6.0;
    let labels: Vec<_> = labels
        .iter()
        .map(|label| font.elide(label, room - indent))
        .collect();
    let column_widths = |columns: usize| -> Vec<f64> {
        let widest = |column| font.widest(labels.iter().skip(column).step_by(columns));
        (0..columns)
            .map(|column| indent + widest(column) + GAP)
            .collect()
    };
    let total = |widths: &[f64]| widths.iter().sum::<f64>() - GAP;
    let widths = (2..=MOST_COLUMNS)
        .rev()
        .map(|columns| column_widths(labels.len().div_ceil(labels.len().div_ceil(columns))))
        .find(|widths| total(widths) <= room)
        .unwrap_or_else(|| column_widths(1));

    figure.height += 6.0;
    for entries in labels.chunks(widths.len()) {
        let mut left = (figure.width - total(&widths)) / 2.0;
        let y = figure.height + ROW_HEIGHT / 2.0;
        for (column, label) in entries.iter().enumerate() {
            keys.push(Point::new(left + key_width / 2.0, y));
            let at = Point::new(left + indent, y);
            figure.text(Text::new(label.clone(), font, at, Anchor::Start).centred_vertically());
            left += widths[column];
        }
        figure.height += ROW_HEIGHT;
    }
    keys
}

pub(crate) fn side_legend_width(labels: &[Label], key_width: f64) -> f64 {
    match Font::LEGEND.widest(labels).min(WIDEST_AT_SIDE) {
        0.0 => 0.0,
        widest => (key_width + 6.0 + widest + MARGIN).ceil(),
    }
}

/// As [`add_legend`], in one column in the [`side_legend_width`] that was left at the right.
pub(crate) fn add_side_legend(figure: &mut Figure, labels: &[Label], key_width: f64) -> Vec<Point> {
    let left = figure.width - side_legend_width(labels, key_width);
    figure.height = figure.height.max(MARGIN + labels.len() as f64 * ROW_HEIGHT);
    let add = |(row, label)| {
        let y = MARGIN + (row as f64 + 0.5) * ROW_HEIGHT;
        let (font, at) = (Font::LEGEND, Point::new(left + key_width + 6.0, y));
        figure.text(
            Text::new(font.elide(label, WIDEST_AT_SIDE), font, at, Anchor::Start)
                .centred_vertically(),
        );
        Point::new(left + key_width / 2.0, y)
    };
    labels.iter().enumerate().map(add).collect()
}
