//! Each community's distribution over the attributes, as a heat map.

use anyhow::Result;
use ndarray::Array2;
use psbpg::output::number;
use psbpg::settings::keys;
use psbpg_report::{HeatMap, HeatMaps};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::display::{Display, Shown};
use super::keys::{FigureKeys, OneRun};
use super::results::Results;
use super::view::View;
use crate::config::DisplayKind;
use crate::sweep::Sample;

pub(super) const DISPLAY: Display = Display {
    kind: DisplayKind {
        name: "heat_maps",
        about: "The community–attribute matrix Φ of each selected run. Rows are matched to the true \
            communities, and planted attributes are grouped by topic.",
        keys: || [keys::<OneRun>(), keys::<FigureKeys>()].concat(),
    },
    capture: Some(capture),
    render,
};

/// The models that are sure to have a Φ, and so a panel.
const WITH_PHI: [&str; 3] = ["psb-pg", "nembp", "bnpa"];

#[derive(Default, Serialize, Deserialize)]
struct Matrix {
    /// Each row with its name.
    rows: Vec<(String, Vec<f64>)>,
    attributes: Vec<String>,
    /// How many topics share the columns evenly, or 0.
    topics: usize,
}

fn capture(sample: &Sample<'_>) -> Result<Value> {
    let Some(phi) = sample.phi() else {
        return Ok(Value::Null);
    };
    let matches = sample
        .instance
        .truth()
        .map(|truth| psbpg_metrics::best_matching(truth, &sample.found.cover))
        .transpose()?
        .unwrap_or_default();
    let matched = matches
        .iter()
        .enumerate()
        .filter_map(|(class, found)| Some((sample.instance.class_name(class), (*found)?)));
    let others = (0..phi.nrows())
        .filter(|row| !matches.contains(&Some(*row)))
        .map(|row| (format!("found {}", row + 1), row));
    let matrix = Matrix {
        rows: matched
            .chain(others)
            .map(|(name, row)| (name, phi.row(row).to_vec()))
            .collect(),
        attributes: (0..phi.ncols())
            .map(|attribute| sample.instance.attribute_name(attribute))
            .collect(),
        topics: match sample.instance.planted {
            Some((_, Some(attributed))) if attributed.network().numbers().is_empty() => {
                attributed.topic_count()
            }
            _ => 0,
        },
    };
    Ok(serde_json::to_value(matrix)?)
}

fn render(view: &View<'_>, results: &Results<'_>) -> Result<Option<Shown>> {
    let mut matrices = results.details::<Matrix>(view);
    if view.is_rehearsal {
        let has_phi = |&cell: &usize| {
            view.model(cell)
                .is_some_and(|it| WITH_PHI.contains(&it.name))
        };
        let cells = view.spots.iter().map(|spot| spot.cell).filter(has_phi);
        matrices = cells.map(|cell| (cell, Matrix::default())).collect();
    }
    if matrices.is_empty() {
        return Ok(None);
    }
    let mut figure = HeatMaps {
        value_label: "φ_{rk}".into(),
        width: view.width()?,
        ..HeatMaps::default()
    };
    let telling = view.telling();
    let mut data = vec![view.header(&["community", "attribute", "phi"])];
    for (
        cell,
        Matrix {
            rows,
            attributes,
            topics,
        },
    ) in matrices
    {
        let values = rows.iter().flat_map(|(_, row)| row).copied().collect();
        let values = Array2::from_shape_vec((rows.len(), attributes.len()), values)?;
        let topic = |topic| (format!("Topic {topic}").into(), attributes.len() / topics);
        figure.panels.push(HeatMap {
            title: view.title_of(cell, &telling).into(),
            values: values.clone(),
            row_labels: rows.iter().map(|(name, _)| name.into()).collect(),
            column_groups: (1..=topics).map(topic).collect(),
            notes: Vec::new(),
        });
        for ((row, column), &value) in values.indexed_iter() {
            data.push(view.row(
                cell,
                [
                    rows[row].0.clone(),
                    attributes[column].clone(),
                    number(value),
                ],
            ));
        }
    }
    let legend = format!(
        "The run with seed {}. Each row is a found community, named after the true one that it \
         matches, and each column an attribute.",
        view.seed
    );
    Shown::figure(view, figure.draw()?, legend, data)
}
