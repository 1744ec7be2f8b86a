//! Community sizes that follow the power law, keep within bounds and hold every membership.

use std::cmp::Reverse;

use psbpg_network::Stream;

use super::Lfr;
use crate::power_law::{PowerLaw, nudge};

/// How many sets of sizes are drawn for a fixed count. Keeping the one whose sum is nearest comes
/// close to conditioning on the sum.
const CANDIDATES: usize = 32;

/// The sizes, largest first.
pub(super) fn draw(lfr: &Lfr, law: &PowerLaw, random: &mut Stream) -> Vec<usize> {
    let seats = lfr.membership_count();
    let mut sizes = match lfr.communities {
        Some(count) => (0..CANDIDATES)
            .map(|_| (0..count).map(|_| law.sample(random)).collect::<Vec<_>>())
            .min_by_key(|sizes| sizes.iter().sum::<usize>().abs_diff(seats))
            .unwrap_or_default(),
        None => while_they_fit(lfr, law, random),
    };
    nudge(&mut sizes, seats, lfr.min_size()..=lfr.max_size(), random);
    sizes.sort_unstable_by_key(|&size| Reverse(size));
    sizes
}

/// Draws until the next community would overflow, and then until there are enough of them.
/// The nodes left over join the smallest community, as in the benchmark's own generator.
fn while_they_fit(lfr: &Lfr, law: &PowerLaw, random: &mut Stream) -> Vec<usize> {
    let seats = lfr.membership_count();
    let overlap = if lfr.on > 0 { lfr.om } else { 1 };
    let fewest = seats.div_ceil(lfr.max_size()).max(overlap);
    let (mut sizes, mut total) = (Vec::new(), 0);
    loop {
        let size = law.sample(random);
        if total + size > seats && sizes.len() >= fewest {
            break;
        }
        total += size;
        sizes.push(size);
    }
    if let Some(smallest) = sizes.iter_mut().min() {
        *smallest = (*smallest + seats.saturating_sub(total)).min(lfr.max_size());
    }
    sizes
}
