//! Settings that no network can meet, refused with the reason.

use psbpg_network::settings::Settings;

use super::Lfr;
use crate::Error;
use crate::error::{require, require_room};
use crate::power_law::PowerLaw;

pub(super) fn check(lfr: &Lfr) -> Result<(), Error> {
    Settings::of(lfr)?;
    require(lfr.nodes > 1, "nodes", lfr.nodes, "at least 2")?;
    check_degrees(lfr)?;
    check_overlap(lfr)?;
    check_sizes(lfr)?;
    check_fit(lfr)
}

fn check_degrees(lfr: &Lfr) -> Result<(), Error> {
    let (nodes, mean, max) = (lfr.nodes, lfr.mean_degree, lfr.max_degree);
    let expected = format_args!("1 to {}, one less than nodes", nodes - 1);
    require((1..nodes).contains(&max), "max_degree", max, expected)?;
    let holds = (1.0..=max as f64).contains(&mean);
    let expected = format_args!("a number from 1 to max_degree ({max})");
    require(holds, "mean_degree", mean, expected)?;
    require_room("links", nodes as f64 * mean / 2.0)?;

    let lowest = PowerLaw::mean_between(1, max, lfr.degree_exponent);
    require(
        mean >= lowest,
        "mean_degree",
        mean,
        format_args!(
            "at least {}, the mean of a power law from 1 to max_degree ({max}); or lower \
             max_degree, or raise degree_exponent",
            (lowest * 100.0).ceil() / 100.0
        ),
    )
}

fn check_overlap(lfr: &Lfr) -> Result<(), Error> {
    let (nodes, on, om) = (lfr.nodes, lfr.on, lfr.om);
    let expected = format_args!("at most nodes ({nodes})");
    require(on <= nodes, "on", on, expected)?;
    let expected = "at least 2, since an overlapping node is in several communities";
    require(on == 0 || om >= 2, "om", om, expected)?;
    require_room("memberships", on as f64 * om as f64)
}

fn check_sizes(lfr: &Lfr) -> Result<(), Error> {
    let (nodes, [min, max]) = (lfr.nodes, lfr.community_size);
    let range = format_args!("[{min}, {max}]");
    let holds = 1 <= min && min <= max && max <= nodes;
    let expected = format_args!("[min, max] with 1 ≤ min ≤ max ≤ nodes ({nodes})");
    require(holds, "community_size", range, expected)?;

    let seats = lfr.membership_count();
    let (fewest, most) = (seats.div_ceil(max), seats / min);
    let expected = format_args!("sizes that can add up to the {seats} memberships");
    require(fewest <= most, "community_size", range, expected)?;
    if let Some(count) = lfr.communities {
        let holds = (fewest..=most).contains(&count);
        let expected = format_args!(
            "{fewest} to {most}, for sizes of {min} to {max} to add up to the {seats} memberships"
        );
        require(holds, "communities", count, expected)?;
    }
    let most = lfr.communities.unwrap_or(most);
    let expected = format_args!("at most {most}, the number of communities there can be");
    require(lfr.on == 0 || lfr.om <= most, "om", lfr.om, expected)
}

/// The node of highest degree needs enough neighbours inside its community, and outside it.
fn check_fit(lfr: &Lfr) -> Result<(), Error> {
    let (degree, mu) = (lfr.max_degree, lfr.mu);
    let others = lfr.communities.map_or(0, |count| count - 1);
    let largest = lfr
        .max_size()
        .min(lfr.membership_count() - others * lfr.min_size());
    let communities = if lfr.on == lfr.nodes { lfr.om } else { 1 };
    let inside = ((1.0 - mu) * degree as f64 / communities as f64).floor() as usize;
    require(
        inside < largest,
        "max_degree",
        degree,
        format_args!(
            "less: at mu = {mu} such a node has {inside} links inside a community, and the \
             largest has {largest} nodes; or raise community_size"
        ),
    )?;

    let outside = mu * degree as f64;
    let strangers = lfr.nodes - lfr.min_size();
    let single = strangers == 0 || lfr.communities == Some(1);
    let expected = "0, since one community holds every node";
    require(!single || mu == 0.0, "mu", mu, expected)?;
    require(
        outside.floor() as usize <= strangers,
        "max_degree",
        degree,
        format_args!(
            "less: at mu = {mu} such a node has {} links that leave its community, and at most \
             {strangers} nodes lie outside; or lower community_size",
            outside.floor()
        ),
    )
}
