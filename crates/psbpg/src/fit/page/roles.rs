//! The nodes that the report singles out by their roles.

use psbpg_report::Roles;

use crate::fit::result::Fit;
use crate::questions::Role;

/// Roles can cost as much as a quick fit, so a larger network has them only if they were asked for.
const MOST_NODES: usize = 3000;
const MOST_NODES_IF_ASKED: usize = 100_000;

/// A bridge has at least this share of its links outside its community.
const LEAST_OUTSIDE: f64 = 0.3;
const MOST_BRIDGES: usize = 5;

/// None as well if the method left nodes out.
pub(super) fn of(fit: &Fit) -> Option<Roles> {
    let network = &fit.dataset.network;
    let most = if fit.questions.explain {
        MOST_NODES_IF_ASKED
    } else {
        MOST_NODES
    };
    let roles = (network.node_count() <= most).then(|| fit.roles().ok())??;

    let outside = |node: usize| roles[node].outside_share.unwrap_or(0.0);
    let leading = (0..roles.len()).filter(|&node| outside(node) >= LEAST_OUTSIDE);
    let mut leading = Vec::from_iter(leading.map(|it| (it, outside(it) * network.degree(it))));
    leading.sort_by(|a, b| b.1.total_cmp(&a.1));
    let mut bridges = vec![Vec::new(); fit.cover.community_count()];
    for (node, _) in leading {
        let own = &mut bridges[roles[node].community as usize];
        own.extend((own.len() < MOST_BRIDGES).then_some(node));
    }
    let sides = |(node, role): (usize, &Role)| {
        (role.disagrees).then_some((node, [role.by_links?, role.by_attributes?]))
    };
    Some(Roles {
        bridges,
        disagreements: roles.iter().enumerate().filter_map(sides).collect(),
        placed_by_attributes: roles
            .iter()
            .filter(|it| it.is_placed_by_attributes())
            .count(),
    })
}
