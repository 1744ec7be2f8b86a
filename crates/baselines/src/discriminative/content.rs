//! The content model: y_i = softmax(Wᵀx_i), fitted to the memberships that the links ask for.

use psbpg_kernels::{Isa, LANES, Table, add_scaled, dot, gather, scatter, softmax};
use psbpg_network::SparseMatrix;

use super::curvature::Curvature;
use crate::search::Pulse;

/// A step is taken once it gains this share of what its slope promises (Armijo's rule).
const SUFFICIENT_GAIN: f64 = 1e-4;

const MAX_HALVINGS: usize = 40;

/// A gain below this share of the loss is lost in rounding.
const RESOLUTION: f64 = 1e-13;

/// Minimises −Σ γ_ir log y_ir + (λ/2)‖W‖² by L-BFGS, each time from the last W.
pub(super) struct Content<'a> {
    attributes: &'a SparseMatrix,
    lambda: f64,
    curvature: Curvature,
    /// W, a row an attribute. The next three have its shape.
    weights: Table,
    gradient: Table,
    old_gradient: Table,
    direction: Table,
    /// XW, a row a node. The next three have its shape.
    scores: Table,
    /// X × `direction`, so that a trial step needs no pass over the attributes.
    score_direction: Table,
    predicted: Table,
    residuals: Table,
}

impl<'a> Content<'a> {
    pub(super) fn new(attributes: &'a SparseMatrix, communities: usize, lambda: f64) -> Self {
        let by_attribute = Table::zeros(attributes.cols(), communities);
        let by_node = Table::zeros(attributes.rows(), communities);
        // This bounds the Hessian, so the very first step is never too long.
        let steepest = lambda
            + attributes
                .data()
                .iter()
                .map(|count| count * count)
                .sum::<f64>()
                / 2.0;
        Self {
            attributes,
            lambda,
            curvature: Curvature::new(by_attribute.blocks().len(), 1.0 / steepest.max(1e-100)),
            weights: by_attribute.clone(),
            gradient: by_attribute.clone(),
            old_gradient: by_attribute.clone(),
            direction: by_attribute,
            scores: by_node.clone(),
            score_direction: by_node.clone(),
            predicted: by_node.clone(),
            residuals: by_node,
        }
    }

    /// Takes at most `steps` steps towards `wanted` (γ), and returns y.
    pub(super) fn regress(
        &mut self,
        wanted: &Table,
        steps: usize,
        pulse: &mut Pulse<'_>,
    ) -> Option<&Table> {
        self.curvature.forget();
        self.score_direction.clear();
        let mut cross_entropy = self.predict(wanted, 0.0);
        self.differentiate(wanted);
        for step in 1..=steps {
            pulse.after(64 * LANES * (self.scores.blocks().len() + self.weights.blocks().len()))?;
            let slope = self
                .curvature
                .descend(self.gradient.blocks(), self.direction.blocks_mut());
            let Some(length) = self.search_line(wanted, slope, &mut cross_entropy) else {
                break;
            };
            Isa::fastest().vectorize(
                #[inline(always)]
                || {
                    add_scaled(self.weights.blocks_mut(), length, self.direction.blocks());
                    add_scaled(
                        self.scores.blocks_mut(),
                        length,
                        self.score_direction.blocks(),
                    );
                },
            );
            if step < steps || step == 1 {
                std::mem::swap(&mut self.gradient, &mut self.old_gradient);
                self.differentiate(wanted);
                let (old, new) = (self.old_gradient.blocks(), self.gradient.blocks());
                self.curvature
                    .remember(length, self.direction.blocks(), old, new);
            }
        }
        Some(&self.predicted)
    }

    /// The length of a step that gains enough, if there is one. Leaves y and `cross_entropy` at
    /// the end of that step.
    fn search_line(&mut self, wanted: &Table, slope: f64, cross_entropy: &mut f64) -> Option<f64> {
        if !slope.is_finite() || -slope <= RESOLUTION * *cross_entropy {
            return None;
        }
        gather(&mut self.score_direction, self.attributes, &self.direction);
        let (weights, direction) = (self.weights.blocks(), self.direction.blocks());
        let (along, squared) = Isa::fastest().vectorize(
            #[inline(always)]
            || (dot(weights, direction), dot(direction, direction)),
        );
        let mut length = 1.0;
        for _ in 0..MAX_HALVINGS {
            let trial = self.predict(wanted, length);
            let added_penalty = self.lambda * length * (along + length * squared / 2.0);
            if trial - *cross_entropy + added_penalty <= SUFFICIENT_GAIN * length * slope {
                *cross_entropy = trial;
                return Some(length);
            }
            length /= 2.0;
        }
        self.score_direction.clear();
        self.predict(wanted, 0.0);
        None
    }

