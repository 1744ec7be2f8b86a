use ndarray::{Array2, array};
use proptest::prelude::*;
use psbpg_report::{Error, Figure, HeatMap};

use crate::support::{awkward_number, cases, colour_at, heat_map, heat_maps, named, texts};

const PALEST: &str = "#fbfcef";
const DARKEST: &str = "#0d1b55";

fn draw(panel: HeatMap) -> Result<Figure, Error> {
    heat_maps(vec![panel])
}

/// The colour in the first row and the first column that have these labels.
fn cell(figure: &Figure, row: &str, column: &str) -> String {
    let labels = named(figure, "text");
    let label = |text: &str| labels.iter().find(|label| label.text == text).unwrap();
    colour_at(figure, label(column).number("x"), label(row).number("y"))
}

#[test]
fn labels_must_match_the_matrix() {
    assert_eq!(heat_maps(Vec::new()), Err(Error::NoPanels));
    let message = |rows, columns| {
        draw(heat_map(array![[1.0, 2.0]], rows, columns))
            .unwrap_err()
            .to_string()
    };
    assert_eq!(message(&["a", "b"], &[]), "found 2 row labels, expected 1");
    assert_eq!(
        message(&[], &["a"; 3]),
        "found 3 columns in groups, expected 2"
    );
    assert_eq!(
        draw(heat_map(array![[1e300]], &[], &[])),
        Err(Error::Magnitude(1e300))
    );
}

#[test]
fn each_cell_has_the_colour_of_its_value() {
    let values = array![[0.0, 3.0], [f64::NAN, 0.0]];
    let figure = draw(heat_map(values, &["a", "b"], &["x", "y"])).unwrap();
    assert_eq!(cell(&figure, "a", "x"), PALEST);
    assert_eq!(cell(&figure, "a", "y"), DARKEST);
    assert_eq!(cell(&figure, "b", "x"), "#b4b9c0");
}

#[test]
fn a_shared_scale_spans_every_panel() {
    let panel = |value, row| heat_map(array![[value]], &[row], &["x"]);
    let figure = heat_maps(vec![panel(1.0, "small"), panel(1000.0, "large")]).unwrap();
    assert_eq!(cell(&figure, "small", "x"), PALEST);
    assert_eq!(cell(&figure, "large", "x"), DARKEST);
}

#[test]
fn a_large_matrix_stays_small_and_shows_some_of_its_labels() {
    let mut map = heat_map(Array2::eye(300), &[], &[]);
    map.row_labels = (1..=300).map(|row| format!("r{row}").into()).collect();
    let figure = draw(map).unwrap();
    assert!(figure.to_svg().len() < 100_000);
    assert_eq!(texts(&figure)[..2], ["r20", "r40"]);
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn any_matrix_gives_a_picture(
        (rows, columns) in (0..3_usize, 0..3_usize),
        values in prop::collection::vec(awkward_number(), 4),
    ) {
        let matrix = Array2::from_shape_fn((rows, columns), |(row, column)| values[2 * row + column]);
        let figure = draw(heat_map(matrix, &[], &[])).unwrap();
        prop_assert!(texts(&figure).len() >= 3, "a colour bar with its name and two ticks");
        prop_assert!(figure.to_png().is_ok());
    }
}
