//! What sets a community apart, under the names that the data gives.

use psbpg_formats::Dataset;
use psbpg_metrics::{CommunityProfile, Marker, NumberMarker};

/// An attribute or a number that sets a community apart. Unknown values are left out.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Mark<'a> {
    /// Its name in the data set.
    pub name: &'a str,
    /// The shares of the nodes inside and outside that have it. A number has none.
    pub rates: Option<[f64; 2]>,
    /// Its mean inside and outside.
    pub means: [f64; 2],
    /// Its G statistic, by which marks are ranked.
    pub distinctiveness: f64,
    /// Its entry in the profile, unless it is a number.
    pub(super) marker: Option<&'a Marker>,
}

/// The `top` attributes and numbers of `community` in one list, the most distinctive first.
pub(super) fn marks<'a>(
    dataset: &'a Dataset,
    community: &'a CommunityProfile,
    top: usize,
) -> Vec<Mark<'a>> {
    let attribute = |marker: &'a Marker| Mark {
        name: (dataset.attribute_names.get(marker.attribute)).unwrap_or_default(),
        rates: Some([marker.rate_inside, marker.rate_outside]),
        means: [marker.mean_inside, marker.mean_outside],
        distinctiveness: marker.distinctiveness,
        marker: Some(marker),
    };
    let number = |marker: &NumberMarker| Mark {
        name: dataset.number_names.get(marker.column).unwrap_or_default(),
        rates: None,
        means: [marker.mean_inside, marker.mean_outside],
        distinctiveness: marker.distinctiveness,
        marker: None,
    };
    let mut marks: Vec<Mark<'_>> = (community.attributes.iter().map(attribute))
        .chain(community.numbers.iter().map(number))
        .collect();
    marks.sort_by(|a, b| b.distinctiveness.total_cmp(&a.distinctiveness));
    marks.truncate(top);
    marks
}
