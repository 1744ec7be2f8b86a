//! The library as a program uses it.
#![cfg(test)]

use std::fs;
use std::ops::ControlFlow;

use psbpg::ndarray::{Array2, array};
use psbpg::sprs::{CsMat, TriMat};
use psbpg::{
    Context, Cover, Dataset, DatasetBuilder, Error, Fit, Fitter, Found, Method, Network, Partition,
    Progress, Reader, Sources,
};
use serde_json::json;
use tempfile::TempDir;

/// A method whose answer is known in advance.
struct Given(Found);

impl Method for Given {
    fn name(&self) -> &str {
        "given"
    }

    fn find(&self, _: &Network, _: &mut Context<'_>) -> Result<Found, Error> {
        Ok(self.0.clone())
    }
}

fn partition(nodes: usize, label: impl Fn(u32) -> u32) -> Partition {
    Partition::new((0..nodes as u32).map(label).collect())
}

fn given(dataset: &Dataset, found: Found) -> Result<Fit, Error> {
    psbpg::fit(dataset, &Given(found))
}

fn planted() -> Dataset {
    let generator = psbpg::generator("gn").unwrap().set("z_out", 4).unwrap();
    generator.generate(1).unwrap()
}

fn ring(nodes: usize) -> CsMat<f64> {
    let mut links = TriMat::new((nodes, nodes));
    for node in 0..nodes {
        links.add_triplet(node, (node + 1) % nodes, 1.0);
        links.add_triplet((node + 1) % nodes, node, 1.0);
    }
    links.to_csr()
}

fn written(fit: &Fit, name: &str) -> String {
    let folder = TempDir::new().unwrap();
    fit.write(folder.path()).unwrap();
    fs::read_to_string(folder.path().join(name)).unwrap()
}

fn read(links: &str, people: &str) -> Dataset {
    let folder = TempDir::new().unwrap();
    let paths = ["links.csv", "people.csv"].map(|name| folder.path().join(name));
    fs::write(&paths[0], links).unwrap();
    fs::write(&paths[1], people).unwrap();
    let sources = Sources::new(&paths[0]).attributes(&paths[1]);
    Reader::new().read(&sources).unwrap()
}

#[test]
fn typed_parameters_give_the_answer_of_the_name() {
    let dataset = planted();
    let pairs: [(&str, &dyn Method); 3] = [
        ("dc-bp", &psbpg::dc_bp::Params::new(4)),
        ("psb-pg", &psbpg::psb_pg::Params::new(4)),
        ("kmeans", &psbpg::kmeans::Params::new(4)),
    ];
    for (name, typed) in pairs {
        let named = psbpg::method(name).unwrap().set("communities", 4).unwrap();
        let [named, typed] = [&named, typed].map(|method| {
            let fit = Fitter::new(method).seed(3).fit(&dataset).unwrap();
            (fit.memberships(), fit.found().trace.clone())
        });
        assert!(named == typed, "{name}");
    }
}

#[test]
fn a_number_that_a_limit_set_is_not_called_chosen() {
    let summary = |most: i64| {
        let method = psbpg::method("dc-bp")
            .unwrap()
            .set("max_communities", most)
            .unwrap();
        psbpg::fit(&planted(), &method).unwrap().to_string()
    };
    assert!(summary(3).contains("3 communities, where the search reached its limit"));
    assert!(summary(20).contains("4 communities, a number chosen from the data"));
}

#[test]
fn every_method_reports_progress_and_can_be_cancelled() {
    let dataset = planted();
    for name in psbpg::method_names() {
        let automatic = psbpg::method(name).unwrap();
        let counted = automatic.clone().set("communities", 4);
        for method in [automatic].into_iter().chain(counted) {
            let mut calls = 0;
            let mut observer = |_: Progress| {
                calls += 1;
                ControlFlow::Break(())
            };
            let outcome = Fitter::new(&method).fit_observed(&dataset, &mut observer);
            assert!(matches!(outcome, Err(Error::Cancelled)), "{name}");
            assert_eq!(calls, 1, "{name}");
        }
    }
}

#[test]
fn a_method_of_ones_own_is_numbered_described_scored_and_written() {
    let words = array![[1, 0], [0, 1], [0, 1], [0, 1], [1, 0]];
    let dataset = DatasetBuilder::new(&ring(5))
        .counts(&words)
        .attribute_names(["ice", "sand"])
        .node_ids(["a", "b", "c", "d", "e"])
        .truth(Partition::new(vec![0, 1, 1, 1, 0]).to_cover())
        .build()
        .unwrap();
    let fit = given(
        &dataset,
        Found::new(Partition::new(vec![0, 7, 7, 7, 0]).to_cover()),
    )
    .unwrap();
    assert_eq!(fit.partition().unwrap().labels(), [1, 0, 0, 0, 1]);
    assert_eq!(fit.scores().unwrap().nmi, Some(1.0));
    assert_eq!(
        (fit.marks(0)[0].name, fit.marks(0)[0].rates),
        ("sand", Some([1.0, 0.0]))
    );
    assert_eq!(
        written(&fit, "communities.csv"),
        "node,community\na,2\nb,1\nc,1\nd,1\ne,2\n"
    );
}

