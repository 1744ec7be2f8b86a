//! The files that a fit writes.

use std::io;
use std::path::Path;

use psbpg_formats::{Formulas, write_graphml, write_grouping};
use rayon::prelude::*;
use serde_json::Value;

use super::graphml::node_columns;
use super::layers::wording::FurtherColumns;
use super::result::Fit;
use super::{answers, json, page};
use crate::error::Result;
use crate::output::{Csv, Destination, Output, number};

/// Every file that a fit may write.
pub const FILE_NAMES: [&str; 9] = [
    "communities.csv",
    "memberships.csv",
    "confidence.csv",
    "attributes.csv",
    "blocks.csv",
    "network.graphml",
    "fit.json",
    "report.html",
    "levels.csv",
];

/// Smaller shares would fill `memberships.csv` with rows that say nothing.
const LEAST_MEMBERSHIP: f64 = 1e-6;

/// With more rows, `blocks.csv` leaves out the pairs that have no link.
const MOST_FULL_BLOCKS: usize = 1_000_000;

impl Fit {
    /// Writes the files of `psbpg fit` into `folder`, which is made if need be. All are written or
    /// none, and only files that psbpg wrote are replaced.
    ///
    /// # Errors
    /// If a file cannot be written, or would replace one that psbpg did not write or that the data
    /// set was read from.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<()> {
        self.write_to(&self.destination(folder.as_ref()))
    }

    /// As [`write`](Self::write), but it replaces files that psbpg did not write too, as
    /// `--overwrite` does.
    ///
    /// # Errors
    /// If a file cannot be written, or would replace one that the data set was read from.
    pub fn overwrite(&self, folder: impl AsRef<Path>) -> Result<()> {
        self.write_to(&self.destination(folder.as_ref()).overwriting(true))
    }

    fn destination(&self, folder: &Path) -> Destination {
        Destination::new(folder, Formulas::Neutralise, &self.dataset.files)
    }

    /// As [`write`](Self::write), with the choices that a [`Destination`] holds.
    pub fn write_to(&self, destination: &Destination) -> Result<()> {
        destination.write(|output| {
            FILE_NAMES.iter().for_each(|name| output.retire(name));
            answers::write(self, output)?;
            write(self, output)
        })
    }

    /// The content of `fit.json`.
    pub fn to_json(&self) -> Value {
        json::of(self)
    }

    /// The content of `report.html`, a page that stands alone.
    ///
    /// # Errors
    /// If a picture cannot be drawn.
    pub fn to_html(&self) -> Result<String> {
        page::html(self)
    }

    /// The network in the colours of its communities, which count from `first_number`.
    pub fn to_svg(&self, first_number: usize) -> Result<String> {
        Ok(page::picture(self, first_number).draw()?.to_svg())
    }
}

fn write(fit: &Fit, output: &Output) -> Result<()> {
    let [
        communities,
        memberships,
        confidence,
        attributes,
        blocks,
        graphml,
        summary,
        report,
        levels,
    ] = FILE_NAMES;
    let (network, ids) = (&fit.dataset.network, &fit.dataset.node_ids);
    let graph = |out: &mut dyn io::Write| write_graphml(out, network, ids, &node_columns(fit));
    let grouping = |out: &mut dyn io::Write| write_grouping(out, &fit.cover, ids, output.formulas);
    // The two largest start on different threads.
    let files: [&(dyn Fn() -> Result<()> + Sync); 8] = [
        &|| output.stream(graphml, graph),
        &|| output.stream(communities, grouping),
        &|| output.csv(memberships, |csv| write_memberships(fit, csv)),
        &|| output.csv(confidence, |csv| write_confidence(fit, csv)),
        &|| output.csv(blocks, |csv| write_blocks(fit, csv)),
        &|| output.write(report, page::html(fit)?),
        &|| output.csv(attributes, |csv| write_attributes(fit, csv)),
        &|| match fit.levels.is_empty() {
            true => Ok(()),
            false => output.csv(levels, |csv| write_levels(fit, csv)),
        },
    ];
    let outcomes: Vec<_> = files
        .par_iter()
        .with_max_len(1)
        .map(|write| write())
        .collect();
    outcomes.into_iter().collect::<Result<()>>()?;
    output.summary(summary, json::of(fit))
}

