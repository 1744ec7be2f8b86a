//! Values as colours, and the bar that explains them.

use ndarray::ArrayView2;
use plotters::prelude::{ChartBuilder, FontStyle, Rectangle};

use crate::axis::Axis;
use crate::label::Label;
use crate::scene::{Area, Colour, Font, Plotted, Rect, Stroke, part, units};

pub(super) const OUTLINE: Stroke = Stroke::solid(Colour::MUTED, 0.5);

/// How many colours the scale has. One lies at its middle.
const LEVELS: usize = 65;

/// The pixels of a PNG are half as large as those of its SVG.
const THINNEST: f64 = 0.5;

/// What each value looks like.
#[derive(Clone)]
pub(super) struct Scale {
    pub(super) axis: Axis,
    pub(super) palette: fn(f64) -> Colour,
}

impl Scale {
    /// A value that is not finite has no level.
    pub(super) fn level(&self, value: f64) -> Option<usize> {
        let level = (self.axis.share(value) * LEVELS as f64) as usize;
        value.is_finite().then_some(level.min(LEVELS - 1))
    }

    pub(super) fn colour(&self, level: Option<usize>) -> Colour {
        level.map_or(Colour::FAINT, |level| {
            (self.palette)(level as f64 / (LEVELS - 1) as f64)
        })
    }
}

/// Fills `area` with the matrix. Cells too thin to show are pooled and take the highest colour, so
/// that no peak is lost, and equal neighbours are joined, which keeps the SVG small.
pub(super) fn draw_cells(area: &Area<'_>, values: ArrayView2<'_, f64>, scale: &Scale) -> Plotted {
    let level_of = |&value: &f64| scale.level(value);
    let ((rows, columns), (width, height)) = (values.dim(), area.dim_in_pixel());
    let pooled =
        |cells: usize, length: u32| (cells * units(THINNEST) as usize).div_ceil(length as usize);
    let edge =
        |cell: usize, cells: usize, length: u32| (cell.min(cells) * length as usize / cells) as i32;
    let (down, across) = (pooled(rows, height).max(1), pooled(columns, width).max(1));

    for (index, band) in values.axis_chunks_iter(ndarray::Axis(0), down).enumerate() {
        let pools = band.axis_chunks_iter(ndarray::Axis(1), across);
        let levels: Vec<_> = pools
            .map(|pool| pool.iter().filter_map(level_of).max())
            .collect();
        let [top, bottom] = [index, index + 1].map(|band| edge(band * down, rows, height));
        let mut column = 0;
        for run in levels.chunk_by(|a, b| a == b) {
            let left = edge(column, columns, width);
            column += run.len() * across;
            // Each cell reaches under the next ones, so that a PDF's viewer shows no seams.
            let far = (
                edge(column, columns, width) + units(1.0),
                bottom + units(1.0),
            );
            area.draw(&Rectangle::new([(left, top), far], scale.colour(run[0])))?;
        }
    }
    Ok(())
}

/// Draws the scale in `bar`, with its ticks and its name in the `text_width` to the right.
pub(super) fn draw_colour_bar(
    root: &Area<'_>,
    bar: Rect,
    text_width: f64,
    scale: &Scale,
    name: Label,
) -> Plotted {
    let middles = ndarray::Array2::from_shape_fn((LEVELS, 1), |(row, _)| {
        1.0 - (row as f64 + 0.5) / LEVELS as f64
    });
    draw_cells(
        &part(root, bar),
        middles.view(),
        &Scale {
            axis: scale.axis.of_shares(),
            ..*scale
        },
    )?;
    let whole = Rect {
        width: bar.width + text_width,
        ..bar
    };
    ChartBuilder::on(&part(root, whole))
        .right_y_label_area_size(units(text_width))
        .build_cartesian_2d(Axis::new(0.0, 1.0, Vec::new()), scale.axis.clone())?
        .configure_mesh()
        .disable_mesh()
        .axis_style(Stroke::solid(Colour::MUTED, 0.8))
        .set_all_tick_mark_size(units(3.0))
        .label_style(Font::TICK.style(FontStyle::Normal))
        .axis_desc_style(Font::LABEL.style(FontStyle::Normal))
        .y_desc(Label::encode(&[name]))
        .draw()
}
