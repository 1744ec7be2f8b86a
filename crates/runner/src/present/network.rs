//! A network drawn with a word cloud beside each found community.

use anyhow::{Result, ensure};
use ndarray::ArrayView2;
use psbpg::by_size;
use psbpg::output::number;
use psbpg::settings::keys;
use psbpg_network::wording::counted;
use psbpg_network::{Cover, Merge, Network, NetworkBuilder, NodeId};
use psbpg_report::{Cloud, Label, NetworkPicture};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use smart_default::SmartDefault;

use super::display::{Display, Shown};
use super::keys::{FigureKeys, OneRun};
use super::results::Results;
use super::view::View;
use crate::config::DisplayKind;
use crate::sweep::Sample;

/// A cloud holds no more.
const MOST_WORDS: usize = 200;

/// The links are kept in the journal, so that a report needs no data.
const MOST_LINKS: usize = 2_000_000;

#[derive(Debug, SmartDefault, Deserialize, JsonSchema)]
#[serde(default)]
struct Clouds {
    /// The attributes in each cloud.
    #[default = 100]
    #[schemars(range(max = MOST_WORDS))]
    words: usize,
    /// Whether they are the largest φ_rk, or those that most set the community apart.
    ranking: Ranking,
    /// Words to leave out of the clouds, in any case. The legend says that some are.
    omit: Vec<String>,
}

#[derive(Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Ranking {
    #[default]
    Phi,
    Distinctive,
}

pub(super) const DISPLAY: Display = Display {
    kind: DisplayKind {
        name: "network",
        about: "One run's network of up to 2,000,000 links in a force layout, coloured by the truth \
            if there is one, with each found community's attributes as a word cloud.",
        keys: || [keys::<OneRun>(), keys::<Clouds>(), keys::<FigureKeys>()].concat(),
    },
    capture: Some(capture),
    render,
};

type Words = Vec<(String, f64)>;

#[derive(Serialize, Deserialize)]
struct Drawing {
    nodes: usize,
    links: Vec<(u32, u32, f64)>,
    classes: Vec<(String, Vec<u32>)>,
    /// The largest first.
    communities: Vec<Community>,
}

#[derive(Serialize, Deserialize)]
struct Community {
    members: Vec<u32>,
    by_phi: Words,
    distinctive: Words,
}

fn capture(sample: &Sample<'_>) -> Result<Value> {
    let (instance, network) = (sample.instance, sample.instance.network);
    ensure!(
        network.link_count() <= MOST_LINKS,
        "a `network` figure takes up to {}; `psbpg fit` draws larger networks",
        counted(MOST_LINKS, "link")
    );
    let phi = sample.phi();
    let phi = phi.as_ref().map(|phi| phi.view());
    let distinctive = phi
        .map(|phi| psbpg_metrics::distinctive_attributes(phi, MOST_WORDS))
        .transpose()?;
    let named = |words: &[(usize, f64)]| {
        words
            .iter()
            .map(|&(attribute, weight)| (instance.attribute_name(attribute), weight))
            .collect()
    };
    let community = |index: usize| Community {
        members: sample.found.cover.communities()[index].clone(),
        by_phi: phi
            .map(|phi| named(&heaviest(phi, index)))
            .unwrap_or_default(),
        distinctive: distinctive
            .as_ref()
            .map(|words| named(&words[index]))
            .unwrap_or_default(),
    };
    let links = network
        .links()
        .iter()
        .filter(|(_, (source, target))| source < target);
    let classes = instance
        .truth()
        .map(Cover::communities)
        .unwrap_or_default()
        .iter()
        .enumerate();
    let drawing = Drawing {
        nodes: network.node_count(),
        links: links
            .map(|(&weight, (source, target))| (source, target, weight))
            .collect(),
        classes: classes
            .map(|(class, members)| (instance.class_name(class), members.clone()))
            .collect(),
        communities: by_size(&sample.found.cover)
            .into_iter()
            .map(community)
            .filter(|community| !community.members.is_empty())
            .collect(),
    };
    Ok(serde_json::to_value(drawing)?)
}

fn heaviest(phi: ArrayView2<'_, f64>, community: usize) -> Vec<(usize, f64)> {
    let mut words: Vec<(usize, f64)> = phi.row(community).iter().copied().enumerate().collect();
    words.sort_by(|a, b| b.1.total_cmp(&a.1));
    words.truncate(MOST_WORDS);
    words
}

impl Drawing {
    /// The network, its found communities and its true ones.
    fn rebuild(&self) -> Result<(Network, Cover, Cover)> {
        let mut builder = NetworkBuilder::new(Merge::Sum);
        builder.ensure_nodes(self.nodes)?;
        for &(source, target, weight) in &self.links {
            builder.add_link(NodeId(source), NodeId(target), weight)?;
        }
        let found = self.communities.iter().map(|found| found.members.clone());
        let classes = self.classes.iter().map(|(_, members)| members.clone());
        Ok((
            builder.build(),
            Cover::new(self.nodes, found.collect())?,
            Cover::new(self.nodes, classes.collect())?,
        ))
    }
}

fn render(view: &View<'_>, results: &Results<'_>) -> Result<Option<Shown>> {
    let (keys, selected) = (view.keys::<Clouds>()?, view.spots.len());
    if selected > 1 {
        let message = format!(
            "this draws one run, and {selected} are selected; narrow it with `networks`, \
             `methods` or `where`"
        );
        return Err(view.error("kind", message));
    }
    let Some((cell, drawing)) = results.details::<Drawing>(view).pop() else {
        return Ok(None);
    };
    let (network, found, classes) = drawing.rebuild()?;
    let mut picture = NetworkPicture::new(&network, &found, 0);
    if !drawing.classes.is_empty() {
        let names = drawing.classes.iter().map(|(name, _)| Label::literal(name));
        picture.classes = Some((&classes, names.collect()));
    }
    let omitted: Vec<String> = keys.omit.iter().map(|word| word.to_lowercase()).collect();
    let mut is_censored = false;
    let mut data = vec![view.header(&["community", "rank", "attribute", "weight"])];
    for (index, community) in drawing.communities.into_iter().enumerate() {
        let mut words = match keys.ranking {
            Ranking::Phi => community.by_phi,
            Ranking::Distinctive => community.distinctive,
        };
        let all = words.len();
        words.retain(|(word, _)| !omitted.contains(&word.to_lowercase()));
        is_censored |= words.len() < all;
        words.truncate(keys.words);
        let ranked = words.iter().zip(1_usize..);
        data.extend(ranked.map(|((word, weight), rank)| {
            view.row(
                cell,
                [
                    (index + 1).to_string(),
                    rank.to_string(),
                    word.clone(),
                    number(*weight),
                ],
            )
        }));
        if !words.is_empty() {
            let size = counted(community.members.len(), "node");
            let title = format!("Community {}: {size}", index + 1).into();
            picture.clouds.push(Cloud {
                community: index,
                title,
                words,
            });
        }
    }
    let ranking = match keys.ranking {
        Ranking::Phi => "φ_{rk}",
        Ranking::Distinctive => "how far they set the community apart",
    };
    let (title, seed) = (view.title_of(cell, &view.telling()), view.seed);
    let mut legend = format!("{title}, the run with seed {seed}. Words are sized by {ranking}.");
    if is_censored {
        legend += " Words that the config names are left out.";
    }
    Shown::figure(view, picture.draw()?, legend, data)
}
