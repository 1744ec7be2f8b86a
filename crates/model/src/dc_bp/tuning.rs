//! Every constant that was chosen by trying it on networks. `docs/dc-bp.md` names those networks.
//! Constants that only bound memory or guard against rounding stand where they are used.

pub(crate) struct Tuning {
    /// The principal axes that counts are reduced to: twice the communities, within these.
    pub(crate) dimensions: (usize, usize),
    /// Numbers are not reduced if that would lose this much of what random axes would lose.
    pub(crate) flat_spectrum: f64,
    /// Principal component k is weighted by k to the minus this.
    pub(crate) component_decay: f64,
    /// The share of a column at either end that may be outliers.
    pub(crate) outliers: f64,
    /// The values of a column that its scale is measured on.
    pub(crate) scale_sample: usize,
    /// With more patterns of unknown values, all columns form one part.
    pub(crate) most_parts: usize,
    /// The most columns that are kept as they are. A sweep takes their cube.
    pub(crate) most_unreduced: usize,
    /// No value lies further from the mean than so many standard deviations.
    pub(crate) furthest: f64,
    /// The rounds of subspace iteration for the principal axes of attributes.
    pub(crate) axis_rounds: usize,

    /// The columns that follow each and are compared with it, and the standard errors by which they
    /// must correlate less than chance, for numbers to pass for principal components.
    pub(crate) component_test: (usize, f64),
    /// The hops over which what is unknown of a node is taken from its neighbours.
    pub(crate) filling_hops: usize,

    /// The least share by which a covariance is shrunk toward a sphere, where the model may be true.
    pub(crate) exact_shrinkage: f64,
    /// The same where it is only an approximation.
    pub(crate) rough_shrinkage: f64,
    /// A covariance that would be shrunk by more than this is a sphere.
    pub(crate) nearly_sphere: f64,
    /// The range of a weight. It passes 1 only for values whose unit is unknown.
    pub(crate) weights: (f64, f64),
    /// What is added to both variances of a dispersion, for each node.
    pub(crate) least_variance: f64,
    /// The inverse dispersion from which a model fits the data.
    pub(crate) good_fit: f64,
    /// The nodes that it takes for links alone to show whether they fit.
    pub(crate) least_tested: usize,
    /// That from which its number of communities is believed.
    pub(crate) exact_fit: f64,
    /// That from which it may yet fit, once its communities are right.
    pub(crate) fair_fit: f64,
    /// That below which counts keep a broad prior.
    pub(crate) overdispersed: f64,
    /// The variance of the number of a node's traits, over that of independent ones, within which
    /// the Bernoulli model applies. Categories lie below it, and texts of any length above.
    pub(crate) trait_spread: (f64, f64),
    /// The shapes that the Gamma prior of an affinity may take. A large one ties it to the mean.
    pub(crate) affinity_shapes: [f64; 6],
    /// How many times its expected count a community may have an attribute.
    pub(crate) ratios: [f32; 9],
    /// The share of each ratio before any is learned.
    pub(crate) broad_prior: [f32; 9],
    /// The attributes that the broad prior counts as while another is learned.
    pub(crate) broad_strength: f32,
    /// The members at the overall rate that are added to each community when pairs are weighed.
    pub(crate) pair_smoothing: f64,
    /// The steps of EM that fit the share of nodes in two communities.
    pub(crate) overlap_steps: usize,
    /// The batches in a sweep. With far fewer, nodes that move together would overshoot.
    pub(crate) batches: usize,
    /// The steps of EM that fit the prior of an attribute model.
    pub(crate) prior_steps: usize,
    /// The share of the general link model's evidence that the assortative one must reach.
    pub(crate) assortative_share: f64,

    /// A weighted layer is nearly complete from so many nodes, with this share of their pairs linked.
    pub(crate) complete: (usize, f64),
    /// The largest layers that each have a model. The others share one.
    pub(crate) most_layers: usize,
    /// The nodes, and the neighbours of each, on which a layer's redundancy is measured.
    pub(crate) redundancy_sample: (usize, usize),
    /// The share of the beliefs' entropy that a run gets no credit for, where messages can echo.
    pub(crate) echo: f64,
    /// The share of the labels' cost that a run with direction must explain more of the links.
    pub(crate) direction_gain: f64,
    /// The strengths that the Beta prior of the way between two communities may take.
    pub(crate) way_priors: [f64; 3],