fn write_memberships(fit: &Fit, csv: &mut Csv<'_>) -> io::Result<()> {
    csv.row(["node", "community", "membership"])?;
    for (node, shares) in fit.membership_rows().enumerate() {
        for (community, share) in shares {
            if share >= LEAST_MEMBERSHIP {
                csv.row([
                    fit.node_id(node),
                    &(community + 1).to_string(),
                    &number(share),
                ])?;
            }
        }
    }
    Ok(())
}

fn write_confidence(fit: &Fit, csv: &mut Csv<'_>) -> io::Result<()> {
    csv.row(["node", "confidence"])?;
    let confidence =
        |node: usize| number(fit.confidence.as_ref().map(|confidence| confidence[node]));
    (0..fit.cover.node_count()).try_for_each(|node| csv.row([fit.node_id(node), &confidence(node)]))
}

fn write_attributes(fit: &Fit, csv: &mut Csv<'_>) -> io::Result<()> {
    csv.row([
        "community",
        "rank",
        "attribute",
        "rate_inside",
        "rate_outside",
        "mean_inside",
        "mean_outside",
        "distinctiveness",
        "phi",
    ])?;
    for community in 0..fit.cover.community_count() {
        for (rank, mark) in fit.marks(community).into_iter().enumerate() {
            let phi = (fit.found.phi.as_ref().zip(mark.marker))
                .filter(|(phi, marker)| marker.attribute < phi.cols())
                .map(|(phi, marker)| {
                    *phi.get(fit.order[community], marker.attribute)
                        .unwrap_or(&0.0)
                });
            let key = [
                (community + 1).to_string(),
                (rank + 1).to_string(),
                mark.name.to_owned(),
            ];
            let rates = [0, 1].map(|side| number(mark.rates.map(|rates| rates[side])));
            let means = mark.means.map(mean);
            let rest = [number(mark.distinctiveness), number(phi)];
            csv.row(key.into_iter().chain(rates).chain(means).chain(rest))?;
        }
    }
    Ok(())
}

/// In a small unit, a mean that [`number`] would take for rounding noise is a real one.
fn mean(value: f64) -> String {
    if value != 0.0 && value.abs() < 1e-3 {
        return format!("{value:.5e}");
    }
    number(value)
}

fn write_blocks(fit: &Fit, csv: &mut Csv<'_>) -> io::Result<()> {
    let further = FurtherColumns::of(&fit.layers);
    let names = ["community", "other", "links", "ratio", "theta"];
    csv.row(names.into_iter().chain(further.names()))?;
    let count = fit.cover.community_count();
    let numbers = Vec::from_iter((1..=count).map(|number| number.to_string()));
    let is_full = count * count * fit.layers.len() <= MOST_FULL_BLOCKS;
    for (layer, r) in (fit.layers.iter()).flat_map(|layer| (0..count).map(move |r| (layer, r))) {
        for s in if is_full {
            (0..count).collect()
        } else {
            layer.linked(r)
        } {
            let theta = (fit.found.theta.as_ref())
                .map(|theta| *theta.get(fit.order[r], fit.order[s]).unwrap_or(&0.0));
            let block = layer.block(r, s);
            let figures = [number(block.links), number(block.ratio), number(theta)];
            let rest = further.cells(&layer.name, &block);
            csv.row(
                [&numbers[r], &numbers[s]]
                    .into_iter()
                    .chain(&figures)
                    .chain(&rest),
            )?;
        }
    }
    Ok(())
}

fn write_levels(fit: &Fit, csv: &mut Csv<'_>) -> io::Result<()> {
    csv.row(["node", "level", "community"])?;
    for node in 0..fit.cover.node_count() {
        for (position, level) in fit.levels.iter().enumerate() {
            let community = level.partition.labels()[node] + 1;
            csv.row([
                fit.node_id(node),
                &(position + 1).to_string(),
                &community.to_string(),
            ])?;
        }
    }
    Ok(())
}
