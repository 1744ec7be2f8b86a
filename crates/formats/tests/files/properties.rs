//! No bytes make a reader panic, and what is written reads back.

use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use psbpg_formats::{
    CsvWriter, Formulas, Reader, write_attributes, write_graphml, write_grouping, write_links,
};
use psbpg_network::settings::Kind;
use psbpg_network::{AttributeId, Cover, Merge, Names, NetworkBuilder, NodeId};

use crate::support::{self, Case, csv, file, npz};
use crate::{graphs, matrices};

const TABLES: [&str; 15] = [
    "source,target,weight\n1,2,1.5\n2,\"3\",2\n3,4,1\n",
    ",1,2,3\n1,0,1,0\n2,1,0,2\n3,0,2,0\n",
    "id;age;tags;ok\n1;3,5;a|b;yes\n2;4;[0,0,1];no\n3;;b;\n",
    "1 0 1 a\n2 1 1 b\n",
    "x: 1,2\ny: 3\n",
    "3 3 2\n1 2 1\n2 3 1\n",
    r#"{"1": [0, 0, 1], "2": {"a": [1]}, "3": "x"}"#,
    matrices::MARKET,
    "id,f1,f2,f3\n1,2,3,NA\n2,1,,\n3,4,1,0\n4,1,2,3\nTotal,1,2,3\n",
    "1: [2, 3]\n2: [3]\n3: []\n",
    "| a | b |\n|---|---|\n| (1, 2) | {'weight': 2} |\n(1 row)\n",
    "id,variable,value\n1,born,2 July 2012 18:00\n2,born,1/2/11\n1,v,[0.5 -1]\n",
    "10 1 2 1A\n20 2 3 1A\n20 3 4 1B\n30 1 4 1B\n40 2 4 1A\n",
    "X1 X2 X3\n1 0 1 NA\n2 x 0 1\n3 0 1.0 0\n",
    "3 2\n1 0.5 -1\n2 nan 2\n3 1e300 0\n",
];
const PIECES: [&str; 24] = [
    "\n", "\r", ",", ";", "\t", " ", "\"", "'", "#", "%", "[", "]", "<", ">", "&", "*", "-", "0",
    "1", ":", "é", "NaN", "id", "\u{feff}",
];

fn config() -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn edits() -> impl Strategy<Value = Vec<(Index, usize, Vec<u8>)>> {
    let piece =
        prop_oneof![9 => select(&PIECES[..]).prop_map(Vec::from), 1 => vec(any::<u8>(), 0..3)];
    vec((any::<Index>(), 0..6_usize, piece), 0..5)
}

fn edited(mut bytes: Vec<u8>, edits: Vec<(Index, usize, Vec<u8>)>) -> Vec<u8> {
    for (place, length, piece) in edits {
        let start = place.index(bytes.len() + 1);
        bytes.splice(start..(start + length).min(bytes.len()), piece);
    }
    bytes
}

/// Damaged samples reach deep into the parsers, where random bytes seldom do.
fn content() -> impl Strategy<Value = Vec<u8>> {
    let sample = select([&TABLES[..], &graphs::SAMPLES].concat());
    prop_oneof![
        6 => (sample, edits()).prop_map(|(sample, edits)| edited(sample.into(), edits)),
        2 => vec(select(&PIECES[..]), 0..20).prop_map(|pieces| pieces.concat().into()),
        1 => vec(any::<u8>(), 0..60),
        1 => (0..8_usize, edits()).prop_map(|(at, edits)| {
            let mut arrays = matrices::network_arrays();
            arrays[at].1 = edited(arrays[at].1.clone(), edits);
            npz(&arrays)
        }),
    ]
}

fn option() -> impl Strategy<Value = (&'static str, &'static str)> {
    (select(Reader::keys()), any::<Index>()).prop_map(|(key, index)| {
        let values = match &key.kind {
            Kind::Either(_) => key.kind.words(),
            Kind::Flag => vec!["true"],
            _ => vec!["2", "3"],
        };
        (key.name.as_str(), *index.get(&values))
    })
}

/// Reads, and checks that whatever is accepted hangs together.
fn check(mut case: Case, options: &[(&str, &str)]) {
    for (name, value) in options.iter().filter(|option| option.0 != "encoding") {
        case = case.set(name, value);
    }
    if let Ok(dataset) = case.try_read() {
        assert_eq!(dataset.node_ids.len(), dataset.network.node_count());
        assert_eq!(
            dataset.attribute_names.len(),
            dataset.network.attribute_count()
        );
    }
}

