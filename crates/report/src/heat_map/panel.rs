//! One matrix, with the names of its rows and columns.

use ndarray::Array2;
use plotters::prelude::{ChartBuilder, FontStyle, FontTransform, PathElement};
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::cells::{OUTLINE, Scale, draw_cells};
use crate::Error;
use crate::axis::Axis;
use crate::label::Label;
use crate::scene::{
    Anchor, Area, Colour, Figure, Font, Plotted, Point, Rect, Stroke, Text, part, units,
};

const FONT: Font = Font::LEGEND;
const MAX_LABEL_WIDTH: f64 = 160.0;
const LABEL_GAP: f64 = 7.0;

/// One matrix of a [`HeatMaps`](crate::HeatMaps) figure.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct HeatMap {
    /// It may be empty.
    pub title: Label,
    /// Those that are not finite are drawn grey.
    pub values: Array2<f64>,
    /// None, or one a row from the top. Where rows are too thin, only some are shown.
    pub row_labels: Vec<Label>,
    /// None, or labels for all columns, each with how many of them it spans.
    pub column_groups: Vec<(Label, usize)>,
    /// Lines of text for some cells, by row and column. Where not all fit, the last are kept.
    pub notes: Vec<((usize, usize), Vec<String>)>,
}

impl HeatMap {
    pub(super) fn check(&self) -> Result<(), Error> {
        if !self.row_labels.is_empty() {
            Error::check_count("row labels", self.row_labels.len(), self.values.nrows())?;
        }
        if !self.column_groups.is_empty() {
            let sizes = self.column_groups.iter().map(|&(_, columns)| columns);
            let grouped = sizes.fold(0, usize::saturating_add);
            Error::check_count("columns in groups", grouped, self.values.ncols())?;
        }
        self.values
            .iter()
            .copied()
            .try_for_each(Error::check_magnitude)
    }

    pub(super) fn room_left(&self) -> f64 {
        (FONT.widest(&self.row_labels).min(MAX_LABEL_WIDTH) + LABEL_GAP).ceil()
    }

    /// The height of the names of the columns, beneath a matrix of the given width.
    pub(super) fn room_below(&self, width: f64) -> f64 {
        let height = match self.columns(width) {
            (axis, true) => axis.widest_tick(FONT),
            _ if self.column_groups.is_empty() => 0.0,
            _ => FONT.line_height(),
        };
        (height + LABEL_GAP).ceil()
    }

    pub(super) fn draw(&self, root: &Area<'_>, area: Rect, scale: &Scale) -> Plotted {
        draw_cells(&part(root, area), self.values.view(), scale)?;
        let (left, below) = (self.room_left(), self.room_below(area.width));
        let whole = Rect::new(
            area.left - left,
            area.top,
            left + area.width,
            area.height + below,
        );
        let (columns, is_upright) = self.columns(area.width);
        let chart = ChartBuilder::on(&part(root, whole))
            .y_label_area_size(units(left))
            .x_label_area_size(units(below))
            .build_cartesian_2d(columns.clone(), self.rows(area.height));
        let (mut chart, text) = (chart?, FONT.style(FontStyle::Normal));
        let mut mesh = chart.configure_mesh();
        mesh.disable_mesh()
            .axis_style(Colour::WHITE.with_opacity(0.0))
            .set_all_tick_mark_size(units(LABEL_GAP / 2.0))
            .label_style(text.clone());
        if is_upright {
            mesh.disable_x_axis();
        }
        mesh.draw()?;

        // The mesh would centre upright names on its edge.
        let upright = text.transform(FontTransform::Rotate270);
        let upright = upright.pos(Pos::new(HPos::Right, VPos::Center));
        for (column, lines) in columns.ticks.iter().filter(|_| is_upright) {
            let (x, _) = chart.backend_coord(&(*column, 0.0));
            let at = (x, units(area.bottom() + LABEL_GAP));
            root.draw_text(&Label::encode(lines), &upright, at)?;
        }
        if self.notes.is_empty() && self.narrowest_group(area.width) >= 12.0 {
            for start in self.group_starts().skip(1) {
                let (x, _) = chart.backend_coord(&(start, 0.0));
                for (stroke, reach) in [(Stroke::solid(Colour::WHITE, 2.0), 0.0), (OUTLINE, 5.0)] {
                    let ends = [area.top, area.bottom() + reach].map(|y| (x, units(y)));
                    root.draw(&PathElement::new(ends, stroke))?;
                }
            }
        }
        Ok(())
    }