    /// Sets y as it is after a step of `length`, and returns −Σ γ log y.
    fn predict(&mut self, wanted: &Table, length: f64) -> f64 {
        Isa::fastest().vectorize(
            #[inline(always)]
            || {
                self.predicted
                    .blocks_mut()
                    .copy_from_slice(self.scores.blocks());
                add_scaled(
                    self.predicted.blocks_mut(),
                    length,
                    self.score_direction.blocks(),
                );
                let agreement = dot(wanted.blocks(), self.predicted.blocks());
                let mut log_normalisers = 0.0;
                for node in 0..wanted.rows() {
                    log_normalisers += softmax(self.predicted.values_mut(node));
                }
                log_normalisers - agreement
            },
        )
    }

    /// Sets the gradient Xᵀ(y − γ) + λW.
    fn differentiate(&mut self, wanted: &Table) {
        let differences = self.predicted.blocks().iter().zip(wanted.blocks());
        for (residual, (&predicted, &wanted)) in
            self.residuals.blocks_mut().iter_mut().zip(differences)
        {
            *residual = predicted - wanted;
        }
        scatter(&mut self.gradient, self.attributes, &self.residuals);
        Isa::fastest().vectorize(
            #[inline(always)]
            || {
                add_scaled(
                    self.gradient.blocks_mut(),
                    self.lambda,
                    self.weights.blocks(),
                );
            },
        );
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;
    use psbpg_network::{Network, stream};

    use super::*;
    use crate::start::random_rows;
    use crate::testing::network;

    const LAMBDA: f64 = 0.3;

    fn problem() -> (Network, Table) {
        let entries: Vec<_> = (0..20)
            .map(|at| (at % 7, at % 4, f64::from(1 + at % 3)))
            .collect();
        (
            network(&[], &entries),
            random_rows(7, 10, &mut stream(1, 0)),
        )
    }

    /// The loss, straight from its definition.
    fn loss(attributes: &SparseMatrix, weights: &Table, wanted: &Table) -> f64 {
        let mut loss = LAMBDA / 2.0 * weights.to_array().mapv(|w| w * w).sum();
        for (node, row) in attributes.outer_iterator().enumerate() {
            let odds = |r| libm::exp(row.iter().map(|(k, x)| x * weights[(k, r)]).sum());
            let total: f64 = (0..10).map(odds).sum();
            loss -= (0..10)
                .map(|r| wanted[(node, r)] * libm::log(odds(r) / total))
                .sum::<f64>();
        }
        loss
    }

    #[test]
    fn the_gradient_agrees_with_finite_differences() {
        let (network, wanted) = problem();
        let mut content = Content::new(network.attributes(), 10, LAMBDA);
        content.regress(
            &random_rows(7, 10, &mut stream(2, 0)),
            3,
            &mut crate::testing::pulse(),
        );
        content.differentiate(&wanted);
        for (at, &slope) in content.gradient.to_array().indexed_iter() {
            let [above, below] = [1e-5, -1e-5].map(|shift| {
                let mut weights = content.weights.clone();
                weights[at] += shift;
                loss(network.attributes(), &weights, &wanted)
            });
            assert_abs_diff_eq!(slope, (above - below) / 2e-5, epsilon = 1e-7);
        }
    }

    #[test]
    fn warm_started_steps_descend_to_the_minimum() {
        let (network, wanted) = problem();
        let mut content = Content::new(network.attributes(), 10, LAMBDA);
        let mut last = f64::INFINITY;
        for _ in 0..4 {
            content.regress(&wanted, 10, &mut crate::testing::pulse());
            let loss = loss(network.attributes(), &content.weights, &wanted);
            assert!(loss <= last);
            last = loss;
        }
        content.differentiate(&wanted);
        assert!(
            content
                .gradient
                .to_array()
                .iter()
                .all(|slope| slope.abs() < 1e-5)
        );
    }
}
