//! Layers, directions and signs, in each format that has them.

use psbpg_formats::{Formulas, companions, write_graphml, write_links};

use crate::support::{Case, csv, file, integers, npy, npz};

const TIES: &str = "source,target,weight,tie\na,b,2,work\nb,c,-1,work\nb,a,1,lunch\n";
const READ: &str = "work[a-b:2 b-c:-1] lunch[a-b]";

#[test]
fn a_column_gives_the_layers_wherever_it_stands() {
    let by = |text: &str, column| csv(text).set("layer-column", column).layers();
    assert_eq!(by(TIES, "tie"), READ);
    assert_eq!(by(&TIES.replace("-1,work", "-1,WORK."), "tie"), READ);
    assert_eq!(by("work a b 2\nwork b c -1\nlunch b a 1\n", "1"), READ);
    assert_eq!(by("a work b 2\nb work c -1\nb lunch a 1\n", "2"), READ);
    assert_eq!(by("a b work 2\nb c work -1\nb a lunch 1\n", "3"), READ);
    assert_eq!(by("a b 2 work\nb c -1 work\nb a 1 lunch\n", "4"), READ);
    let dictionaries =
        "a b {'weight': 2, 'k': 'work'}\nb c {'k': 'work', 'weight': -1}\nb a {'k': 'lunch'}\n";
    assert_eq!(by(dictionaries, "k"), READ);
    assert_eq!(by("1 2 7\n2 3 8\n1 3 8\n", "3"), "7[1-2] 8[1-3 2-3]");

    let layered = || csv(TIES).set("layer-column", "tie");
    assert_eq!(layered().links(), "a-b:3 c");
    assert_eq!(
        layered().set("directed", "true").layers(),
        "work[a>b:2 b>c:-1] lunch[b>a]"
    );
    csv(TIES)
        .set("layer-column", "kind")
        .fails(&["--layer-column", "\"tie\""]);
    csv(TIES)
        .set("layer-column", "source")
        .fails(&["as an end"]);
}

#[test]
fn a_column_named_like_layers_is_pointed_out() {
    for name in ["layer", "Relation", "type", "edge_type"] {
        let case = csv(TIES.replace("tie", name));
        assert_eq!(case.layers(), "[a-b:3 b-c:-1]");
        case.notes(&format!(
            "If \"{name}\" holds their layers, use --layer-column"
        ));
    }
    let gephi = csv("Source,Target,Type\na,b,Directed\nb,c,Undirected\n");
    assert!(
        !gephi
            .read()
            .notices
            .iter()
            .any(|it| it.kind() == "unused-layers")
    );
    assert_eq!(gephi.layers(), "[a>b b>c:0.5 c>b:0.5]");
    assert_eq!(gephi.links(), "a-b b-c");
}

#[test]
fn relation_picks_among_layers() {
    for wanted in ["lunch", "2"] {
        let case = csv(TIES).set("relation", wanted);
        assert_eq!(
            (case.layers(), case.links()),
            ("lunch[a-b]".into(), "a-b c".into())
        );
    }
    csv(TIES)
        .set("relation", "love")
        .fails(&["\"love\"", "\"work\", \"lunch\""]);
    csv("a,b\nb,c\n")
        .set("relation", "work")
        .notes("--relation has no effect");
}

#[test]
fn signs_are_kept() {
    for text in [
        "source,target,weight\na,b,2\nb,c,-3\n",
        "source,target,weight\na,b,2\nb,c,−3\n",
        "source;target;weight\na;b;2,0\nb;c;-3,0\n",
        "source,target,weight,sign\na,b,2,+\nb,c,3,-\n",
        "source,target,weight,Sign\na,b,2,positive\nb,c,-3,negative\n",
        "source,target,weight\na,b,2\nb,c,-4\nc,b,1\n",
        ",a,b,c\na,0,2,0\nb,2,0,-3\nc,0,-3,0\n",
        "# a\nb 2\n# b\nc -3\n",
    ] {
        let case = file(
            if text.starts_with('#') {
                "x.lgl"
            } else {
                "x.csv"
            },
            text,
        );
        assert_eq!(case.layers(), "[a-b:2 b-c:-3]", "{text}");
        case.notes("1 link of negative weight");
    }
    assert_eq!(
        csv("source,target,sign\na,b,1\nb,c,-1\n").layers(),
        "[a-b b-c:-1]"
    );
    assert_eq!(
        csv("source,target,sign\na,b,1\nb,c,(1)\n").layers(),
        "[a-b b-c:-1]"
    );
    csv("source,target,sign\na,b,1\nb,c,-1\nc,d,#DIV/0!\n").fails(&["line 4", "the sign"]);
    let market = "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 1\n2 1 -2\n";
    assert_eq!(csv(market).layers(), "[1>2 2>1:-2]");
}

