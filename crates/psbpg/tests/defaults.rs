//! What every method must get right with no settings.
#![cfg(test)]

use psbpg::ndarray::Array2;
use psbpg::{Dataset, DatasetBuilder, Fit, SparseMatrix};

fn fit(name: &str, dataset: &Dataset, count: usize) -> Fit {
    let method = psbpg::method(name).unwrap();
    let counted = method.clone().set("communities", count);
    psbpg::fit(dataset, &counted.unwrap_or(method)).unwrap()
}

/// A clear GN network with faint attributes, whose links have these weights in turn.
fn weighted(weights: &[f64], unit: f64) -> Dataset {
    let generator = psbpg::generator("gn").unwrap().set("z_out", 2).unwrap();
    let plain = generator.set("p_in", 0.3).unwrap().generate(1).unwrap();
    let mut links: SparseMatrix = plain.network.links().clone();
    for (i, mut row) in links.outer_iterator_mut().enumerate() {
        for (j, weight) in row.iter_mut() {
            *weight = unit * weights[(i + j) % weights.len()];
        }
    }
    let builder = DatasetBuilder::new(&links).counts(plain.network.attributes());
    builder.truth(plain.truth.unwrap().cover).build().unwrap()
}

#[test]
fn the_unit_of_the_weights_matters_to_no_method() {
    for weights in [&[1.0][..], &[1.0, 2.0, 3.0]] {
        let datasets = [1.0, 0.0001, 10.0].map(|unit| weighted(weights, unit));
        for name in psbpg::method_names() {
            let [whole, small, large] = datasets.each_ref().map(|dataset| fit(name, dataset, 4));
            assert_eq!([small.cover(), large.cover()], [whole.cover(); 2], "{name}");
            let nmi = whole.scores().unwrap().nmi;
            assert!(name == "kmeans" || nmi > Some(0.6), "{name}: {nmi:?}");
        }
    }
}

#[test]
fn the_penalty_is_chosen_where_the_largest_would_give_noise() {
    let generator = psbpg::generator("lfr").unwrap().set("mu", 0.6).unwrap();
    let dataset = generator.set("p_in", 0.9).unwrap().generate(0).unwrap();
    let count = dataset.truth.as_ref().unwrap().cover.community_count();
    for name in ["pcl-dc", "ppsb-dc"] {
        let nmi = fit(name, &dataset, count).scores().unwrap().nmi;
        assert!(nmi > Some(0.9), "{name}: {nmi:?}");
    }
}

#[test]
fn a_method_that_cannot_choose_gets_as_many_communities_as_there_are() {
    let cliques = Array2::from_shape_fn((700, 700), |(i, j)| i32::from(i != j && i / 10 == j / 10));
    let dataset = DatasetBuilder::new(&cliques).build().unwrap();
    let method = psbpg::method("psb-pg")
        .unwrap()
        .set("start", "dc-bp")
        .unwrap();
    assert_eq!(
        psbpg::fit(&dataset, &method)
            .unwrap()
            .cover()
            .community_count(),
        70
    );
}

#[test]
fn typed_parameters_record_their_settings_and_warn_as_names_do() {
    let params = psbpg::psb_pg::Params::new(4)
        .max_iterations(2)
        .threshold(0.5);
    let fit = psbpg::fit(&weighted(&[1.0], 1.0), &params).unwrap();
    assert_eq!(fit.to_json()["settings"]["max_iterations"], 2);
    let warnings: String = fit.warnings().iter().map(ToString::to_string).collect();
    assert!(warnings.contains("still changing") && warnings.contains("`threshold` has no effect"));
}

fn warns(fit: &Fit, kind: &str) -> bool {
    fit.warnings().iter().any(|warning| warning.kind() == kind)
}

#[test]
fn communities_that_random_links_would_give_are_not_called_assortative() {
    // At z_out = 12 the links of a GN network ignore its four groups.
    let generate = |z_out: i32| {
        let generator = psbpg::generator("gn").unwrap().set("z_out", z_out).unwrap();
        generator.set("p_in", 0.9).unwrap().generate(1).unwrap()
    };
    for (z_out, structure) in [(3, "assortative"), (12, "random")] {
        for name in ["louvain", "dc-bp"] {
            let fit = fit(name, &generate(z_out), 4);
            assert_eq!(fit.to_json()["structure"], structure, "{name}");
            assert_eq!(warns(&fit, "random-links"), z_out == 12, "{name}");
            assert!(name == "louvain" || fit.scores().unwrap().nmi > Some(0.8));
        }
    }
}

#[test]
fn arcs_of_a_ring_are_called_arbitrary() {
    let is_near = |(i, j): (usize, usize)| i != j && !(7..=593).contains(&i.abs_diff(j));
    let ring = Array2::from_shape_fn((600, 600), |pair| i32::from(is_near(pair)));
    let arcs = fit("dc-bp", &DatasetBuilder::new(&ring).build().unwrap(), 4);
    assert!(arcs.to_json()["candidates"].as_array().unwrap().len() > 1);
    assert!(
        warns(&arcs, "unstable"),
        "{:?}",
        arcs.to_json()["stability"]
    );
    assert!(!warns(&fit("dc-bp", &weighted(&[1.0], 1.0), 4), "unstable"));
}