    /// The share of the general link model's evidence that the judge credits.
    pub(crate) general_credit: f64,
    /// The pseudo-counts an attribute that the judge tries.
    pub(crate) judge_priors: [f64; 2],
    /// What a model that fits adds to a score.
    pub(crate) fit_credit: f64,
    /// What a recipe that favours one source over the other loses.
    pub(crate) one_sided: f64,
    /// The share of the best score that is still close to it.
    pub(crate) close: f64,
    /// What smoothing loses where the links alone do not pay for its labels.
    pub(crate) oversmoothed: f64,
    /// Clarity falls with this power of the number of communities.
    pub(crate) count_decay: f64,
    /// The ARI from which two partitions are the same but for a few nodes.
    pub(crate) same: f64,
    /// That from which a partition counts as found again.
    pub(crate) found_again: f64,
    /// The numbers of communities that are glanced at.
    pub(crate) ladder: [usize; 10],
    /// A community below this share of the mean size does not count toward a rung's number.
    pub(crate) sliver: f64,
    /// The fewest nodes a community for which a rung is tried.
    pub(crate) least_members: usize,
    /// Up to this number, those next to the clearest rung are tried too.
    pub(crate) filled_in: usize,
    /// A rung has fallen if its clarity is below this share of the best.
    pub(crate) clear_fall: f64,
    /// A search among numbers ends after so many falls in a row.
    pub(crate) patience: usize,
    /// It goes at least this far.
    pub(crate) least_tried: usize,
    /// It goes at most this far, unless modules take it further.
    pub(crate) most_tried: usize,
    /// Below this clarity of the best rung, the answer may lie above the ladder.
    pub(crate) least_clarity: f64,
    /// Below this clarity, evidence is that of a search lost in noise.
    pub(crate) faint: f64,
    /// The power of its clarity by which a rung is taken to be the right one.
    pub(crate) clarity_power: f64,
    /// The factor by which structure that links across must be clearer than settled modules.
    pub(crate) clearly_more: f64,

    pub(crate) smooth: Vote,
    pub(crate) light: Vote,
    pub(crate) attributes: Vote,
    /// The work that all calibrated starts together may take in one sweep each.
    pub(crate) work: usize,
    /// The size below which every start is afforded.
    pub(crate) tiny: usize,
    /// The calibrated starts that are tried at a time.
    pub(crate) scouts: usize,
    /// The sweeps between two calibrations.
    pub(crate) pilot_sweeps: usize,
    /// The fewest and the most starts by default.
    pub(crate) starts: (usize, usize),
    /// The search ends early once this many starts have reached the best communities.
    pub(crate) enough: usize,
    /// The most sweeps of a run that is only a trial.
    pub(crate) trial_sweeps: usize,
    /// The change at which a trial stops.
    pub(crate) trial_tolerance: f64,
    /// The nats by which more communities must beat fewer.
    pub(crate) tie: f64,
    /// The nats a node below which beliefs count as blank.
    pub(crate) least_information: f64,
    /// The runs that the best is crossed with, and the cuts that each may make in it.
    pub(crate) crossing: (usize, usize),
    /// The points a centre, and the rounds, that k-means takes at most.
    pub(crate) kmeans: (usize, usize),

    /// The points that are drawn for each first centre.
    pub(crate) centre_draws: usize,
    /// The rounds of subspace iteration for the eigenvectors of links, and the products in each.
    pub(crate) link_rounds: (usize, usize),
    /// The share of a vote's runs, the best first, whose beliefs are averaged.
    pub(crate) counted_votes: f64,
    /// The share of its own point that a smoothed node keeps, which tells apart nodes without links.
    pub(crate) own_point: f32,
    /// The hops over which attributes are averaged: near, middle and far.
    pub(crate) hops: [usize; 3],
    /// How far the covariance is shrunk before the axes that links agree on are found.
    pub(crate) alignment_shrinkage: f64,

    /// The most communities for which every node weighs them all, if modules will do instead.
    pub(crate) dense_limit: usize,
    /// A module of fewer points gets only that share of the credit for their centre.
    pub(crate) least_centre: f64,
    /// Groups explain the links if μ is below this.
    pub(crate) most_mixing: f64,
    /// Above this number and this μ of their parts, modules are also merged by modularity.
    pub(crate) twigs: (usize, f64),
    /// The ARI between their starts from which attributes have nothing left to add.
    pub(crate) identical: f64,
    /// The starts of modules: as a rule, and on a tiny network.
    pub(crate) module_starts: (usize, usize),
    /// Their most rounds, and the share of the evidence that a round must gain for another.
    pub(crate) module_rounds: (usize, f64),

