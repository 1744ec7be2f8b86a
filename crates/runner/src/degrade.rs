//! The `degrade` key of a network.

use anyhow::{Context, Result};
use psbpg::Known;
use psbpg::digest::derive_seed;
use psbpg::settings::{Keys, Settings};
use psbpg_network::{Cover, Network, stream};
use psbpg_synth::Degradation;
use rand::seq::SliceRandom;
use schemars::JsonSchema;
use serde::Deserialize;

/// Raised whenever the same shares and seed do other damage, to disown stored runs.
pub(crate) const VERSION: u32 = 1;

/// The keys of `degrade` that set a method a question.
#[derive(Debug, Clone, Copy, Default, Deserialize, JsonSchema)]
#[serde(default)]
struct Quiz {
    /// The share of the links to hide, after all other damage. `link_auc` says how well they are
    /// [found again](questions.md#in-a-sweep).
    #[schemars(range(min = 0, max = 1))]
    hide_links: f64,
    /// The share of the truth that each fit is told, as [known labels](questions.md#in-a-sweep). The
    /// scores leave those nodes out.
    #[schemars(range(min = 0, max = 1))]
    reveal_labels: f64,
}

/// What a run's method meets, where that is not the whole network alone.
#[derive(Debug, Default)]
pub(crate) struct Damaged {
    pub(crate) network: Option<Network>,
    /// That network with its hidden links, if it has any.
    pub(crate) unhidden: Option<Network>,
    pub(crate) known: Known,
}

pub(crate) fn keys() -> Keys {
    use psbpg::settings::keys;
    [keys::<Degradation>(), keys::<Quiz>()].concat()
}

/// The share of the truth that fits are told.
pub(crate) fn revealed(shares: Option<&Settings>) -> f64 {
    let quiz = shares.and_then(|shares| shares.parse::<Quiz>().ok());
    quiz.map_or(0.0, |quiz| quiz.reveal_labels)
}

/// Whether any share is above 0.
pub(crate) fn does_damage(shares: &Settings) -> bool {
    shares.changed().next().is_some()
}

/// The shares have no say in the random stream, so a larger one strikes all that a smaller does.
pub(crate) fn apply(
    shares: &Settings,
    (network, truth): (&Network, Option<&Cover>),
    class_name: impl Fn(usize) -> String,
    (link_stream, seed): (String, u64),
) -> Result<Damaged> {
    let (quiz, seed_of) = (shares.parse::<Quiz>()?, |step| {
        derive_seed(&format!("{step} {link_stream}"), seed)
    });
    let degraded = shares
        .parse::<Degradation>()?
        .apply(network, seed_of("degrade"))?;
    let hidden = Degradation::new().drop_links(quiz.hide_links);
    let mut damaged = Damaged {
        network: Some(hidden.apply(&degraded, seed_of("hide"))?),
        unhidden: (quiz.hide_links > 0.0).then_some(degraded),
        known: Known::default(),
    };
    if quiz.reveal_labels > 0.0 {
        let truth = truth.context("`reveal_labels` needs a network with a truth")?;
        let memberships = (0..).zip(truth.memberships());
        let mut labelled =
            Vec::from_iter(memberships.filter_map(|(node, own)| Some((node, *own.first()?))));
        labelled.shuffle(&mut stream(seed_of("reveal"), 0));
        labelled.truncate((quiz.reveal_labels * labelled.len() as f64).ceil() as usize);
        let mut members = vec![Vec::new(); truth.community_count()];
        labelled
            .into_iter()
            .for_each(|(node, class)| members[class as usize].push(node));
        damaged.known = Known::new((0..members.len()).map(class_name).zip(members));
    }
    Ok(damaged)
}
