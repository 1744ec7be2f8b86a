//! Attributes as points around their community's centre, with one covariance for all communities.
//!
//! The covariance is what keeps correlated attributes from counting several times.

use std::sync::Arc;

use libm::{log, log1p};
use ndarray::Array2;
use psbpg_kernels::{LANES, add_scaled, combine_padded, dot, largest, values};

use super::interface::{Attributes, PairScores};
use crate::dc_bp::choices::AttributeModel;
use crate::dc_bp::data::{
    Lanes, Points, Table, add_up, column_sums, cross, padded, product, shrink, transform, whitening,
};
use crate::dc_bp::tuning::TUNING;

/// The least variance in any direction, where the mean variance of all points is 1.
const LEAST_VARIANCE: f64 = 1e-3;

/// How points lie around the centres, and the centres around 0.
#[derive(Debug)]
pub(crate) struct Spread {
    /// The map after which the covariance is the identity.
    pub(crate) whitening: Array2<f64>,
    /// The prior of the centres is as strong as so many members at 0.
    pub(crate) prior_members: f64,
    /// A row a community: the sum of its points, whitened.
    sums: Array2<f64>,
    /// The log probability of the points, with the centres integrated out, up to a constant.
    pub(crate) evidence: f64,
    /// What the centres cost in it beyond half a nat a coordinate, which is all that chance gains.
    pub(crate) price: f64,
}

impl Spread {
    /// The rough model of `points` that have these labels, from 0 to `count`.
    pub(crate) fn of_labels(points: &Points, labels: &[u32], count: usize) -> Self {
        let mut members = vec![0.0; count];
        for (node, &label) in labels.iter().enumerate() {
            members[label as usize] += f64::from(points.presence(node));
        }
        let sums = add_up(&points.table, labels, count).to_array();
        // One shrinkage for all labels, so that their evidence compares.
        let by_chance = noise_share(&points.scatter, members.iter().sum::<f64>().max(1.0));
        Self::learn(points, &sums, &members, 1.0, |_, _| {
            by_chance.max(TUNING.rough_shrinkage)
        })
    }

    /// What its evidence is above that of one community.
    pub(crate) fn gain(&self, points: &Points) -> f64 {
        let one = || Self::of_labels(points, &vec![0; points.known.len()], 1).evidence;
        self.evidence - points.baseline.get_or_init(one)
    }

    /// From the `sums` of the points of communities with these `members`. Only the share `sharpness` of the
    /// members, 1 for labels, pins a centre down: the undecided ones follow it. Takes O(cp² + p³).
    pub(crate) fn learn(
        points: &Points,
        sums: &Array2<f64>,
        members: &[f64],
        sharpness: f64,
        shrinkage: impl Fn(&Array2<f64>, f64) -> f64,
    ) -> Self {
        let (nodes, axes) = (members.iter().sum::<f64>().max(1.0), sums.ncols() as f64);
        let means = Array2::from_shape_fn(sums.dim(), |(r, k)| sums[[r, k]] / members[r].max(1.0));
        let within = &points.scatter - &product(&sums.t().to_owned(), &means);
        let freedom = (nodes - members.len() as f64).max(1.0);
        let mut covariance = shrink(&within, shrinkage(&within, freedom)) / freedom;
        covariance
            .diag_mut()
            .mapv_inplace(|variance| variance.max(0.0) + LEAST_VARIANCE);
        let whitening = whitening(covariance);
        let sums = product(sums, &whitening.t().to_owned());

        let squares: Vec<f64> = sums
            .rows()
            .into_iter()
            .map(|sum| sum.iter().map(|x| x * x).sum())
            .collect();
        let between: f64 = squares
            .iter()
            .zip(members)
            .map(|(square, size)| square / size.max(1.0))
            .sum();
        // A stronger prior would shrink faint centres, which would blur the beliefs and shrink them more.
        let strongest = 0.5 * nodes / members.len() as f64;
        let prior_members = (axes * nodes / (between + 1e-9)).min(strongest).max(1e-3);
        // The points are centred, so the last centre follows from the others.
        let free_axes = axes * (1.0 - 1.0 / members.len() as f64);
        let centres = squares.iter().zip(members).map(|(square, size)| {
            square / (size + prior_members) - free_axes * log1p(sharpness * size / prior_members)
        });
        let centres: f64 = centres.sum();
        let whitened = product(&whitening, &points.scatter) * &whitening;
        let volume: f64 = whitening
            .diag()
            .iter()
            .map(|scale| log(scale.max(1e-30)))
            .sum();
        Self {
            evidence: nodes * volume
                + 0.5 * (centres - whitened.iter().sum::<f64>() + nodes * axes),
            price: 0.5 * (between - centres - free_axes * members.len() as f64).max(0.0),
            whitening,
            prior_members,
            sums,
        }
    }
}

/// The share of a scatter matrix's departure from a sphere that chance explains (Ledoit and Wolf).
fn noise_share(scatter: &Array2<f64>, samples: f64) -> f64 {
    let (trace, axes) = (scatter.diag().iter().sum::<f64>(), scatter.nrows() as f64);
    let squares: f64 = scatter.iter().map(|value| value * value).sum();
    let departure = squares - trace * trace / axes;
    let share = (trace * trace + squares) / samples / departure.max(1e-30);
    // A sphere is far cheaper to work with than nearly a sphere.
    if share > TUNING.nearly_sphere {
        1.0
    } else {
        share
    }
}

fn at_least(shrinkage: f64) -> impl Fn(&Array2<f64>, f64) -> f64 {
    move |scatter, samples| shrinkage.max(noise_share(scatter, samples))
}

