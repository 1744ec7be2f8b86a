//! Real-valued attributes, and unknown values.

use ndarray::array;
use psbpg_formats::{Attributes, Cells, Frame, Links};
use psbpg_formats::{Dataset, Error, Reader};

use crate::support::{Case, csv, integers, npy, npz, profiles};

/// Such as `x y: 1 2; 3 NaN`.
fn numbers(dataset: &Dataset) -> String {
    let values = dataset.network.numbers();
    let row = |row: ndarray::ArrayView1<'_, f64>| {
        row.iter().map(f64::to_string).collect::<Vec<_>>().join(" ")
    };
    let rows: Vec<_> = values.rows().into_iter().map(row).collect();
    let names: Vec<_> = dataset.number_names.iter().collect();
    format!("{}: {}", names.join(", "), rows.join("; "))
}

/// Such as `x=p x=q[b c]`.
fn gaps(dataset: &Dataset) -> Vec<String> {
    let named = |positions: &[u32], names: &psbpg_network::Names| {
        let names = positions.iter().map(|&at| names.get(at as usize).unwrap());
        names.collect::<Vec<_>>().join(" ")
    };
    let gap = |gap: &psbpg_network::Gap| {
        let attributes = named(&gap.attributes, &dataset.attribute_names);
        format!("{attributes}[{}]", named(&gap.nodes, &dataset.node_ids))
    };
    dataset.network.gaps().iter().map(gap).collect()
}

fn path() -> Case {
    csv("0,1\n1,2\n")
}

fn doubles(shape: &str, values: &[f64]) -> Vec<u8> {
    npy(
        "<f8",
        shape,
        values.iter().flat_map(|value| value.to_le_bytes()),
    )
}

const TABLE: &str =
    "id,age,city,member,ticked\n0,31.5,Oslo,yes,1\n1,NA,,no,\n2,-4,Oslo,,1\n3,7,Rome,no,\n";

#[test]
fn a_table_has_numbers_beside_categories_and_says_what_is_unknown() {
    let dataset = csv("0,1\n2,3\n3,4\n").attributes(TABLE).read();
    assert_eq!(numbers(&dataset), "age: 31.5; NaN; -4; 7; NaN");
    assert_eq!(dataset.network.stand_ins(), [0, 1, 2]);
    assert_eq!(
        gaps(&dataset),
        ["city=Oslo city=Rome[1 4]", "member[2 4]", "ticked[4]"]
    );
}

#[test]
fn asking_for_bins_gives_no_numbers() {
    let dataset = path().attributes(TABLE).set("bins", "2").read();
    assert_eq!(dataset.network.numbers().ncols(), 0);
    assert!(dataset.network.stand_ins().is_empty() && dataset.number_names.is_empty());
    assert_eq!(gaps(&dataset)[0], "age=-4 to 7 age=31.5[1]");
}

#[test]
fn every_form_of_a_signed_matrix_gives_the_same_numbers() {
    let halves = [0x3c00_u16, 0xc100, 0, 0x3800, 0x4200, 0x7e00];
    let by_column = [1.0_f32, 0.0, 3.0, -2.5, 0.5, f32::NAN];
    let mut fortran = npy(
        ">f4",
        "3, 2",
        by_column.iter().flat_map(|value| value.to_be_bytes()),
    );
    let at = fortran
        .windows(5)
        .position(|word| word == b"False")
        .unwrap();
    fortran[at..at + 5].copy_from_slice(b"True ");
    let dense = doubles("3, 2", &[1.0, -2.5, 0.0, 0.5, 3.0, f64::NAN]);
    let files = [
        npy(
            "<f2",
            "3, 2",
            halves.iter().flat_map(|half| half.to_le_bytes()),
        ),
        fortran,
        npz(&[("attr_matrix", dense.clone())]),
        npz(&[("arr_0", dense.clone())]),
        dense,
        npz(&[
            ("format", npy("|S3", "", *b"coo")),
            ("shape", integers(&[3, 2])),
            ("row", integers(&[2, 0, 0, 1, 2, 0])),
            ("col", integers(&[0, 0, 1, 1, 1, 1])),
            (
                "data",
                doubles("6,", &[3.0, 1.0, -2.0, 0.5, f64::NAN, -0.5]),
            ),
        ]),
        "%%MatrixMarket matrix array real general\n3 2\n1\n0\n3\n-2.5\n.5\nnan\n".into(),
        "3 2\n2 3.0 nan\n0 1.0 -2.5\n1 0.0 0.5\n".into(),
        "0,1\n1.0,-2.5\n0.0,0.5\n3.0,\n".into(),
        r#"{"0": [1.0, -2.5], "1": [0, 0.5], "2": [3, null]}"#.into(),
        "id,v\n0,\"[1.0, -2.5]\"\n1,\"[0, 0.5]\"\n2,\"[3, None]\"\n".into(),
        "id,v\n0,\"[ 1.  \n -2.5]\"\n1,[0.  5e-01]\n2,[ 3. nan]\n".into(),
        "id;v\n0;array([1., -2.5], dtype=float32)\n1;tensor([0., .5])\n2;[np.float64(3.0), nan]\n"
            .into(),
    ];
    for (at, file) in files.iter().enumerate() {
        let dataset = path().attributes(file).read();
        assert!(
            numbers(&dataset).ends_with(": 1 -2.5; 0 0.5; 3 NaN"),
            "form {at}"
        );
        assert_eq!(dataset.network.stand_ins(), [0, 1, 2, 3, 4], "form {at}");
    }
    path()
        .attributes(doubles("3,", &[1.0, f64::INFINITY, 0.0]))
        .fails(&["inf", "row 1"]);
    path()
        .attributes("id,v\n0,[0.1 0.2 ... 0.3]\n1,[0.4 0.2 ... 0.3]\n")
        .notes("\"v\" left out, since the vectors were saved with");
}