#[test]
fn only_real_asymmetry_is_direction() {
    let matrix = |cell: fn(usize, usize) -> f64| {
        let cells = (0..64).flat_map(|at| cell(at / 8, at % 8).to_le_bytes());
        csv(npy("<f8", "8, 8", cells))
    };
    let is_directed = |case: Case| case.read().network.layers()[0].is_directed();
    let triangle = || matrix(|i, j| f64::from(i < j));
    assert!(!is_directed(triangle()));
    assert!(is_directed(triangle().set("directed", "true")));
    assert!(!is_directed(matrix(|i, j| if i < j {
        0.1 + 0.2
    } else {
        0.3
    })));
    assert!(is_directed(matrix(|i, j| if i < j { 0.4 } else { 0.3 })));
    assert!(is_directed(csv("*Vertices 2\n*Matrix\n0 1\n0 0\n")));
}

#[test]
fn a_field_of_a_graph_gives_the_layers() {
    let each = |link: fn(&str, &str, &str, &str) -> String| {
        link("a", "b", "2", "work") + &link("b", "c", "-1", "work") + &link("b", "a", "1", "lunch")
    };
    let gml = each(|a, b, w, k| {
        format!("edge [ source \"{a}\" target \"{b}\" weight {w} layer \"{k}\" ]\n")
    });
    let graphml = each(|a, b, w, k| {
        let own = format!("<data key='k'>{k}</data>").replace("<data key='k'>work</data>", "");
        format!("<edge source='{a}' target='{b}'>{own}<data key='weight'>{w}</data></edge>")
    });
    let gexf = each(|a, b, w, k| {
        format!(
            "<edge source='{a}' target='{b}' weight='{w}'><attvalues><attvalue for='layer' value='{k}'/></attvalues></edge>"
        )
    });
    let json = each(|a, b, w, k| {
        format!(r#",{{"source":"{a}","target":"{b}","weight":{w},"layer":"{k}"}}"#)
    });
    let key = "<key id='k' for='edge' attr.name='layer'><default>work</default></key>";
    for text in [
        format!("graph [\n{gml}]"),
        format!("<graphml>{key}<graph>{graphml}</graph></graphml>"),
        format!("<gexf><graph><edges>{gexf}</edges></graph></gexf>"),
        format!("{{\"links\": [{}]}}", &json[1..]),
    ] {
        csv(&text).notes("use --layer-column");
        let layered = || csv(&text).set("layer-column", "layer");
        assert_eq!(layered().layers(), READ, "{text}");
        assert_eq!(layered().set("relation", "lunch").layers(), "lunch[a-b]");
        csv(&text)
            .set("layer-column", "tie")
            .fails(&["--layer-column", "\"layer\""]);
    }
}

#[test]
fn relations_are_layers_with_their_own_direction() {
    let pajek = "*Vertices 3\n*Arcs :1 \"advice\"\n1 2\n*Edges :2 \"trust\"\n2 3 -2\n1: 3 1\n";
    assert_eq!(
        csv(pajek).layers(),
        "advice[1>2 1>3:0.5 3>1:0.5] trust[2-3:-2]"
    );
    assert_eq!(
        file("x.sif", "a pp b c\nb pd c\n").layers(),
        "pp[a-b a-c] pd[b-c]"
    );
}

#[test]
fn multinet_has_layers_actors_and_weights() {
    let multiplex = "-- a comment\n#VERSION\n3.0\n#TYPE\nmultiplex\n#ACTOR ATTRIBUTES\nteam,STRING\n\
        #EDGE ATTRIBUTES\nweight,NUMERIC\nadvice,since,NUMERIC\n#LAYERS\nadvice,DIRECTED\nlunch,UNDIRECTED,LOOPS\n\
        #ACTORS\na,red\nb,red\n\"c, jr\",blue\nd,blue\n#EDGES\na, b, lunch, 2\nb,a,advice,1999,-3\n";
    let case = csv(multiplex).set("truth-column", "team");
    assert_eq!(case.layers(), "advice[b>a:-3] lunch[a-b:2]");
    assert_eq!(case.groups(), "blue[c, jr d] red[a b]");
    case.notes("\"since\"");
    let multilayer = "#TYPE multilayer\n#LAYERS\nx,x,DIRECTED\n#EDGES\na,x,b,x\na,x,a,y\nb,y,c,x\n";
    assert_eq!(csv(multilayer).layers(), "x[a>b] x with y[b-c]");
    assert_eq!(file("x.mpx", "a,b,x\nb,c,y\n").layers(), "x[a-b] y[b-c]");
    csv("#LAYERS\nx,DIRECTED\n#EDGES\na,b\n").fails(&["line 4", "their layer"]);
    csv("#LAYERS\nx,DIRECTED\n#EDGES\na,b,x,3\n").fails(&["line 4", "#EDGE ATTRIBUTES"]);
}

#[test]
fn muxviz_has_three_sets_of_files() {
    const LAYERS: &str = "layerID layerLabel\n1 work\n2 lunch\n";
    let read = "work[1-2:2 2-3] lunch[1-2]";
    let by_layer = file(
        "config.txt",
        "data/x/w.edges;work;layout.txt\nl.edges;lunch;layout.txt\n",
    )
    .beside("w.edges", "1 2 2\n2 3 1\n")
    .beside("l.edges", "2 1\n");
    assert_eq!(by_layer.layers(), read);
    assert_eq!(companions(&by_layer.path("config.txt")).len(), 2);
    let extended = file("config.txt", "x.edges;layers.txt;\n")
        .beside("x.edges", "1 1 2 1 2\n2 1 3 1 1\n1 1 1 2 1\n2 2 1 2 1\n")
        .beside("layers.txt", LAYERS);
    assert_eq!(extended.layers(), read);
    extended.notes("to itself in another layer");
    let layer_first =
        file("x_multiplex.edges", "1 1 2 2\n1 2 3 1\n2 2 1 1\n").beside("x_layers.txt", LAYERS);
    assert_eq!(layer_first.layers(), read);
    assert_eq!(layer_first.set("relation", "lunch").layers(), "lunch[1-2]");
    file("config.txt", "lost.edges;work;\n").fails(&["line 1", "\"lost.edges\""]);
}

#[test]
fn an_npz_has_layers_or_weights() {
    let archive = |names: [&str; 2], matrices: &[(&str, [i32; 9])]| {
        let padded = names.map(|name| format!("{name:\0<8}")).concat();
        let mut arrays = vec![("layer_names".to_owned(), npy("|S8", "2,", padded.bytes()))];
        for (stem, cells) in matrices {
            let parts: [(_, &[i32]); 4] = [
                ("data", cells),
                ("indices", &[0, 1, 2, 0, 1, 2, 0, 1, 2]),
                ("indptr", &[0, 3, 6, 9]),
                ("shape", &[3, 3]),
            ];
            arrays.extend(parts.map(|(part, values)| (format!("{stem}_{part}"), integers(values))));
        }
        csv(npz(&Vec::from_iter(
            arrays.iter().map(|(name, bytes)| (&**name, bytes.clone())),
        )))
    };
    let matrices = [
        ("layer1", [0, 0, 0, 0, 0, 1, 0, 0, 0]),
        ("layer0", [0, 1, 0, 1, 0, 0, 0, 0, 0]),
        ("weight", [0, 2, 0, 2, 0, -3, 0, 0, 0]),
    ];
    assert_eq!(
        archive(["work", "advice"], &matrices[..2]).layers(),
        "work[0-1] advice[1>2]"
    );
    let signed = archive(["positive", "negative"], &matrices);
    assert_eq!(signed.layers(), "[0>1:2 1>0:2 1>2:-3]");
    assert_eq!(signed.set("relation", "positive").layers(), "positive[0-1]");
}

#[test]
fn what_is_written_keeps_them() {
    let text = "source,target,weight,tie,type\na,b,2,x&y,directed\nb,c,-1,x&y,directed\nb,a,1,z,\nc,c,3,z,\n";
    let dataset = csv(text).set("layer-column", "tie").read();
    let (mut list, mut graphml) = (Vec::new(), Vec::new());
    write_links(
        &mut list,
        &dataset.network,
        &dataset.node_ids,
        Formulas::Neutralise,
    )
    .unwrap();
    write_graphml(&mut graphml, &dataset.network, &dataset.node_ids, &[]).unwrap();
    let again = |bytes| csv(bytes).set("layer-column", "layer").layers();
    assert_eq!(again(list), "x&y[a>b:2 b>c:-1] z[a-b c-c:3]");
    assert_eq!(again(graphml), "x&y[a>b:2 b>c:-1] z[a>b b>a c>c:3]");
}
