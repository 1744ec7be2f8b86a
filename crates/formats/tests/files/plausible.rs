//! Readings that are no plausible network, and flags and arrays that are not used.

use crate::matrices::network_arrays;
use crate::support::{Case, csv, integers, npz};

fn table(header: &str, row: impl Fn(usize) -> String) -> Case {
    csv((0..60).fold(header.to_owned(), |text, at| text + "\n" + &row(at)))
}

#[test]
fn implausible_ends_are_refused_with_their_cause() {
    let colour = |at: usize| ["red", "green", "blue"][at % 3];
    table("name,colour", |at| format!("p{at},{}", colour(at))).fails(&["\"red\"", "--attributes"]);
    table("ticket,shop,price", |at| {
        format!("{at},s{},{}.5", at % 20, at * 7)
    })
    .fails(&["row numbers", "--source-column"]);
    table("from,to", |at| {
        format!("{:03},{}", at % 20, (at * 7 + 1) % 20)
    })
    .fails(&["no id at both ends"]);
    table("from,to", |at| {
        format!("14930006569675{},1.493{at}E+18", 10_000 + at)
    })
    .fails(&["digits"]);
    table("who,weight", |at| format!("p{},{at}", at % 7)).fails(&["amounts", "\"weight\""]);
    let told = table("name,colour", |at| format!("p{at},{}", colour(at)));
    assert_eq!(told.set("format", "edges").read().network.link_count(), 60);
}

#[test]
fn the_one_plausible_pair_of_columns_is_taken() {
    let verb = |at: usize| ["viewed", "bought"][at % 2];
    let log = table("shopper,did,article", |at| {
        format!("u{},{},a{}", at % 20, verb(at), at % 13)
    });
    assert_eq!(log.read().network.node_count(), 33);
    let trips = table("bike,kind,from_station,to_station", |at| {
        format!("b{at},k{},s{},s{}", at % 7, at % 9, at % 5)
    });
    assert_eq!(trips.read().network.node_count(), 9);
    let ratings = table("user_id,item_id", |at| format!("{},{}", at % 20, at % 13));
    assert_eq!(ratings.read().network.node_count(), 33);
    let friends = table("user_id,friend_id", |at| format!("{},{}", at % 20, at % 13));
    assert_eq!(friends.read().network.node_count(), 20);
}

#[test]
fn what_has_no_effect_is_named() {
    csv("a,b\n")
        .set("relation", "nonsense")
        .notes("--relation has no effect");
    assert!(
        csv("a,b,2\n")
            .set("weight-column", "3")
            .read()
            .notices
            .is_empty()
    );
    let mut arrays = network_arrays();
    arrays.push(("train_mask", integers(&[1, 0, 0])));
    arrays[5].1 = integers(&[-1, -1, -1]);
    let case = csv(npz(&arrays)).set("weight-column", "w");
    case.notes("--weight-column has no effect");
    case.notes("left out the arrays \"train_mask\"");
    assert_eq!(case.read().truth, None);
}

#[test]
fn a_table_of_nodes_that_outgrows_memory_is_refused() {
    let rows: String = (0..30_000).map(|at| format!("n{at},{at:090}\n")).collect();
    let mut case = csv("n0,n1\n").attributes(format!("id,code\n{rows}"));
    case.reader = case.reader.guarded(|_| Some("more".into()), |_| {});
    case.fails(&["nodes", "needs more"]);
}

#[test]
fn a_slip_in_a_matrixs_names_is_refused_and_another_spelling_is_none() {
    let matrix = |first: &str| {
        let row = |i: usize| {
            let cells = (0..9).map(|j| if i.abs_diff(j) == 1 { ",1" } else { ",0" });
            let name = if i == 0 {
                first.into()
            } else {
                format!("n{i}")
            };
            format!("{name}{}\n", String::from_iter(cells))
        };
        csv(format!(
            ",Zoë,n1,n2,n3,n4,n5,n6,n7,n8\n{}",
            String::from_iter((0..9).map(row))
        ))
    };
    assert_eq!(matrix("Zoe\u{308}").read().network.node_count(), 9);
    matrix("Zoey").fails(&["\"Zoey\""]);
}
