//! The layouts of a table of links, the choice among them, and what stops a reading.

use crate::support::csv;

/// Two triangles joined by a link.
const NUMBERED: [(u32, u32); 7] = [(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)];
const LINKS: &str = "1-2 1-3 2-3 3-4 4-5 4-6 5-6";

/// The `header`, then a line for each link, which is told the link's position and its ends.
fn list(header: &str, line: impl Fn(u32, u32, u32) -> String) -> String {
    let lines = (0..)
        .zip(NUMBERED)
        .map(|(at, (a, b))| line(at, a, b) + "\n");
    format!("{header}{}", lines.collect::<String>())
}

#[track_caller]
fn all_give(expected: &str, files: &[impl AsRef<str>]) {
    let reading = |file: &str| match csv(file).try_read() {
        Ok(dataset) => crate::support::links(&dataset),
        Err(error) => error.to_string(),
    };
    let readings = files
        .iter()
        .map(|file| (file.as_ref(), reading(file.as_ref())));
    let wrong: Vec<_> = readings
        .filter(|(_, reading)| reading != expected)
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn times_and_names_of_relations_are_neither_ends_nor_weights() {
    all_give(
        LINKS,
        &[
            list("", |at, a, b| format!("{} {a} {b}", 20 * (at / 2) + 40)),
            list("", |at, a, b| {
                format!("{}\t{a}\t{b}\t1A\t2B", 31220 + 20 * (at / 2))
            }),
            list("t,i,j\n", |at, a, b| format!("{},{a},{b}", 100 + at)),
            list("", |at, a, b| format!("2020-01-0{} 10:00,{a},{b}", 9 - at)),
            list("when,who,whom\n", |at, a, b| {
                format!("0{}/01/2020,{a},{b}", 9 - at)
            }),
            list("", |at, a, b| format!("{a} {b} {}", 1_082_040_961 - at)),
            list("", |at, a, b| format!("{a},{b},{}123", 1_582_040_961 + at)),
            list("", |at, a, b| format!("{a} {b} {}", 1999 + at % 3)),
            list("", |at, a, b| format!("{a} {b} 2020011{at}")),
            list("", |at, a, b| format!("{a} {b} 1 {}", 1_082_040_961 + at)),
            list("ego,alter,start,end\n", |at, a, b| {
                format!("{a},{b},{at},{}", at + 5)
            }),
            list("start,end,from,to\n", |at, a, b| {
                format!("{at},{},{a},{b}", at + 5)
            }),
            list("", |at, a, b| format!("{at},{a},{b},1")),
            list("", |at, a, b| format!("{} {a} {b}", 1_600_000_009 - at / 2)),
            list("edge,x,y\n", |at, a, b| format!("e{at},{a},{b}")),
            list("id,person1,person2\n", |at, a, b| {
                format!("{},{a},{b}", at + 101)
            }),
            list("", |_, a, b| format!("{a} knows {b}")),
            list("", |_, a, b| format!("{a} -> {b}")),
            list(":TYPE,:END_ID,since:int,:START_ID(P)\n", |_, a, b| {
                format!("K,{b},3,{a}")
            }),
        ],
    );
    let messages = csv(list("", |at, a, b| {
        format!("{a} {b} {}", 1_082_040_961 + at)
    }));
    messages.notes("as times, not weights. If they are weights, use --weight-column 3");
    assert!(
        messages
            .set("weight-column", "3")
            .links()
            .starts_with("1-2:1082040961 ")
    );
}

#[test]
fn what_surrounds_a_table_is_no_part_of_it() {
    let plain = list("from,to\n", |_, a, b| format!("{a},{b}"));
    let bars = |header| list(header, |_, a, b| format!("| {a} | {b} |"));
    all_give(
        LINKS,
        &[
            format!("Here is the data:\n\n```csv\n{plain}```\n"),
            format!("{plain}\nCollected by the class of 2020\n"),
            format!("{plain}Source: our survey,\n"),
            bars("| from | to |\n|:-----|---:|\n"),
            bars("+---+---+\n| a | b |\n+---+---+\n") + "+---+---+\n7 rows in set (0.01 sec)\n",
            list(" src | dst\n-----+-----\n", |_, a, b| {
                format!("   {a} |   {b}")
            }) + "(7 rows)\n",
            list("", |_, a, b| format!("({a}, {b})")),
            list("from,to,weight\n", |_, a, b| format!("{a},{b},1")) + "Total,,7\n",
            list("", |_, a, b| {
                format!("{a},{b},{{'weight': 1, 'kind': 'a b'}}")
            }),
            list("", |_, a, b| {
                format!("{a} {b} {{'weight': np.float64(1.0)}}")
            }),
            list(",0,1\n", |at, a, b| format!("{at},{a},{b}")),
            list("", |_, a, b| format!("{a}.000000e+00 {b}.000000e+00")),
            list("a,b\n", |_, a, b| format!("{a}.0,{b}")),
        ],
    );
    assert_eq!(csv("('a', 1) ('b', 2) {}\n").links(), "('a', 1)-('b', 2)");
}

#[test]
fn every_column_and_line_is_used_or_named() {
    let case = csv("# by Ann\nsource,target,kind,year,note\na,b,x,1,p\nb,c,y,2,q\n(2 rows)\n");
    case.notes("1 comment at line 1 and 1 closing note at line 5");
    case.notes("left out \"kind\", \"note\"");
    case.notes("\"year\". If they are weights, use --weight-column");
    csv("protein1 protein2 combined_score\np q 155\nq r 900\n")
        .notes("\"combined_score\". If they are weights, use --weight-column");
    csv("a b {'weight': 2, 'year': 1}\n").notes("fields \"year\"");
    csv("a,b\n")
        .truth("id,group,age\na,x,1\nb,y,2\n")
        .notes("left out \"age\"");
}

#[test]
fn a_bare_marker_among_quoted_ids_is_a_missing_end() {
    all_give(
        "a-b c",
        &[
            "\"from\",\"to\"\n\"a\",\"b\"\n\"c\",NA\n",
            "from,to\n\"a\",\"b\"\nNULL,\"c\"\n",
            "\"\",\"from\",\"to\",\"weight\"\n\"1\",\"a\",\"b\",1\n\"2\",\"c\",NA,NA\n",
            "a\tb\nc\t\\N\n",
            "from,to,year\na,b,2020\nc,,2021\n",
        ],
    );
    let quoted = csv("\"from\",\"to\"\n\"ZA\",\"NA\"\n\"BW\",NA\n");
    assert_eq!(quoted.links(), "BW NA-ZA");
    assert_eq!(quoted.set("literal-ids", "true").links(), "BW-NA NA-ZA");
    let bare = csv("from,to\nZA,NA\n");
    assert_eq!(bare.links(), "NA-ZA");

    assert_eq!(bare.set("missing-id", "NA").links(), "ZA");
}

#[test]
fn marks_that_group_thousands_are_known_by_the_column() {
    all_give(
        "a-b:980 b-c:1250 c-d:547 d-e:72779",
        &[
            "a;b;980\nb;c;1.250\nc;d;547\nd;e;72.779\n",
            "a;b;980 €\nb;c;1.250 €\nc;d;547 €\nd;e;72.779 €\n",
            "a\tb\t980\nb\tc\t1,250\nc\td\t547\nd\te\t72,779\n",
            "a,b,£980\nb,c,\"£1,250\"\nc,d,£547\nd,e,\"£72,779\"\n",
        ],
    );
    let points = csv("a;b;980\nb;c;1.250\n");
    points.notes("--decimal point");
    assert_eq!(points.set("decimal", "point").links(), "a-b:980 b-c:1.25");
    assert_eq!(
        csv("a,b,1\nb,c,1.125\nc,d,2.375\n").links(),
        "a-b b-c:1.125 c-d:2.375"
    );
}

#[test]
fn a_list_of_all_pairs_says_which_are_linked() {
    let melted = |header: &str, yes: &str, no: &str| {
        let pairs = (1..=6).flat_map(|a| (a + 1..=6).map(move |b| (a, b)));
        let line = |(a, b)| {
            format!(
                "{a},{b},{}\n",
                if NUMBERED.contains(&(a, b)) { yes } else { no }
            )
        };
        format!("{header}\n{}", pairs.map(line).collect::<String>())
    };
    all_give(
        LINKS,
        &[
            melted("ego,alter,tie", "1", "0"),
            melted("Var1,Var2,value", "1", "NA"),
            melted("from,to,knows", "TRUE", "FALSE"),
            melted("from,to,knows", "yes", ""),
        ],
    );
    csv(melted("from,to,friend,boss", "1,0", "0,1"))
        .fails(&["\"friend\", \"boss\"", "--weight-column"]);
}

#[test]
fn a_matrix_is_known_however_its_sides_and_cells_are_spelled() {
    all_give(
        "a b-c b-d",
        &[
            ",a,b,c,d\na,,,,\nb,,,x,x\nc,,x,,\nd,,x,,\n",
            "who,a,b,c,d,Total\na,0,0,0,0,0\nb,0,0,1,1,2\nc,0,1,0,0,1\nd,0,1,0,0,1\nTotal,0,2,1,1,4\n",
            ",A,B,C,D\na,F,F,F,F\nb,F,F,T,T\nc,F,T,F,F\nd,F,T,F,F\n",
            ",1,2,3,4\na,-,0,0,0\nb,0,-,1,1\nc,0,1,-,0\nd,0,1,0,-\n",
            ",a,b,c,d\na,0\nb,0,0\nc,0,1,0\nd,0,1,0,0\n",
            "a,0,0,0,0\nb,0,0,1,1\nc,0,1,0,0\nd,0,1,0,0\n",
            "Friends in May\n,a,b,c,d\na,0,0,0,0\nb,0,0,1,1\nc,0,1,0,0\nd,0,1,0,0\n",
            ",name,sex,a,b,c,d\n1,a,m,0,0,0,0\n2,b,f,0,0,1,1\n3,c,f,0,1,0,0\n4,d,m,0,1,0,0\n",
            "d,c,b,a,\n0,0,0,0,a\n1,1,0,0,b\n0,0,1,0,c\n0,0,1,0,d\n",
            "a,b,c,d\nno,no,no,no\nno,no,yes,yes\nno,yes,no,no\nno,yes,no,no\n",
        ],
    );
    assert_eq!(
        csv(",Ann.Lee,X2b,c\nAnn Lee,0,1,0\n2b,0,0,0\nc,0,1,0\n").links(),
        "2b-Ann Lee 2b-c"
    );
    let positions = csv("V1 V2 V3\n3 0 1 0\n1 0 0 1\n2 0 0 0\n");
    assert_eq!(positions.links(), "1-2 1-3");
    assert_eq!(
        csv("id,X1,X2,X3\n1.0,0,1,0\n2.0,1,0,0\n3.0,0,0,0\nTotal,1,1,0\n").links(),
        "1-2 3"
    );
    assert_eq!(
        csv("V7 V9 V11\n7 0 1 0\n9 0 0 1\n11 0 0 0\n").links(),
        "11-9 7-9"
    );
}

#[test]
fn two_modes_stay_apart() {
    all_give(
        "a-x a-z b-y c-x d-z",
        &[
            "person,x,y,z\na,1,0,1\nb,0,1,0\nc,1,0,0\nd,0,0,1\n",
            "x y z\na 1 0 1\nb 0 1 0\nc 1 0 0\nd 0 0 1\n",
            ",x,y,z,All\na,1,,1,2\nb,,1,,1\nc,1,,,1\nd,,,1,1\nAll,2,1,2,5\n",
        ],
    );
    let numbered = csv(",1,2\n1,1,0\n2,0,1\n3,1,1\n");
    assert_eq!(
        numbered.links(),
        "1-column 1 2-column 2 3-column 1 3-column 2"
    );
    assert_eq!(
        csv(",x,y\na,1,0\n").set("format", "matrix").links(),
        "a-x y"
    );
}

#[test]
fn lists_of_neighbours_and_nominations_give_every_link() {
    all_give(
        "a-b a-c a-d b-c d-e",
        &[
            "a b c d\nb c\nc\nd e\ne\n",
            "a,b,c,d\nb,c,,\nd,e,,\n",
            "a: b, c, d\nb: c\nd: e\n",
            "a: ['b', 'c', 'd']\nb: ['c']\nc: []\nd: ['e']\n",
            "Who plays with whom,,,\na,b,c,d\nb,c,,\nc,,,\nd,e,,\n",
            "a -> b c d\nb -> c\nd -> e\n",
            "node,neighbors\na,b,c,d\nb,c\nc\nd,e\n",
            "name,friends\na,b;c;d\nb,c\nc,\nd,e\ne,\n",
            "source,target\na,\"['b', 'c', 'd']\"\nb,['c']\nc,[]\nd,['e']\ne,[]\n",
            "day,name,age,Friend 1,Friend 2,Friend 3\n1,a,9,b,c,d\n1,b,9,c,NA,NA\n2,c,8,,,\n2,d,9,e,-,-\n2,e,8,,,\n",
            "pupil,best,second,third\na,b,c,d\nb,c,,\nc,,,\nd,e,,\ne,,,\n",
        ],
    );
    all_give(
        LINKS,
        &[
            "1 2 3\n2 1 3\n3 1 2 4\n4 3 5 6\n5 4 6\n6 4 5\n",
            "id,grade,nom1,nom2,nom3\n1,2,2,3,0\n2,2,1,3,0\n3,1,1,2,4\n4,1,3,5,6\n5,2,4,6,99\n6,1,4,5,-9\n",
            "id,f1,f2\n1,2,3.0\n2,3,\n3,4,\n4,5,6.0\n5,6,\n6,,\n",
        ],
    );
    let survey = csv("id,age,friend1,friend2,foe1\na,9,b,c,d\nb,9,c,,d\nc,8,a,,\nd,8,,,a\n");
    survey.notes("left out \"age\"");
    let friends = survey
        .set("format", "nominations")
        .set("target-column", "friend");
    assert_eq!(friends.links(), "a-b a-c:2 b-c d");
}

#[test]
fn two_equally_good_readings_stop() {
    let ring = csv("1 2 3\n2 3 4\n3 4 5\n4 5 1\n5 1 2\n");
    ring.fails(&["--format edges or --format adjlist"]);
    assert!(
        ring.set("format", "edges")
            .links()
            .starts_with("1-2:3 1-5:2")
    );
    csv("0 1 0 1 1\n1 0 0 0 1\n0 0 1 0 0\n1 1 0 0 0\n")
        .fails(&["--format edges or --format two-mode"]);
}

#[test]
fn an_implausible_reading_stops() {
    csv("0,1,x,y\n1,0,x,z\n0,0,y,z\n1,1,w,z\n0,1,v,v\n")
        .fails(&["only the nodes \"0\", \"1\"", "--source-column"]);
    csv("a,1,x,y\nb,0,x,z\nc,0,y,z\nd,1,w,z\ne,1,v,v\n")
        .fails(&["only yes and no", "--target-column"]);
    let joined = csv("source,target\n1,2\nFrom,To\n2,3\n");
    joined.fails(&["line 3", "\"From\", \"To\"", "--literal-ids"]);
    assert_eq!(joined.set("literal-ids", "true").links(), "1-2 2-3 From-To");
    let mixed = csv("source,target\n1,2\n2,3\n3.0,4.0\n2.0,4\n");
    mixed.fails(&["only by .0", "--literal-ids"]);
    assert_eq!(mixed.set("literal-ids", "true").read().node_ids.len(), 7);
}
