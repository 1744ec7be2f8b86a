//! What a fit says in the terminal.

use std::fmt;

use psbpg_metrics::CommunityProfile;
use psbpg_network::wording::{contrast, counted, percent};

use super::layers::wording;
use super::marks::Mark;
use super::result::Fit;
use crate::scores;
use crate::text::aligned;

const MOST_COMMUNITIES: usize = 30;
const MOST_LISTED: usize = 3;

impl fmt::Display for Fit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.summary(1))
    }
}

impl Fit {
    /// The summary, with communities that count from `first_number`.
    pub fn summary(&self, first_number: usize) -> String {
        let (network, count) = (&self.dataset.network, self.cover.community_count());
        let mut text = format!(
            "{}, {}, {}.\n{} found {}{}.",
            counted(network.node_count(), "node"),
            counted(network.without_signs().link_count(), "link"),
            counted(self.dataset.attribute_count(), "attribute"),
            self.run.method,
            counted(count, "community"),
            origin_of_count(self)
        );
        if self.levels.len() > 1 {
            text += &format!("\n{}", levels(self));
        }
        if let Some(structure) = self.structure {
            text += &format!("\nThe structure is {structure}: {}.", structure.meaning());
        }
        text += &wording::summary(&self.layers, first_number);
        text += &format!("\n\n{}", table(self, first_number));
        if count > MOST_COMMUNITIES {
            let rest = counted(count - MOST_COMMUNITIES, "smaller community");
            text += &format!("\nand {rest}");
        }
        if let Some(scores) = &self.scores {
            let first: Vec<String> = scores::labelled(scores)
                .take(3)
                .map(|(label, value)| format!("{label} {value:.3}"))
                .collect();
            let nodes = if self.run.known.node_count() > 0 {
                ", on the nodes that were not known"
            } else {
                ""
            };
            text += &format!("\n\nAgainst the truth{nodes}: {}.", first.join(", "));
        }
        text
    }
}

fn origin_of_count(fit: &Fit) -> &'static str {
    if fit.is_at_limit() {
        ", where the search reached its limit"
    } else if fit.chosen_count().is_some() {
        ", a number chosen from the data"
    } else {
        ""
    }
}

fn levels(fit: &Fit) -> String {
    let counts: Vec<String> = (1..)
        .zip(&fit.levels)
        .map(|(number, level)| {
            let count = counted(level.partition.community_count(), "community");
            format!("level {number} has {count}")
        })
        .collect();
    format!(
        "Of the nested levels, {}.\nThis is level {}; --level picks another.",
        counts.join(", "),
        fit.found.level + 1
    )
}

fn table(fit: &Fit, first_number: usize) -> String {
    let communities = fit.profile.communities();
    let shown = &communities[..communities.len().min(MOST_COMMUNITIES)];
    let marks: Vec<_> = (0..shown.len()).map(|r| fit.marks(r)).collect();
    let mut columns = vec![
        column(
            "community",
            (0..shown.len()).map(|r| (first_number + r).to_string()),
        ),
        column("nodes", shown.iter().map(|one| one.size.to_string())),
    ];
    if marks.iter().any(|marks| !marks.is_empty()) {
        let heading = match marks.iter().flatten().any(|mark| mark.rates.is_some()) {
            true => "marked by (% inside/outside)",
            false => "marked by",
        };
        let cells = marks.iter().map(|marks| listed(marks.iter().map(worded)));
        columns.push(column(heading, cells));
    }
    let id = |node: usize| fit.node_id(node).to_owned();
    if shown.iter().any(|one| !one.typical_nodes.is_empty()) {
        let typical = |one: &CommunityProfile| listed(one.typical_nodes.iter().copied().map(id));
        columns.push(column("typical nodes", shown.iter().map(typical)));
    } else if columns.len() == 2 {
        let central = |one: &CommunityProfile| listed(one.central_nodes.iter().map(|c| id(c.node)));
        columns.push(column("central nodes", shown.iter().map(central)));
    }
    if fit.run.known.node_count() > 0 {
        let names = fit.names().into_iter().take(shown.len());
        columns.insert(
            1,
            column(
                "name",
                names.map(|name| name.unwrap_or_default().to_owned()),
            ),
        );
    }
    let row = |row: usize| columns.iter().map(|cells| cells[row].clone()).collect();
    aligned(&Vec::from_iter((0..=shown.len()).map(row)))
}

fn column(heading: &str, cells: impl Iterator<Item = String>) -> Vec<String> {
    [heading.to_owned()].into_iter().chain(cells).collect()
}

fn listed(items: impl Iterator<Item = String>) -> String {
    Vec::from_iter(items.take(MOST_LISTED)).join(", ")
}

fn worded(mark: &Mark<'_>) -> String {
    let (name, [inside, outside]) = (mark.name, contrast(mark.means[0], mark.means[1]));
    match mark.marker {
        None => format!("{name} ({inside} inside, {outside} outside)"),
        Some(marker) if marker.differs_in_amount() => format!("{name} (mean {inside}/{outside})"),
        Some(marker) => {
            let [inside, outside] = [marker.rate_inside, marker.rate_outside].map(percent);
            format!("{name} ({})", [inside, outside].join("/").replace('%', ""))
        }
    }
}