fn names() -> impl Strategy<Value = Names> {
    let piece = select(
        &[
            "a", "007", "7", "é", ",", ";", "\t", "|", " ", "\"", "'", "=", "-", "@", "#", "%",
            "/", "\n", "<&>", "id", "node", "source", "target", ":",
        ][..],
    );
    let name = vec(piece, 1..4).prop_map(|pieces| pieces.concat().trim().to_owned());
    btree_set(
        name.prop_filter("ids are not empty", |name| !name.is_empty()),
        1..8,
    )
    .prop_map(Names::from_iter)
}

fn entries() -> impl Strategy<Value = Vec<(Index, Index, f64)>> {
    let weight = prop_oneof![8 => Just(1.0), 1 => Just(1.125), 1 => 1e-9..1e9];
    vec((any::<Index>(), any::<Index>(), weight), 0..12)
}

fn written(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> Vec<u8> {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    bytes
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn no_file_of_links_causes_a_panic(content in content(), options in vec(option(), 0..2)) {
        for name in ["x", "x.gml", "x.mtx", "x.paj", "x.xml"] {
            check(file(name, &content), &options);
        }
        check(file("x.cites", "1 2\n").beside("x.content", &content), &options);
        check(file("x.edges", "1 2\n").beside("x.feat", &content), &options);
    }

    #[test]
    fn no_file_of_attributes_or_communities_causes_a_panic(content in content(), options in vec(option(), 0..3)) {
        check(csv(TABLES[0]).attributes(&content), &options);
        let case = csv(TABLES[0]).truth(&content);
        drop(case.reader.read_groupings(case.path("truth"), case.path("truth")));
        check(case, &options);
    }

    #[test]
    fn what_is_written_reads_back(ids in names(), attribute_names in names(), links in entries(), attributes in entries()) {
        let node = |index: &Index| index.index(ids.len()) as u32;
        let mut builder = NetworkBuilder::new(Merge::Largest);
        builder.ensure_nodes(ids.len())?;
        builder.ensure_attributes(attribute_names.len())?;
        let mut members = vec![vec![0], Vec::new()];
        for (source, target, weight) in &links {
            builder.add_link(NodeId(node(source)), NodeId(node(target)), *weight)?;
            members[source.index(2)].push(node(target));
        }
        for (owner, attribute, count) in &attributes {
            builder.add_attribute(NodeId(node(owner)), AttributeId(attribute.index(attribute_names.len()) as u32), *count)?;
        }
        members.retain(|members| !members.is_empty());
        let mut original = csv("a,b\n").truth("node,community\na,1\n").read();
        (original.network, original.node_ids, original.attribute_names) = (builder.build(), ids.clone(), attribute_names);
        let mut truth = original.truth.take().unwrap();
        truth.names = ["1", "2"].into_iter().collect();
        truth.cover = Cover::new(ids.len(), members)?;

        let (network, style) = (&original.network, Formulas::Neutralise);
        let case = csv(written(|out| write_links(out, network, &ids, style)))
            .attributes(written(|out| write_attributes(out, network, &ids, &original.attribute_names, style)))
            .truth(written(|out| write_grouping(out, &truth.cover, &ids, style)));
        prop_assert_eq!(case.links(), support::links(&original));
        prop_assert_eq!(case.profiles(), support::profiles(&original));
        prop_assert_eq!(case.groups(), support::groups(&truth, &ids));
        prop_assert_eq!(case.read().attribute_names.len(), original.attribute_names.len());
        let graphml = csv(written(|out| write_graphml(out, network, &ids, &[]))).read();
        prop_assert_eq!((graphml.network.links(), &graphml.node_ids), (network.links(), &ids));
    }
}

#[test]
fn formulas_are_neutralised_and_numbers_are_not() {
    let line = |formulas| {
        written(|out| {
            CsvWriter::new(out, formulas)
                .row(["=1", "@a", "+b", "-2+3", "'=1", "-1", "+1e-3", "-inf", "'a"])
        })
    };
    assert_eq!(
        line(Formulas::Neutralise),
        b"'=1,'@a,'+b,'-2+3,''=1,-1,+1e-3,'-inf,'a\n"
    );
    assert_eq!(
        line(Formulas::Keep),
        b"=1,@a,+b,-2+3,'=1,-1,+1e-3,-inf,'a\n"
    );
}
