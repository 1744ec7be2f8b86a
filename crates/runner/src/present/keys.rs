//! The keys that several figures or tables share.

use psbpg_report::{Legend, LineChart};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use smart_default::SmartDefault;

use super::styles::Colours;

/// One name or several.
#[derive(Debug, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
pub(super) enum Names {
    One(String),
    Several(Vec<String>),
}

impl Names {
    pub(super) fn all(&self) -> &[String] {
        match self {
            Self::One(name) => std::slice::from_ref(name),
            Self::Several(names) => names,
        }
    }
}

/// A value of an axis, or the name of a network or a method.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(untagged)]
pub(super) enum LevelName {
    Text(String),
    Number(f64),
    Flag(bool),
}

impl LevelName {
    pub(super) fn text(&self) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Number(number) => number.to_string(),
            Self::Flag(flag) => flag.to_string(),
        }
    }
}

#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default)]
pub(super) struct OneRun {
    /// The seed whose run is shown. By default the first.
    pub(super) seed: Option<u32>,
}

#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default)]
pub(super) struct ChartKeys {
    /// How many panels stand side by side. By default three, or two of four.
    #[schemars(range(min = 1))]
    panels_per_row: Option<usize>,
    /// Where the legend stands, or `false` for none. By default below.
    legend: Option<LegendKey>,
    /// Colours such as `"#0072b2"` or `"teal"`: a list in the order of the legend, or a table by
    /// method, network or value, such as `{ psb-pg = "black", "p_in=0.9" = "red" }`.
    pub(super) colours: Option<Colours>,
}

#[derive(Debug, Clone, Copy, Deserialize, JsonSchema)]
#[serde(untagged)]
enum LegendKey {
    Place(Place),
    Flag(bool),
}

#[derive(Debug, Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Place {
    Below,
    Right,
}

impl ChartKeys {
    /// A chart with no panels yet.
    pub(super) fn chart(&self, width: Option<f64>) -> LineChart {
        let legend = match self.legend {
            Some(LegendKey::Flag(false)) => Legend::Hidden,
            Some(LegendKey::Place(Place::Right)) => Legend::Right,
            _ => Legend::Below,
        };
        LineChart {
            columns: self.panels_per_row,
            legend,
            width,
            ..LineChart::default()
        }
    }
}

#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default)]
pub(super) struct FigureKeys {
    /// Its width in print: inches, or text such as `"8.5cm"`, in `cm`, `mm`, `in`, `pt` or `px`.
    pub(super) width: Option<Length>,
}

#[derive(Debug, Deserialize, JsonSchema)]
#[serde(untagged)]
pub(super) enum Length {
    Inches(f64),
    WithUnit(String),
}

impl Length {
    pub(super) fn inches(&self) -> Option<f64> {
        let text = match self {
            Self::Inches(inches) => return Some(*inches),
            Self::WithUnit(text) => text.trim(),
        };
        // Points are TeX's, in which `\the\linewidth` gives a column.
        let units = [
            ("in", 1.0),
            ("cm", 2.54),
            ("mm", 25.4),
            ("pt", 72.27),
            ("px", 96.0),
        ];
        units.into_iter().find_map(|(unit, per_inch)| {
            Some(text.strip_suffix(unit)?.trim().parse::<f64>().ok()? / per_inch)
        })
    }
}

#[derive(Debug, SmartDefault, Deserialize, JsonSchema)]
#[serde(default)]
pub(super) struct Metrics {
    /// The measure, or several, which then get a row each.
    #[default(Names::One("nmi".into()))]
    pub(super) metric: Names,
}

#[derive(Debug, SmartDefault, Deserialize, JsonSchema)]
#[serde(default)]
pub(super) struct TableKeys {
    /// The decimal places.
    #[default = 3]
    pub(super) decimals: usize,
    /// Notes beneath the table.
    pub(super) notes: Vec<String>,
    /// The key of its `\label` in LaTeX. By default `tab:` and its name.
    pub(super) label: Option<String>,
}
