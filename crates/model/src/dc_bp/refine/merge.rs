//! Moves that single nodes cannot make: merging communities, and crossing two partitions.

use libm::log;
use ndarray::Array2;
use psbpg_kernels::values_mut;
use psbpg_network::Progress;

use super::trial::Trial;
use crate::dc_bp::data::{Data, Table};
use crate::dc_bp::labels::renumber;
use crate::dc_bp::model::{Census, LinkCounts, Links, Settings, inside_affinity, pairs};
use crate::dc_bp::search::Search;
use crate::dc_bp::tuning::TUNING;

/// Crosses the first of `pool` with those that follow it, and keeps whatever is better.
pub(crate) fn recombine(search: &Search<'_>, settings: &Settings, pool: &[Trial]) -> Trial {
    let (data, (partners, cuts)) = (search.data, TUNING.crossing);
    let (mut best, others) = (pool[0].clone(), &pool[1..pool.len().min(1 + partners)]);
    for (step, other) in others.iter().enumerate() {
        let progress = Progress::new("combining starts", step, others.len());
        if !search.report(progress) || best.agrees_with(other) {
            continue;
        }
        let finer = cross(data, &best.beliefs, &other.beliefs, cuts);
        let child = Trial::new(
            search,
            settings,
            merge_beliefs(data, settings, finer, best.beliefs.columns()),
            progress,
        );
        if child.rank(&best).is_lt() {
            best = child;
        }
    }
    best
}

/// One round of merges that takes `count` communities part of the way to `target`. It gives the
/// new number of each, and how many are left.
///
/// Each of the `ranked` pairs, the best first, would put its first into its second. Its loss is
/// out of date once either has merged, so it then waits, unless the first `is_slight` beside the second.
pub(super) fn merge_round(
    (count, target): (usize, usize),
    ranked: impl IntoIterator<Item = (usize, usize)>,
    is_slight: impl Fn(usize, usize) -> bool,
) -> (Vec<u32>, usize) {
    let (mut places, mut is_taken) = (Vec::from_iter(0..count as u32), vec![false; count]);
    for (r, s) in ranked.into_iter().take((count - target).div_ceil(3)) {
        if !is_taken[r] && (!is_taken[s] || is_slight(r, s)) {
            (places[r], is_taken[r], is_taken[s]) = (places[s], true, true);
        }
    }
    let left = renumber(&mut places);
    (places, left)
}

/// Merges the communities that lose least until `target` are left.
pub(crate) fn merge_beliefs(
    data: &Data,
    settings: &Settings,
    mut beliefs: Table,
    target: usize,
) -> Table {
    while beliefs.columns() > target {
        let mut losses = losses(settings, &Census::of_beliefs(data, settings, &beliefs));
        for source in &settings.sources {
            losses.scaled_add(source.weight, &source.model.merge_losses(&beliefs));
        }
        let mut ranked: Vec<_> = pairs(beliefs.columns()).collect();
        ranked.sort_by(|&a, &b| losses[a].total_cmp(&losses[b]));
        let (places, count) = merge_round((beliefs.columns(), target), ranked, |_, _| false);
        beliefs = Table::from_rows(data.isa, beliefs.rows(), count, |node, row| {
            for (&belief, &place) in beliefs.values(node).iter().zip(&places) {
                values_mut(row)[place as usize] += belief;
            }
        });
    }
    beliefs
}

/// The fall in log-likelihood from merging each pair, but for attributes. Takes O(c³).
fn losses(settings: &Settings, census: &Census) -> Array2<f64> {
    let (sizes, count) = (&census.sizes, census.sizes.len());
    let mut losses = Array2::zeros((count, count));
    for model in census.degrees.iter().flatten() {
        let ends = &model.ends;
        let fit = |ends: f64, size: f64| ends * log((ends + 0.5) / (size + 0.5));
        for (r, s) in pairs(count) {
            let pooled = fit(ends[r] + ends[s], sizes[r] + sizes[s]);
            losses[[r, s]] +=
                (fit(ends[r], sizes[r]) + fit(ends[s], sizes[s]) - pooled) / model.dispersion;
        }
    }
    let sides = settings.sides().into_iter().zip(&census.links);
    for (((_, layer), counts), blocks) in sides.zip(settings.blocks(&census.links)) {
        let loss: &dyn Fn(usize, usize) -> f64 = match blocks.is_assortative {
            true => &assortative_loss(counts),
            false => &general_loss(counts, &*layer.model),
        };
        pairs(count).for_each(|(r, s)| losses[[r, s]] += layer.weight * loss(r, s));
    }
    pairs(count).for_each(|(r, s)| losses[[r, s]] -= mixing(sizes[r], sizes[s]));
    losses
}

fn general_loss(counts: &LinkCounts, model: &dyn Links) -> impl Fn(usize, usize) -> f64 {
    let (observed, expected, count) = (&counts.observed, &counts.expected, counts.volumes.len());
    let apart = Array2::from_shape_fn((count, count), |cell| {
        model.fit(observed[cell], expected[cell])
    });
    move |r, s| {
        let pooled = |cells: &[(usize, usize)]| {
            let sum = |matrix: &Array2<f64>| cells.iter().map(|&cell| matrix[cell]).sum::<f64>();
            sum(&apart) - model.fit(sum(observed), sum(expected))
        };
        let others = (0..count).filter(|&t| t != r && t != s);
        others.map(|t| pooled(&[(r, t), (s, t)])).sum::<f64>()
            + pooled(&[(r, r), (r, s), (s, r), (s, s)]) / 2.0
    }
}

fn assortative_loss(counts: &LinkCounts) -> impl Fn(usize, usize) -> f64 {
    let (observed, mu, shares) = (&counts.observed, counts.mixing(), counts.shares());
    let inside = move |ends: f64, share: f64| ends / 2.0 * log(inside_affinity(mu, share) / mu);
    move |r, s| {
        let ends = observed[[r, r]] + 2.0 * observed[[r, s]] + observed[[s, s]];
        inside(observed[[r, r]], shares[r]) + inside(observed[[s, s]], shares[s])
            - inside(ends, shares[r] + shares[s])
    }
}

/// The entropy of the choice between two parts, times their total.
fn mixing(first: f64, second: f64) -> f64 {
    let term = |part: f64| {
        if part > 0.0 {
            part * log((first + second) / part)
        } else {
            0.0
        }
    };
    term(first) + term(second)
}

/// Splits the communities of `first` along the `extra` largest cuts that `second` makes in them.
fn cross(data: &Data, first: &Table, second: &Table, extra: usize) -> Table {
    let (count, own, other) = (first.columns(), first.labels(), second.labels());
    let mut shared = Array2::<u32>::zeros((count, second.columns()));
    own.iter()
        .zip(&other)
        .for_each(|(&r, &s)| shared[[r as usize, s as usize]] += 1);
    let mut cuts = Vec::new();
    for (r, row) in shared.rows().into_iter().enumerate() {
        let main = (0..row.len()).max_by_key(|&s| row[s]);
        cuts.extend(
            (0..row.len())
                .filter(|&s| Some(s) != main && row[s] > 0)
                .map(|s| (r, s)),
        );
    }
    cuts.sort_by_key(|&cut| std::cmp::Reverse(shared[cut]));
    cuts.truncate(extra);
    Table::from_rows(data.isa, first.rows(), count + cuts.len(), |node, row| {
        row[..first.width()].copy_from_slice(first.row(node));
        for (place, &(r, s)) in (count..).zip(&cuts) {
            if other[node] as usize == s {
                values_mut(row).swap(place, r);
            }
        }
    })
}