    /// A level has at least so many times the communities of the one above.
    pub(crate) level_ratio: usize,
    /// The runs of recipes that score this share of the best bear witness to its stability.
    pub(crate) near: f64,
    /// The share of a membership that the witnesses decide, where the model does not fit.
    pub(crate) doubt: f64,
    /// The hops over which their word is averaged.
    pub(crate) doubt_hops: usize,
    /// The power that flattens what the attributes say alone.
    pub(crate) doubt_power: f32,
    /// Their evidence, in nats a node, from which they decide half of the doubt.
    pub(crate) full_say: f64,
    /// The ARI between starts from which a grouping is more than arbitrary.
    pub(crate) repeatable: f64,
    /// The share of its labels' cost that one source's own grouping may fail to pay,
    /// and the share of a source's evidence below which the answer is another.
    pub(crate) other_grouping: (f64, f64),
}

/// A recipe of short runs.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Vote {
    /// λ and κ.
    pub(crate) weights: (f64, f64),
    /// The fewest and the most starts.
    pub(crate) starts: (usize, usize),
    pub(crate) sweeps: usize,
}

pub(crate) const TUNING: Tuning = Tuning {
    dimensions: (48, 128),
    flat_spectrum: 0.8,
    component_decay: 0.1,
    outliers: 0.05,
    scale_sample: 4000,
    most_parts: 32,
    most_unreduced: 256,
    furthest: 5.0,
    axis_rounds: 4,
    component_test: (6, 5.0),
    filling_hops: 3,
    exact_shrinkage: 0.15,
    rough_shrinkage: 0.3,
    nearly_sphere: 0.8,
    weights: (0.02, 50.0),
    least_variance: 0.003,
    sliver: 0.2,
    good_fit: 0.85,
    least_tested: 100,
    exact_fit: 0.95,
    fair_fit: 0.72,
    overdispersed: 0.8,
    trait_spread: (0.25, 2.0),
    affinity_shapes: [0.25, 1.0, 4.0, 16.0, 64.0, 256.0],
    ratios: [0.06, 0.25, 0.55, 1.0, 1.6, 2.6, 4.5, 9.0, 20.0],
    broad_prior: [0.105, 0.14, 0.14, 0.3, 0.14, 0.084, 0.056, 0.028, 0.007],
    broad_strength: 10.0,
    pair_smoothing: 5.0,
    overlap_steps: 30,
    batches: 64,
    prior_steps: 8,
    assortative_share: 0.5,
    complete: (12, 0.5),
    most_layers: 24,
    redundancy_sample: (1000, 16),
    echo: 0.25,
    direction_gain: 0.25,
    way_priors: [1.0, 8.0, 64.0],
    general_credit: 0.85,
    judge_priors: [0.5, 3.0],
    fit_credit: 0.035,
    one_sided: 0.06,
    close: 0.8,
    oversmoothed: 0.15,
    count_decay: 0.1,
    same: 0.97,
    found_again: 0.9,
    ladder: [2, 3, 4, 6, 8, 11, 16, 23, 32, 48],
    least_members: 4,
    filled_in: 11,
    clear_fall: 0.85,
    patience: 2,
    least_tried: 8,
    most_tried: 128,
    least_clarity: 0.15,
    faint: 0.02,
    clarity_power: 8.0,
    clearly_more: 1.1,
    smooth: Vote {
        weights: (1.0, 0.6),
        starts: (3, 12),
        sweeps: 2,
    },
    light: Vote {
        weights: (0.3, 1.0),
        starts: (2, 4),
        sweeps: 3,
    },
    attributes: Vote {
        weights: (0.0, 1.0),
        starts: (1, 2),
        sweeps: 3,
    },
    work: 12_000_000,
    tiny: 4000,
    pilot_sweeps: 4,
    scouts: 3,
    starts: (3, 24),
    enough: 4,
    trial_sweeps: 25,
    trial_tolerance: 2e-3,
    tie: 1.0,
    least_information: 0.02,
    crossing: (8, 4),
    kmeans: (300, 15),
    centre_draws: 3,
    link_rounds: (6, 4),
    counted_votes: 0.375,
    own_point: 0.05,
    hops: [2, 8, 24],
    alignment_shrinkage: 0.6,
    dense_limit: 48,
    least_centre: 6.0,
    most_mixing: 0.9,
    twigs: (500, 0.8),
    identical: 0.995,
    module_starts: (2, 64),
    module_rounds: (6, 2e-3),
    level_ratio: 2,
    near: 0.75,
    doubt: 0.7,
    doubt_hops: 3,
    doubt_power: 0.4,
    full_say: 0.3,
    other_grouping: (0.1, 0.3),
    repeatable: 0.6,
};