#[test]
fn an_answer_that_does_not_fit_the_network_is_refused() {
    let dataset = DatasetBuilder::new(&ring(4)).build().unwrap();
    let halves = partition(4, |node| node / 2);
    let refusal = |change: &dyn Fn(&mut Found)| {
        let mut found = Found::new(halves.to_cover());
        change(&mut found);
        given(&dataset, found).unwrap_err().to_string()
    };
    let crossing = vec![(halves.clone(), 0.0), (partition(4, |node| node % 2), 0.0)];
    let narrow = psbpg::sparse(Array2::ones((4, 1)).view());
    assert!(refusal(&|found| found.cover = partition(3, |_| 0).to_cover()).contains("3 nodes"));
    assert!(refusal(&|found| found.memberships = Some(narrow.clone())).contains("memberships"));
    assert!(refusal(&|found| found.levels = crossing.clone()).contains("does not nest"));
    assert!(refusal(&|found| found.level = 1).contains("no such level"));
}

#[test]
fn matrices_give_the_network_that_their_files_give() {
    let links = array![[0.0, 2.0, 0.0], [1.0, 0.0, 4.0], [0.0, 0.0, 3.0]];
    let counts = array![[1, 0], [0, 1], [1, 1]];
    let from_files = read(
        ",a,b,c\na,0,2,0\nb,1,0,4\nc,0,0,3\n",
        "id,x,y\na,1,0\nb,0,1\nc,1,1\n",
    );
    let by_rows = psbpg::sparse(links.view());
    let matrices: [&dyn psbpg::Matrix; 3] = [&links, &by_rows, &by_rows.to_csc()];
    for links in matrices {
        let dataset = DatasetBuilder::new(links).counts(&counts).build().unwrap();
        assert_eq!(dataset.network, from_files.network);
        assert_eq!(dataset.network.links().get(0, 1), Some(&3.0));
    }
}

#[test]
fn bad_matrices_are_refused_with_the_place() {
    let refusal = |builder: DatasetBuilder<'_>| builder.build().unwrap_err().to_string();
    let (pair, unknown) = (array![[0, 1], [1, 0]], array![[0.0, f64::NAN], [1.0, 0.0]]);
    assert!(refusal(DatasetBuilder::new(&unknown)).contains("from \"0\" to \"1\""));
    assert!(refusal(DatasetBuilder::new(&array![[0, 1]])).contains("2 columns"));
    assert!(refusal(DatasetBuilder::new(&pair).counts(&array![[1]])).contains("expected 2"));
    assert!(refusal(DatasetBuilder::new(&pair).node_ids(["a", "a"])).contains("twice"));
    assert!(refusal(DatasetBuilder::new(&Array2::<f64>::zeros((0, 0)))).contains("no nodes"));
}