    pub(super) fn write_notes(&self, figure: &mut Figure, area: Rect, scale: &Scale) {
        let (rows, columns) = self.values.dim();
        let (size, font) = (
            Point::new(area.width / columns as f64, area.height / rows as f64),
            Font::regular(10.0),
        );
        let labels = self
            .notes
            .iter()
            .flat_map(|(_, lines)| lines)
            .map(|line| Label::literal(line));
        if font.widest(&Vec::from_iter(labels)) + 3.0 > size.x {
            return;
        }
        for ((row, column), lines) in &self.notes {
            let Some(&value) = self.values.get((*row, *column)) else {
                continue;
            };
            let lines = &lines[lines.len().saturating_sub((size.y / 11.0) as usize)..];
            for (at, line) in lines.iter().enumerate() {
                let drop = 11.0 * (at as f64 - (lines.len() - 1) as f64 / 2.0);
                let middle = Point::new(
                    area.left + (*column as f64 + 0.5) * size.x,
                    area.top + (*row as f64 + 0.5) * size.y + drop,
                );
                let text = Text::new(Label::literal(line), font, middle, Anchor::Middle);
                figure.text(
                    text.centred_vertically()
                        .coloured(scale.colour(scale.level(value)).ink()),
                );
            }
        }
    }

    /// The rows from the top down, with as many of their names as fit in `height`.
    fn rows(&self, height: f64) -> Axis {
        let count = self.values.nrows().max(1) as f64;
        let step = label_step(FONT.line_height(), height / count);
        let shown = self.row_labels.iter().enumerate().skip(step - 1);
        let ticks = (shown.step_by(step))
            .map(|(row, name)| (row as f64 + 0.5, vec![FONT.elide(name, MAX_LABEL_WIDTH)]));
        Axis::new(count, 0.0, ticks.collect())
    }

    /// The columns with the names of their groups, and whether those must stand upright.
    fn columns(&self, width: f64) -> (Axis, bool) {
        let count = self.values.ncols().max(1) as f64;
        let is_upright = (self.column_groups.iter())
            .any(|(name, columns)| FONT.width(name) + 4.0 > *columns as f64 * width / count);
        let step = match is_upright {
            true => label_step(FONT.size + 1.0, self.narrowest_group(width)),
            false => 1,
        };
        let longest = if is_upright { MAX_LABEL_WIDTH } else { width };
        let groups = self.group_starts().zip(&self.column_groups);
        let ticks = (groups.skip(step - 1).step_by(step)).map(|(start, (name, columns))| {
            (
                start + *columns as f64 / 2.0,
                vec![FONT.elide(name, longest)],
            )
        });
        (Axis::new(0.0, count, ticks.collect()), is_upright)
    }

    fn group_starts(&self) -> impl Iterator<Item = f64> {
        let sizes = self.column_groups.iter().map(|&(_, size)| size as f64);
        sizes.scan(0.0, |end, size| Some(std::mem::replace(end, *end + size)))
    }

    fn narrowest_group(&self, width: f64) -> f64 {
        let fewest = self.column_groups.iter().map(|&(_, size)| size).min();
        fewest.map_or(width, |size| {
            size as f64 * width / self.values.ncols() as f64
        })
    }
}

/// Every how many labels one is shown, a round number, when each needs more than its `room`.
fn label_step(needed: f64, room: f64) -> usize {
    let steps = (0..9).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_usize.pow(power)));
    steps
        .into_iter()
        .find(|&step| step as f64 * room >= needed)
        .unwrap_or(usize::MAX)
}
