//! Views of the nodes as points, in which k-means finds starts.

use std::borrow::Cow;
use std::sync::OnceLock;

use psbpg_kernels::LANES;
use psbpg_kernels::single::ln;
use psbpg_network::Stream;

use super::kmeans;
use super::spectra::{balances, layer_vectors, link_vectors};
use crate::dc_bp::data::{
    Data, Table, beside, centre, cross, eigenvectors, principal, product, scale_columns, shrink,
    transform, unit_rows, whitening,
};
use crate::dc_bp::search::Search;
use crate::dc_bp::tuning::TUNING;

/// A way to look at the nodes. Each suits another kind of network.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum View {
    /// The leading axes of the attributes, averaged over the neighbours this many times.
    Averaged(usize),
    /// A node's attributes beside its neighbours', for communities that link to each other.
    Neighbourhood,
    /// The eigenvectors of the links with the largest eigenvalues.
    Assortative,
    /// Those with the eigenvalues of largest size, of either sign.
    Structural,
    /// The singular vectors of all layers side by side, with their signs, weights and directions.
    Layered,
    /// The same beside how much more a node sends than it receives.
    Tiered,
    /// The same as [`Self::Structural`] beside the degree, for communities that differ only in how much they link.
    Ranked,
    /// All axes, diffused over one of the three reaches, and maybe as directions.
    Diffused { reach: usize, unit: bool },
    /// Diffused axes, each weighted by how well linked nodes agree on it.
    Aligned { unit: bool },
    /// The c axes on which they agree best.
    BestAligned,
}

impl View {
    /// The views for structure of any kind, the most widely useful first.
    pub(crate) fn general(search: &Search<'_>, is_directed: bool) -> &'static [Self] {
        use View::{Assortative, Averaged, Layered, Neighbourhood, Ranked, Structural, Tiered};
        let data = search.data;
        let is_rich = is_directed || !search.layers.are_plain(data);
        match (data.has_links(), data.points.is_some()) {
            (_, true) if is_rich => &[Neighbourhood, Layered, Averaged(2), Tiered],
            (_, false) if is_rich => &[Layered, Tiered],
            (true, true) => &[
                Neighbourhood,
                Structural,
                Averaged(2),
                Averaged(0),
                Averaged(4),
                Averaged(1),
                Assortative,
                Ranked,
            ],
            (true, false) => &[Structural, Ranked, Assortative],
            (false, true) => &[Averaged(0)],
            (false, false) => &[Ranked],
        }
    }

    /// The views for communities that their attributes show better than their links.
    pub(crate) const LIGHT: &[Self] = &[Self::Averaged(0), Self::Neighbourhood, Self::Averaged(1)];

    /// The views for communities that link inside.
    pub(crate) const ASSORTATIVE: &[Self] = &[
        Self::Diffused {
            reach: 1,
            unit: false,
        },
        Self::Aligned { unit: true },
        Self::Diffused {
            reach: 0,
            unit: true,
        },
        Self::Diffused {
            reach: 2,
            unit: false,
        },
        Self::BestAligned,
        Self::Aligned { unit: false },
        Self::Diffused {
            reach: 1,
            unit: true,
        },
        Self::Diffused {
            reach: 0,
            unit: false,
        },
    ];
}

/// What the assortative views are made from, whatever the number of communities.
struct Diffusion {
    reaches: Vec<Table>,
    aligned: Table,
    /// The correlation of each aligned axis across links, in falling order.
    agreement: Vec<f64>,
}

pub(crate) struct Starts<'a> {
    pub(super) search: &'a Search<'a>,
    diffusion: OnceLock<Diffusion>,
}

impl<'a> Starts<'a> {
    pub(crate) fn new(search: &'a Search<'a>) -> Self {
        Self {
            search,
            diffusion: OnceLock::new(),
        }
    }

    /// The labellings with `count` labels that stand at `positions` in the endless series that
    /// takes each of `views` in turn.
    pub(crate) fn labellings(
        &self,
        views: &[View],
        count: usize,
        positions: std::ops::Range<usize>,
    ) -> Vec<Vec<u32>> {
        let search = self.search;
        if views == View::ASSORTATIVE {
            // Threads that waited for it in the tasks below could not help to make it.
            self.diffusion();
        }
        let firsts = positions.clone().take(views.len()).collect();
        let labellings = search.each("finding starts", count, firsts, |first: usize, progress| {
            search.report(progress);
            let mut random = search.stream(count, 1 + first);
            let points = self.embed(views[first % views.len()], count, &mut random);
            let cluster = |start| {
                (
                    start,
                    kmeans::cluster(search.data.isa, &points, count, &mut random),
                )
            };
            (first..positions.end)
                .step_by(views.len())
                .map(cluster)
                .collect::<Vec<_>>()
        });
        let mut labellings: Vec<_> = labellings.into_iter().flatten().collect();
        labellings.sort_by_key(|&(start, _)| start);
        labellings.into_iter().map(|(_, labels)| labels).collect()
    }