#[derive(Debug)]
pub(crate) struct Gaussian {
    points: Arc<Points>,
    shrinkage: f64,
    /// About how far each point lies from its nearest centre, whitened and squared: as far as it
    /// does from the mean under the covariance of all points. The exact figure would take O(p²).
    distances: Vec<f32>,
}

/// The posterior of the centres.
struct Centres {
    spread: Spread,
    /// Each community's members, and those of the prior.
    members: Vec<f64>,
    /// A row an axis: the centres times the inverse covariance.
    slopes: Table,
    /// The products of the whitened centres.
    products: Array2<f64>,
}

impl Gaussian {
    pub(crate) fn new(points: &Arc<Points>, shrinkage: f64) -> Self {
        let (nodes, axes) = (
            points.known.iter().filter(|&&known| known).count(),
            points.table.columns(),
        );
        let Spread { whitening, .. } = Spread::learn(
            points,
            &Array2::zeros((1, axes)),
            &[nodes as f64],
            1.0,
            at_least(shrinkage),
        );
        let white = transform(points.isa, &points.table, axes, |k, axis| {
            whitening[[axis, k]]
        });
        let distances = (0..white.rows())
            .map(|node| dot(white.row(node), white.row(node)))
            .collect();
        Self {
            points: Arc::clone(points),
            shrinkage,
            distances,
        }
    }

    fn centres(&self, beliefs: &Table) -> Centres {
        let points = &*self.points;
        let mut members = column_sums(points.isa, beliefs, |node| points.presence(node));
        let sums = cross(points.isa, beliefs, &points.table);
        let sharpness = sharpness(points, beliefs, &members);
        let spread = Spread::learn(points, &sums, &members, sharpness, at_least(self.shrinkage));
        members
            .iter_mut()
            .for_each(|size| *size += spread.prior_members);
        let centres = Array2::from_shape_fn(sums.dim(), |(r, k)| spread.sums[[r, k]] / members[r]);
        let slopes = product(&centres, &spread.whitening);
        let slope = |axis, r| slopes.get((r, axis)).map_or(0.0, |&slope| slope as f32);
        Centres {
            slopes: Table::from_fn(points.table.width() * LANES, members.len(), slope),
            products: product(&centres, &centres.t().to_owned()),
            spread,
            members,
        }
    }
}

/// The variance of the beliefs over that of labels for communities of these `members`.
fn sharpness(points: &Points, beliefs: &Table, members: &[f64]) -> f64 {
    let square =
        |node: usize| f64::from(points.presence(node) * dot(beliefs.row(node), beliefs.row(node)));
    let nodes = members.iter().sum::<f64>().max(1.0);
    let blank: f64 = members.iter().map(|size| size * size / nodes).sum();
    let squares: f64 = (0..beliefs.rows()).map(square).sum();
    ((squares - blank + 1.0) / (nodes - blank + 1.0)).clamp(1e-3, 1.0)
}

impl Attributes for Gaussian {
    fn kind(&self) -> AttributeModel {
        AttributeModel::Gaussian
    }

    fn score(&self, beliefs: &Table, weight: f32, scores: &mut Table) -> f64 {
        let (points, centres) = (&*self.points, self.centres(beliefs));
        let squares = padded(&centres.products.diag().to_vec(), 1e6);
        let members = padded(&centres.members, 2.0);
        let nearness = Table::from_rows(
            points.isa,
            beliefs.rows(),
            beliefs.columns(),
            #[inline(always)]
            |node, nearness| {
                combine_padded(nearness, points.table.row(node), centres.slopes.blocks());
                add_scaled(nearness, -0.5, &squares);
            },
        );
        scores.update_rows(
            points.isa,
            #[inline(always)]
            |node, row| {
                let at_centre = largest(nearness.row(node)) + 0.5 * self.distances[node];
                let weight = weight * points.presence(node);
                for (block, score) in row.iter_mut().enumerate() {
                    // Without the node, a centre lies further from it by this factor.
                    let others = (members[block] - beliefs.row(node)[block]).at_least(0.5);
                    let stretch = (members[block] / others).at_least(1.0);
                    let nearness = nearness.row(node)[block];
                    *score +=
                        (nearness + (nearness - at_centre) * (stretch * stretch - 1.0)) * weight;
                }
            },
        );
        centres.spread.evidence
    }

    /// Ward's criterion.
    fn merge_losses(&self, beliefs: &Table) -> Array2<f64> {
        let Centres {
            members, products, ..
        } = self.centres(beliefs);
        Array2::from_shape_fn(products.dim(), |(r, s)| {
            let distance = products[[r, r]] + products[[s, s]] - 2.0 * products[[r, s]];
            0.5 * distance * members[r] * members[s] / (members[r] + members[s])
        })
    }

    /// A member of two communities lies around the midpoint of their centres.
    fn score_pairs(&self, beliefs: &Table, weight: f32, scores: &mut PairScores) {
        let (
            points,
            Centres {
                slopes, products, ..
            },
        ) = (&*self.points, self.centres(beliefs));
        let squares = padded(&products.diag().to_vec(), 0.0);
        let midpoints = Table::from_fn(products.nrows(), products.ncols(), |r, s| {
            ((products[[r, r]] + products[[s, s]] + 2.0 * products[[r, s]]) / 4.0) as f32
        });
        scores.update(points.isa, |node, first, single, pair| {
            let (mut along, weight) = (
                vec![Lanes::ZERO; single.len()],
                weight * points.presence(node),
            );
            combine_padded(&mut along, points.table.row(node), slopes.blocks());
            add_scaled(single, weight, &along);
            add_scaled(single, -0.5 * weight, &squares);
            for (block, pair) in pair.iter_mut().enumerate() {
                let sum = along[block] + values(&along)[first] - midpoints.row(first)[block];
                *pair += sum * (0.5 * weight);
            }
        });
    }
}