#[test]
fn dense_amounts_are_numbers_as_well_and_sparse_ones_are_not() {
    let pixels = path()
        .attributes(doubles("3, 2", &[0.5, 0.0, 0.25, 1.0, 0.0, 0.75]))
        .read();
    assert_eq!(
        numbers(&pixels),
        "attribute 0, attribute 1: 0.5 0; 0.25 1; 0 0.75"
    );
    assert_eq!(pixels.network.stand_ins(), [0, 1]);
    assert!(profiles(&pixels).starts_with("0[attribute 0:0.5] "));
    for counts in [
        [0.5, 0.0, 0.0, 0.0, 0.0, 0.0],
        [1.0, 2.0, 1.0, 0.0, 3.0, 1.0],
    ] {
        let dataset = path().attributes(doubles("3, 2", &counts)).read();
        assert!(dataset.number_names.is_empty());
    }
    let traits = path()
        .attributes(doubles("3,", &[1.0, f64::NAN, 0.0]))
        .read();
    assert_eq!(gaps(&traits), ["attribute 0[1]"]);
}

fn frame(rows: i64, columns: Vec<(&str, Cells)>) -> Frame {
    let index = [("", Cells::Integers((0..rows).collect()))].into_iter();
    let fields = index
        .chain(columns)
        .map(|(name, cells)| (name.into(), cells));
    Frame {
        fields: fields.collect(),
        levels: 1,
        is_matrix: false,
    }
}

fn in_memory(links: &[(i64, i64)], table: Attributes) -> Result<Dataset, Error> {
    let (from, to) = links.iter().copied().unzip();
    let ends = vec![("from", Cells::Integers(from)), ("to", Cells::Integers(to))];
    let links = Links::Frame(frame(links.len() as i64, ends));
    Ok((Reader::new().read_inputs(links, Some(table), None, &mut |_, _| {})?).0)
}

#[test]
fn columns_in_memory_are_read_as_those_of_a_file() {
    let links = || csv("0,1\n2,3\n");
    let cities = vec!["Oslo".into(), "Rome".into()];
    let columns = frame(
        4,
        vec![
            ("age", Cells::Numbers(vec![31.5, f64::NAN, -4.0, 7.0])),
            ("city", Cells::Texts(vec![0, -1, 0, 1], cities)),
            ("member", Cells::Flags(vec![1.0, 0.0, f64::NAN, 0.0])),
            ("ticked", Cells::Numbers(vec![1.0, f64::NAN, 1.0, f64::NAN])),
        ],
    );
    let columns = Attributes::Frame(columns);
    let dataset = in_memory(&[(0, 1), (2, 3)], columns.clone()).unwrap();
    let expected = links().attributes(TABLE).read();
    assert_eq!(dataset.network, expected.network);
    assert_eq!(dataset.attribute_names, expected.attribute_names);
    let error = in_memory(&[(0, 4), (1, 2), (2, 3)], columns)
        .unwrap_err()
        .to_string();
    assert!(error.contains("4 rows without ids"), "{error}");
}

#[test]
fn numbers_in_memory_get_their_bins() {
    let values = array![[-1.0], [f64::NAN], [2.0]];
    let network = path()
        .read()
        .network
        .with_numbers(values.clone(), Vec::new());
    let mut dataset = Dataset::new(network.unwrap());
    Reader::new().add_bins(&mut dataset).unwrap();
    assert_eq!(profiles(&dataset), "0[number 0=-1] 2[number 0=2]");
    assert_eq!(numbers(&dataset), "number 0: -1; NaN; 2");

    let dense = in_memory(&[(0, 1), (1, 2)], Attributes::Dense(values, None)).unwrap();
    assert_eq!(dense.network, dataset.network);

    let cells = vec![(2, 0, 1.5), (0, 0, -1.0), (1, 0, f64::NAN), (2, 0, 0.5)];
    let sparse = in_memory(&[(0, 1), (1, 2)], Attributes::Sparse((3, 1), cells, None)).unwrap();
    assert_eq!(sparse.network, dataset.network);
}

#[test]
fn vectors_of_different_lengths_are_left_out() {
    let vector = |length| format!("[{}]", "0.5 ".repeat(length));
    let case = path().attributes(format!("id,v\n0,{}\n1,{}\n", vector(9), vector(8)));
    case.notes("\"v\" left out, since some cells are not vectors");
}

#[test]
fn a_complete_long_table_holds_measurements() {
    let rows = (0..5).map(|node| format!("{node},height,1.{node}5\n{node},mass,6{node}.5\n"));
    let table = format!("id,trait,score\n{}", rows.collect::<String>());
    assert!(numbers(&path().attributes(table).read()).starts_with("height, mass: 1.05 60.5; "));
}
