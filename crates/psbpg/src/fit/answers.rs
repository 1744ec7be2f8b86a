//! A fit's answers to [`questions`], and their files.

use psbpg_network::Partition;
use psbpg_network::wording::counted;

use super::result::Fit;
use crate::error::{Error, Result};
use crate::output::{Output, number};
use crate::questions::{self, LinkScorer, Relevance, Role, Suggestion, without_failed};

const SUGGESTIONS: &str = "suggested_links.csv";
const COLUMNS: &str = "columns.csv";
const ROLES: &str = "roles.csv";
const NAMES: &str = "names.csv";

/// The answers that a fit [writes](Fit::asking) beside its usual files.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Questions {
    /// How many links go into `suggested_links.csv`, as `--suggest-links`.
    pub suggest_links: Option<usize>,
    /// Whether to write `columns.csv` and `roles.csv`, as `--explain`.
    pub explain: bool,
}

impl Questions {
    /// The files that they add, for a fit that `has_known` nodes or not.
    pub fn file_names(self, has_known: bool) -> impl Iterator<Item = &'static str> {
        let files = [SUGGESTIONS, COLUMNS, ROLES, NAMES].into_iter();
        let are_asked = [
            self.suggest_links.is_some(),
            self.explain,
            self.explain,
            has_known,
        ];
        files
            .zip(are_asked)
            .filter_map(|(name, is_asked)| is_asked.then_some(name))
    }
}

impl Fit {
    /// The same fit, which also [writes](Self::write) the answers to these `questions`.
    #[must_use]
    pub fn asking(self, questions: Questions) -> Self {
        Self { questions, ..self }
    }

    /// What scores pairs of nodes, to keep if there are several questions about links.
    ///
    /// # Errors
    /// If the network has no links, or the method left nodes out.
    pub fn link_scorer(&self) -> Result<LinkScorer> {
        LinkScorer::new(&self.dataset.network, &self.strongest()?, self.run.seed)
    }

    /// [How likely](LinkScorer::scores) each pair of nodes is to be linked.
    ///
    /// # Errors
    /// As for [`link_scorer`](Self::link_scorer), and if a pair is not two nodes of the network.
    pub fn link_scores(&self, pairs: &[(usize, usize)]) -> Result<Vec<f64>> {
        self.link_scorer()?.scores(pairs)
    }

    /// The `count` likeliest links that the network lacks.
    ///
    /// # Errors
    /// As for [`link_scorer`](Self::link_scorer).
    pub fn suggest_links(&self, count: usize) -> Result<Vec<Suggestion>> {
        Ok(self.link_scorer()?.suggest(count))
    }

    /// Each of the user's columns, the largest effect first. Descriptions leave out those that fail.
    pub fn relevance(&self) -> Vec<&Relevance> {
        let mut columns = Vec::from_iter(&self.relevance);
        columns.sort_by(|a, b| b.effect.total_cmp(&a.effect));
        columns
    }

    /// The role of each node, by its links and the columns that do not fail.
    ///
    /// # Errors
    /// If the method left nodes out.
    pub fn roles(&self) -> Result<Vec<Role>> {
        let network = without_failed(&self.dataset.network, &self.relevance)?;
        Ok(questions::roles(&network, &self.strongest()?))
    }

    /// A sentence that says whether the attributes added anything to the links.
    ///
    /// # Errors
    /// As for [`roles`](Self::roles).
    pub fn attributes_added(&self) -> Result<String> {
        let is_used = self
            .run
            .settings
            .get("use_attributes")
            .is_none_or(|is| is == true);
        let reason = if self.relevance.is_empty() || !is_used || self.run.method == "louvain" {
            "the fit had none"
        } else if self
            .relevance
            .iter()
            .all(|column| column.fails() || column.effect == 0.0)
        {
            "no column can be told from a random one"
        } else {
            let roles = self.roles()?;
            match roles
                .iter()
                .filter(|it| it.is_placed_by_attributes())
                .count()
            {
                0 => "the links alone place every node as well",
                placed => {
                    return Ok(format!(
                        "The attributes added to the links: they place {} that the links alone would not.",
                        counted(placed, "node")
                    ));
                }
            }
        };
        Ok(format!(
            "The attributes added nothing to the links: {reason}."
        ))
    }

    /// The name of each community, if it has [known](crate::Fitter::known) nodes.
    pub fn names(&self) -> Vec<Option<&str>> {
        let own = self.order.iter().take(self.cover.community_count());
        own.map(|&own| self.run.known.names().get(own).map(String::as_str))
            .collect()
    }

    fn strongest(&self) -> Result<Partition> {
        let labels = self
            .labels()
            .into_iter()
            .collect::<Option<_>>()
            .ok_or_else(|| {
                let method = &self.run.method;
                Error::Mismatch(format!(
                    "{method} left some nodes in no community, so it cannot answer this"
                ))
            })?;
        Ok(Partition::with_count(labels, self.cover.community_count()))
    }
}

pub(super) fn write(fit: &Fit, output: &Output) -> Result<()> {
    [SUGGESTIONS, COLUMNS, ROLES, NAMES]
        .iter()
        .for_each(|name| output.retire(name));
    let from_one =
        |community: Option<u32>| community.map_or(String::new(), |r| (r + 1).to_string());
    if let Some(count) = fit.questions.suggest_links {
        let suggestions = fit.suggest_links(count)?;
        output.csv(SUGGESTIONS, |csv| {
            csv.row(["source", "target", "score"])?;
            (suggestions.iter()).try_for_each(|one| {
                csv.row([
                    fit.node_id(one.source),
                    fit.node_id(one.target),
                    &number(one.score),
                ])
            })
        })?;
    }
    if fit.questions.explain {
        output.csv(COLUMNS, |csv| {
            csv.row(["column", "effect", "p_value"])?;
            (fit.relevance().iter()).try_for_each(|one| {
                csv.row([&one.column, &number(one.effect), &number(one.p_value)])
            })
        })?;
        let roles = fit.roles()?;
        output.csv(ROLES, |csv| {
            csv.row([
                "node",
                "community",
                "outside_share",
                "second_community",
                "by_links",
                "by_attributes",
                "disagrees",
            ])?;
            roles.iter().enumerate().try_for_each(|(node, role)| {
                csv.row([
                    fit.node_id(node),
                    &from_one(Some(role.community)),
                    &number(role.outside_share),
                    &from_one(role.second_community),
                    &from_one(role.by_links),
                    &from_one(role.by_attributes),
                    &role.disagrees.to_string(),
                ])
            })
        })?;
    }
    if fit.run.known.node_count() > 0 {
        output.csv(NAMES, |csv| {
            csv.row(["community", "name"])?;
            (0..)
                .zip(fit.names())
                .try_for_each(|(r, name)| csv.row([&from_one(Some(r)), name.unwrap_or_default()]))
        })?;
    }
    Ok(())
}
