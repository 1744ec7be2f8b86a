//! What is recorded of a method's answer.

use anyhow::Result;
use psbpg::{Found, Known, by_size};
use psbpg_network::{Cover, Stop};

use crate::measures::Measures;
use crate::sweep::Instance;

pub(super) fn measure(
    measures: &mut Measures,
    instance: Instance<'_>,
    known: &Known,
    found: &Found,
) -> Result<()> {
    let (network, cover) = (instance.network, &found.cover);
    let count = cover
        .communities()
        .iter()
        .filter(|members| !members.is_empty())
        .count() as f64;
    if let Some(truth) = instance.truth() {
        let scores = known.score(truth, cover)?;
        (scores.iter().flat_map(|scores| scores.named()))
            .for_each(|(name, value)| measures.set(name, value));
        measures.set(
            "count_error",
            libm::log2(count / truth.community_count() as f64).abs(),
        );
    }
    let ending = found.ending;
    for (name, value) in [
        ("found_communities", Some(count)),
        (
            "iterations",
            ending.map(|(iterations, _)| iterations as f64),
        ),
        (
            "converged",
            ending.map(|(_, stop)| f64::from(stop == Stop::Converged)),
        ),
        ("modularity", psbpg_metrics::modularity(network, cover)),
        ("conductance", psbpg_metrics::conductance(network, cover)),
        ("log_likelihood", found.log_likelihood),
        ("seconds", found.seconds),
    ] {
        measures.set(name, value.unwrap_or(f64::NAN));
    }
    Ok(())
}

/// `node,community,truth` for each node and each of its communities, which are numbered as a fit's.
pub(super) fn partition(instance: Instance<'_>, cover: Option<&Cover>) -> Result<String> {
    let Some(cover) = cover else {
        return Ok(String::new());
    };
    let mut found = vec![Vec::new(); cover.node_count()];
    for (community, number) in by_size(cover).into_iter().zip(1_usize..) {
        for &node in &cover.communities()[community] {
            found[node as usize].push(number.to_string());
        }
    }
    let names = instance.dataset.truth.as_ref().map(|truth| &truth.names);
    let mut classes = vec![Vec::new(); cover.node_count()];
    for (class, members) in instance
        .truth()
        .iter()
        .flat_map(|truth| truth.communities())
        .enumerate()
    {
        let name = names
            .and_then(|names| names.get(class))
            .map_or((class + 1).to_string(), str::to_owned);
        members
            .iter()
            .for_each(|&node| classes[node as usize].push(name.clone()));
    }
    let mut csv = csv::Writer::from_writer(Vec::new());
    for ((node, mut found), classes) in instance.dataset.node_ids.iter().zip(found).zip(classes) {
        found.resize(found.len().max(1), String::new());
        let truth = classes.join(";");
        found
            .iter()
            .try_for_each(|community| csv.write_record([node, community, &truth]))?;
    }
    Ok(String::from_utf8(csv.into_inner()?)?)
}
