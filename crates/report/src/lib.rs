//! Figures, tables and HTML reports for community detection, drawn from plain data.
//!
//! | To make | Use | It gives |
//! |---|---|---|
//! | Curves with error bands, or boxes | [`LineChart`] | a [`Figure`]: SVG, PNG and PDF |
//! | Matrices in colour | [`HeatMaps`] | a [`Figure`] |
//! | Mean ranks | [`RankDiagram`] | a [`Figure`] |
//! | A network, with word clouds or without | [`NetworkPicture`] | a [`Figure`] |
//! | A table of results | [`Table`] | Markdown, LaTeX and HTML |
//! | A page of figures and tables | [`SweepPage`] | HTML |
//! | The report of one fit | [`FitReport`] | HTML |
//!
//! The same data always gives the same bytes, unless its letters need a font of the system's. In titles,
//! labels, captions and cells, `_{...}` is a subscript, as in `p_{in}`; any other underscore is
//! itself. Names from a network's data (ids, attributes, classes) are taken literally. All text
//! is escaped for the format that it goes into.
//!
//! ```
//! use psbpg_report::{LineChart, Panel, Series};
//!
//! let series = vec![Series::new("PSB_PG", [(0.1, 0.99), (0.5, 0.91), (0.9, 0.42)])];
//! let panels = vec![Panel { x_label: "μ".into(), series, ..Panel::default() }];
//! let figure = LineChart { panels, ..LineChart::default() }.draw()?;
//! assert!(figure.to_png()?.starts_with(b"\x89PNG"));
//! # Ok::<(), psbpg_report::Error>(())
//! ```

mod axis;
mod chart;
mod error;
mod escape;
mod fit_report;
mod heat_map;
mod html;
mod label;
mod legend;
mod picture;
mod rank_diagram;
mod scene;
mod sweep_page;
mod table;

pub use chart::{Legend, LineChart, Panel, Sample, Series, Style};
pub use error::Error;
pub use escape::{escape_markdown, escape_terminal};
pub use fit_report::{
    Card, Column, CountOrigin, FitReport, Flows, LayerFacts, Level, Mark, MarkKind, Roles, Score,
    Trace,
};
pub use heat_map::{HeatMap, HeatMaps, Quantity};
pub use label::Label;
pub use picture::{Caption, Cloud, NetworkPicture};
pub use rank_diagram::RankDiagram;
pub use scene::{Colour, Figure};
pub use sweep_page::{Part, SweepPage, format_name};
pub use table::{Cell, Table, Verdict};