#[test]
fn levels_are_written_and_numbered_as_the_communities_are() {
    let dataset = DatasetBuilder::new(&ring(6)).build().unwrap();
    // The overlap makes the last community the largest.
    let cover = Cover::new(6, vec![vec![0, 1], vec![2, 3], vec![3, 4, 5]]).unwrap();
    let mut found = Found::new(cover);
    found.levels = vec![
        (partition(6, |node| u32::from(node > 1)), -9.0),
        (partition(6, |node| node / 2), -7.5),
    ];
    found.level = 1;
    found.choices = vec![
        ("link weight", "0.50".into()),
        ("link model", "general".into()),
    ];
    let fit = given(&dataset, found).unwrap();

    let rows = "0,1,2 0,2,2 1,1,2 1,2,2 2,1,1 2,2,3 3,1,1 3,2,3 4,1,1 4,2,1 5,1,1 5,2,1 ";
    let expected = format!("node,level,community {rows}").replace(' ', "\n");
    assert_eq!(written(&fit, "levels.csv"), expected);
    let json = fit.to_json();
    assert_eq!(json["level"], 2);
    assert_eq!(
        json["levels"][0],
        json!({ "level": 1, "communities": 2, "log_evidence": -9.0 })
    );
    assert_eq!(
        json["choices"],
        json!({ "link_weight": 0.5, "link_model": "general" })
    );
    assert!(
        fit.to_string()
            .contains("level 1 has 2 communities, level 2 has 3")
    );
    assert!(fit.to_html().unwrap().contains(r#""parents":[0,1,0]"#));
}

/// Anything of the size c² would take 3 GB here, and n·c twice that.
#[test]
fn the_outputs_of_many_communities_grow_with_their_links() {
    let (nodes, count) = (40_000, 20_000);
    let dataset = DatasetBuilder::new(&ring(nodes)).build().unwrap();
    let fit = given(
        &dataset,
        Found::new(partition(nodes, |node| node / 2).to_cover()),
    )
    .unwrap();
    assert_eq!(fit.memberships().nnz(), nodes);
    assert_eq!(written(&fit, "blocks.csv").lines().count(), 1 + 3 * count);
}

/// Two rings of six. Ages and doses tell them apart, and one of each is unknown.
fn measured() -> (Dataset, Found) {
    let (mut links, mut people) = ("source,target\n".to_owned(), "id,age,dose\n".to_owned());
    let ages = [
        "50", "54", "", "51", "53", "52", "32", "36", "33", "", "35", "34",
    ];
    for (node, age) in ages.into_iter().enumerate() {
        links += &format!("n{node},n{}\n", node / 6 * 6 + (node + 1) % 6);
        people += &format!("n{node},{age},{}e-14\n", [1, 4][node / 6] + node % 2 * 2);
    }
    let found = Found::new(partition(12, |node| node / 6).to_cover());
    (read(&links, &people), found)
}

#[test]
fn numbers_describe_communities_in_place_of_their_bins() {
    let (dataset, found) = measured();
    let fit = given(&dataset, found).unwrap();
    let names: Vec<_> = fit.marks(0).iter().map(|mark| mark.name).collect();
    assert!(
        names.len() == 2 && names.contains(&"age") && names.contains(&"dose"),
        "{names:?}"
    );
    for expected in [
        "2 attributes",
        "age (52 inside, 34 outside)",
        "dose (2e−14 inside, 5e−14",
    ] {
        assert!(fit.to_string().contains(expected), "{fit}");
    }
    let table = written(&fit, "attributes.csv");
    assert!(
        table.contains(",age,,,52,34,") && table.contains(",2.00000e-14,"),
        "{table}"
    );
    assert!(fit.to_html().unwrap().contains(r#"["age",["52","34"]"#));
}

#[test]
fn only_a_method_that_takes_counts_says_that_it_got_bins() {
    let (dataset, _) = measured();
    for (name, gets_bins) in [
        ("psb-pg", true),
        ("nembp", true),
        ("dc-bp", false),
        ("kmeans", false),
    ] {
        let method = psbpg::method(name).unwrap().set("communities", 2).unwrap();
        let fit = psbpg::fit(&dataset, &method).unwrap();
        let added = &fit.dataset().notices[dataset.notices.len()..];
        let added = Vec::from_iter(added.iter().map(ToString::to_string));
        assert_eq!(
            added.concat().contains("cut into bins"),
            gets_bins,
            "{name}"
        );
    }
}

#[test]
fn an_embedding_is_described_by_typical_nodes() {
    let points = array![
        [2.0, 1.5],
        [2.0, 0.0],
        [2.0, -1.5],
        [-2.0, 0.0],
        [-2.0, 1.0],
        [-2.0, -1.0]
    ];
    let dataset = DatasetBuilder::new(&ring(6))
        .numbers(points)
        .build()
        .unwrap();
    let fit = given(
        &dataset,
        Found::new(partition(6, |node| node / 3).to_cover()),
    )
    .unwrap();
    assert!(fit.marks(0).is_empty() && fit.to_string().contains("typical nodes"));
    let typical = &fit.to_json()["typical_nodes"];
    assert_eq!((&typical[0][0], &typical[1][0]), (&json!("1"), &json!("3")));
}

#[test]
fn a_fit_comes_back_from_its_bytes() {
    let people = "id,age,site\na,3.5,x\nb,,y\nc,-1,\nd,2,x\n";
    let datasets = [
        read(
            ",a,b,c,d\na,0,2,0,0\nb,1,0,4,0\nc,0,0,3,1\nd,1,0,0,0\n",
            people,
        ),
        read(
            ",a,b,c,d\na,0,1,0,0\nb,1,0,1,0\nc,0,0,1,1\nd,1,0,0,0\n",
            people,
        ),
        planted(),
    ];
    for dataset in datasets {
        let fit = psbpg::fit(&dataset, &psbpg::method("dc-bp").unwrap()).unwrap();
        let bytes = fit.to_bytes().unwrap();
        let back = Fit::from_bytes(&bytes).unwrap();
        assert_eq!(back.dataset(), fit.dataset());
        for name in [
            "fit.json",
            "report.html",
            "memberships.csv",
            "blocks.csv",
            "attributes.csv",
        ] {
            assert_eq!(written(&back, name), written(&fit, name), "{name}");
        }
        assert!(Fit::from_bytes(&bytes[..bytes.len() / 2]).is_err());
    }
}