    fn embed(&self, view: View, count: usize, random: &mut Stream) -> Cow<'_, Table> {
        let (data, isa) = (self.search.data, self.search.data.isa);
        let unit = |mut points: Table| {
            unit_rows(isa, &mut points);
            points
        };
        let aligned = |axes: usize, weight: fn(&f64) -> f64| {
            let Diffusion {
                aligned, agreement, ..
            } = self.diffusion();
            scale_columns(
                isa,
                aligned,
                &Vec::from_iter(agreement.iter().take(axes).map(weight)),
            )
        };
        Cow::Owned(match view {
            View::Averaged(hops) => self.attribute_view(count, |points| {
                (0..hops).fold(points, |points, _| neighbourhood_mean(data, &points, 1.0))
            }),
            View::Neighbourhood => self.attribute_view(count, |points| {
                beside(isa, &[&points, &neighbourhood_mean(data, &points, 0.0)])
            }),
            View::Assortative => unit(link_vectors(data, count, 1.0, random)),
            View::Structural => unit(link_vectors(data, count, 0.0, random)),
            View::Layered => unit(layer_vectors(self.search, count, random)),
            View::Tiered => beside(
                isa,
                &[
                    &self.embed(View::Layered, count, random),
                    &balances(self.search),
                ],
            ),
            View::Ranked => {
                // Doubling the degree moves a node as far as a right angle between unit vectors does.
                let degree = |node: usize, _| 2.0 * ln(1.0 + data.links.totals[node]);
                let degrees = Table::from_fn(data.node_count(), 1, degree);
                beside(
                    isa,
                    &[&self.embed(View::Structural, count, random), &degrees],
                )
            }
            View::Diffused { reach, unit: false } => {
                return Cow::Borrowed(&self.diffusion().reaches[reach]);
            }
            View::Diffused { reach, unit: true } => unit(self.diffusion().reaches[reach].clone()),
            View::Aligned { unit: false } => aligned(usize::MAX, |agreement| agreement.max(0.0)),
            View::Aligned { unit: true } => {
                unit(aligned(usize::MAX, |agreement| agreement.max(0.0)))
            }
            View::BestAligned => unit(aligned(count, |_| 1.0)),
        })
    }

    /// The `count` principal axes of the attributes after `change`.
    fn attribute_view(&self, count: usize, change: impl FnOnce(Table) -> Table) -> Table {
        let (data, isa) = (self.search.data, self.search.data.isa);
        let Some(points) = &data.points else {
            return Table::zeros(data.node_count(), 1);
        };
        if !data.numbers.is_empty() {
            // The length of a point means something here, and c centres span c − 1 axes.
            return principal(isa, &change(points.table.clone()), count.max(2) - 1);
        }
        let mut table = scale_columns(
            isa,
            &points.table,
            &vec![1.0; (2 * count).next_multiple_of(LANES)],
        );
        unit_rows(isa, &mut table);
        table = change(table);
        unit_rows(isa, &mut table);
        centre(isa, &mut table, &points.known);
        table = principal(isa, &table, count);
        unit_rows(isa, &mut table);
        table
    }

    fn diffusion(&self) -> &Diffusion {
        self.diffusion.get_or_init(|| {
            let (search, data) = (self.search, self.search.data);
            if let Some(points) = &data.points {
                return diffuse(search, &points.table);
            }
            let mut points = link_vectors(
                data,
                search.params.dimensions().counts - 2,
                1.0,
                &mut search.stream(0, 1),
            );
            unit_rows(data.isa, &mut points);
            centre(data.isa, &mut points, &vec![true; data.node_count()]);
            diffuse(search, &points)
        })
    }
}

fn diffuse(search: &Search<'_>, points: &Table) -> Diffusion {
    let (data, isa, [_, middle, far]) = (search.data, search.data.isa, TUNING.hops);
    let (mut walked, mut sum) = (
        points.clone(),
        Table::zeros(points.rows(), points.columns()),
    );
    let (mut reaches, mut for_alignment) = (Vec::new(), Table::default());
    for hop in 1..=far {
        if search.report(psbpg_network::Progress::new("diffusing", hop, far)) {
            walked = neighbourhood_mean(data, &walked, 1.0);
        }
        sum.zip_with(isa, &walked, |sum, walked| sum + walked);
        let mean = || {
            let mut mean = points.clone();
            mean.zip_with(isa, &sum, |own, sum| {
                TUNING.own_point * own + (1.0 - TUNING.own_point) / hop as f32 * sum
            });
            mean
        };
        reaches.extend(TUNING.hops.contains(&hop).then(mean));
        if hop == (middle + far) / 2 {
            for_alignment = mean();
        }
    }
    // Canonical correlation between a node and the mean of its neighbours.
    let white = whitening(shrink(
        &cross(isa, points, points),
        TUNING.alignment_shrinkage,
    ));
    let across = cross(isa, points, &neighbourhood_mean(data, points, 0.0));
    let across = product(
        &product(&white, &((&across + &across.t()) / 2.0)),
        &white.t().to_owned(),
    );
    let (agreement, axes) = eigenvectors(across);
    let (axes, scale) = (product(&axes, &white), (points.rows() as f64).sqrt());
    Diffusion {
        aligned: transform(isa, &for_alignment, points.columns(), |k, axis| {
            scale * axes[[axis, k]]
        }),
        reaches,
        agreement,
    }
}

/// The mean over each node's neighbours and, with weight `own`, itself.
fn neighbourhood_mean(data: &Data, points: &Table, own: f32) -> Table {
    let mut sums = data.links.times(data.isa, points);
    sums.update_rows(
        data.isa,
        #[inline(always)]
        |node, sum| {
            let scale = 1.0 / (data.links.totals[node] + own).max(1e-6);
            for (sum, &point) in sum.iter_mut().zip(points.row(node)) {
                *sum = (*sum + point * own) * scale;
            }
        },
    );
    sums
}
