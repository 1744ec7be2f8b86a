//! The Rust examples of every page, word for word.
#![allow(clippy::print_stdout, clippy::print_stderr)]

use std::ops::ControlFlow;
use std::{env, fs};

use psbpg::ndarray::array;
use psbpg::{Context, DatasetBuilder, Error, Fitter, Found, Method, Network, Partition, Progress};

use crate::pages::{manual, repository};

/// A block in none of these could be Rust that no test compiles.
const OTHER_LANGUAGES: [&str; 7] = ["csv", "json", "latex", "python", "sh", "text", "toml"];

#[test]
fn every_example_stands_in_this_file() {
    let squeezed = |text: &str| text.replace(|c: char| c.is_whitespace() || c == ',', "");
    let source = squeezed(include_str!("examples.rs"));
    for page in manual() {
        for (language, text) in page.blocks {
            let is_compiled = language == "rust" && source.contains(&squeezed(&text));
            assert!(
                is_compiled || OTHER_LANGUAGES.contains(&&*language),
                "{}: ```{language}\n{text}",
                page.path.display()
            );
        }
    }
}

#[test]
fn files_in_and_files_out() -> Result<(), Box<dyn std::error::Error>> {
    let scratch = tempfile::tempdir()?;
    env::set_current_dir(&scratch)?;
    fs::create_dir("example")?;
    for name in ["example/links.csv", "example/people.csv"] {
        fs::copy(repository().join(name), name)?;
    }

    let files = psbpg::Sources::new("example/links.csv").attributes("example/people.csv");
    let dataset = psbpg::Reader::new().read(&files)?;
    let fit = psbpg::fit(&dataset, &psbpg::method("dc-bp")?)?;
    println!("{fit}");
    fit.write("out")?;

    assert_eq!(
        fs::read_to_string("out/communities.csv")?.lines().count(),
        91
    );
    Ok(env::set_current_dir(repository())?)
}

struct Hubs(f64);

impl Method for Hubs {
    fn name(&self) -> &str {
        "hubs"
    }

    fn find(&self, network: &Network, _: &mut Context<'_>) -> Result<Found, Error> {
        let is_hub = (0..network.node_count()).map(|node| network.degree(node) > self.0);
        Ok(Found::new(
            Partition::new(is_hub.map(u32::from).collect()).to_cover(),
        ))
    }
}

#[test]
fn matrices_and_methods() -> Result<(), Error> {
    let links = array![[0, 1, 1, 0], [1, 0, 1, 0], [1, 1, 0, 1], [0, 0, 1, 0]];
    let dataset = DatasetBuilder::new(&links)
        .numbers(array![[31.0], [28.0], [f64::NAN], [64.0]])
        .number_names(["age"])
        .node_ids(["ann", "bob", "cy", "dee"])
        .build()?;

    let by_name = psbpg::method("psb-pg")?.set("communities", 2)?;
    let typed = psbpg::psb_pg::Params::new(2);
    let mut observer = |progress: Progress| {
        eprintln!("{}: step {}", progress.stage, progress.step);
        ControlFlow::Continue(())
    };
    let fit = Fitter::new(&by_name)
        .seed(7)
        .fit_observed(&dataset, &mut observer)?;
    assert_eq!(
        fit.cover(),
        Fitter::new(&typed).seed(7).fit(&dataset)?.cover()
    );

    assert_eq!(
        psbpg::fit(&dataset, &Hubs(2.0))?.cover().communities()[1],
        [2]
    );
    Ok(())
}

#[test]
fn the_crates_used_alone() -> Result<(), Box<dyn std::error::Error>> {
    use psbpg_synth::{Attributes, Lfr};

    let planted = Lfr::new(500).mu(0.3).communities(14).generate(1)?;
    let attributed = Attributes::new(5, 0.9, 0.1).plant(&planted, 2)?;
    let (network, truth) = (attributed.network(), planted.truth());

    let (network, truth) = (network.clone(), truth.clone());
    let found = {
        use psbpg::dc_bp::Params;

        let fit = Params::new(7).seed(1).fit(&network)?; // or Params::auto()
        let communities = fit.partition();
        communities.to_cover()
    };
    for (name, value) in psbpg_metrics::score(&truth, &found)?.named() {
        println!("{name} {value:.4}");
    }
    let profile = psbpg_metrics::profile(&network, &found, 10)?;
    assert_eq!(profile.communities().len(), 7);

    let network = psbpg::generator("gn")?.generate(0)?.network;
    let fit = psbpg_baselines::nembp::Params::new(5)
        .seed(1)
        .fit(&network)?;
    let labels = fit.partition().labels();
    assert_eq!(labels.len(), 128);

    use psbpg_model::psb_pg::{Params, ReadOut};

    let fit = Params::new(5).restarts(10).seed(1).fit(&network)?;
    let partition = fit.partition(ReadOut::Propensity);
    assert_eq!(partition.node_count(), 128);
    Ok(())
}

#[derive(smart_default::SmartDefault, schemars::JsonSchema)]
struct Settings {
    /// The runs that the pilot gives each scheme.
    #[default = 3]
    #[schemars(range(min = 1))]
    pilot_runs: usize,
}

#[test]
fn a_setting_is_one_field() {
    let schema = schemars::schema_for!(Settings).to_value();
    assert_eq!(schema["properties"]["pilot_runs"]["minimum"], 1);
    assert_eq!(Settings::default().pilot_runs, 3);
}
