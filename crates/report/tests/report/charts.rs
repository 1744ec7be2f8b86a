use std::collections::BTreeSet;

use proptest::prelude::*;
use psbpg_report::{Error, Figure, LineChart, Panel, Sample, Series, Style};

use crate::support::{Element, awkward_number, cases, chart, colour_at, elements, named, texts};

const BLUE: &str = "#0072b2";

fn series(label: &str, points: &[(f64, f64)]) -> Series {
    let sample = |&point: &(f64, f64)| Sample {
        band: Some((point.1 - 0.1, point.1 + 0.1)),
        ..point.into()
    };
    Series::new(label, points.iter().map(sample))
}

fn reference(points: &[(f64, f64)]) -> Series {
    Series {
        style: Style::reference(0),
        ..series("b", points)
    }
}

fn panel(series: impl Into<Vec<Series>>) -> Panel {
    Panel {
        series: series.into(),
        ..Panel::default()
    }
}

fn between(low: f64, high: f64, panel: Panel) -> Panel {
    Panel {
        y_range: Some((low, high)),
        ..panel
    }
}

fn draw(panel: Panel) -> Result<Figure, Error> {
    chart(vec![panel]).draw()
}

/// The pixels in one of plotters' whole-numbered units.
const UNIT: f64 = 0.1;

/// The curves of the series, and their keys in the legend.
fn curves(figure: &Figure) -> Vec<Element> {
    let mut curves = elements(figure);
    curves.retain(|element| element.get("stroke-width") == Some("17"));
    curves
}

/// The centres of the round markers.
fn markers(figure: &Figure) -> Vec<(f64, f64)> {
    let circles = named(figure, "circle").into_iter();
    let filled = circles.filter(|circle| circle.get("fill") != Some("none"));
    let centre = |circle: Element| (circle.number("cx") * UNIT, circle.number("cy") * UNIT);
    filled.map(centre).collect()
}

#[test]
fn a_chart_without_data_says_so() {
    assert_eq!(chart(Vec::new()).draw(), Err(Error::NoPanels));
    for empty in [series("a", &[]), series("a", &[(1.0, f64::NAN)])] {
        let figure = draw(panel([empty])).unwrap();
        assert!(texts(&figure).contains(&"no data".into()));
    }
}

#[test]
fn values_without_a_place_are_refused() {
    let with = |x, y| panel([series("", &[(x, y)])]);
    assert_eq!(
        draw(Panel {
            log_x: true,
            ..with(0.0, 1.0)
        }),
        Err(Error::NotPositive(0.0))
    );
    assert_eq!(draw(with(1.0, 1e200)), Err(Error::Magnitude(1e200)));
    assert_eq!(
        draw(between(1.0, 0.0, with(1.0, 1.0))),
        Err(Error::Range {
            low: 1.0,
            high: 0.0
        })
    );
    for high in [f64::NAN, f64::INFINITY] {
        assert!(matches!(
            draw(between(0.0, high, with(1.0, 1.0))),
            Err(Error::Range { .. })
        ));
    }
    for x in [-1.0, 0.5, 2.0] {
        assert_eq!(
            draw(Panel {
                categories: vec!["a".into(), "b".into()],
                ..with(x, 1.0)
            }),
            Err(Error::Category { x, categories: 2 })
        );
    }
}

#[test]
fn a_figure_too_large_for_a_png_is_refused() {
    let chart = LineChart {
        columns: Some(1),
        ..chart(vec![Panel::default(); 20])
    };
    assert!(matches!(chart.draw(), Err(Error::TooLarge(_))));
    let figure = draw(Panel::default()).unwrap().scaled_to(7000.0);
    assert_eq!(figure.to_png(), Err(Error::TooLarge(7000.0)));
}

#[test]
fn a_point_lies_at_its_ticks_in_the_svg_and_in_the_png() {
    let points = [(1.0, 0.0), (10.0, 0.4), (100.0, 1.0)];
    let logarithmic = Panel {
        log_x: true,
        ..panel([series("", &points)])
    };
    let figure = draw(between(0.0, 1.0, logarithmic)).unwrap();
    let labels = named(&figure, "text");
    let label = |text: &str| labels.iter().find(|label| label.text == text).unwrap();
    let (x, y) = markers(&figure)[1];
    assert!((x - label("10").number("x")).abs() < 0.5);
    assert!((2.0 * x - label("1").number("x") - label("100").number("x")).abs() < 1.0);
    // A label's baseline is a little below its tick.
    assert!((y + 4.0 - label("0.4").number("y")).abs() < 0.5);
    assert_eq!(colour_at(&figure, x, y), BLUE);
    assert_eq!(colour_at(&figure, x, y - 100.0), "#ffffff");
}

#[test]
fn a_band_stops_at_the_end_of_a_fixed_range() {
    let flat = series("", &[(0.0, 1.0), (1.0, 1.0)]);
    let figure = draw(between(0.0, 1.0, panel([flat]))).unwrap();
    let (x, y) = markers(&figure)[0];
    assert_eq!(colour_at(&figure, x + 50.0, y - 4.0), "#ffffff");
    assert_ne!(colour_at(&figure, x + 50.0, y + 4.0), "#ffffff");
}

#[test]
fn a_missing_mean_breaks_the_line() {
    let points = [
        (0.0, 1.0),
        (1.0, 2.0),
        (2.0, f64::NAN),
        (3.0, 1.0),
        (4.0, 1.0),
    ];
    let figure = draw(panel([series("", &points)])).unwrap();
    assert_eq!((curves(&figure).len(), markers(&figure).len()), (2, 4));
}

#[test]
fn a_trace_has_no_markers_and_a_reference_is_dashed() {
    let trace: Vec<_> = (0..300)
        .map(|step| (f64::from(step), -9e4 + f64::from(step)))
        .collect();
    let figure = draw(panel([series("a", &trace), reference(&trace[..100])])).unwrap();
    assert!(named(&figure, "circle").is_empty());
    assert!(texts(&figure).contains(&"−90,000".into()));
    let dashes = figure.to_svg().matches("stroke-width=\"14\"").count();
    assert!(dashes > 10, "{dashes}");
}

#[test]
fn a_label_keeps_its_style_across_panels_and_shared_axes_are_written_once() {
    let (a, b) = (
        series("a", &[(0.0, 0.0), (1.0, 1.0)]),
        series("b", &[(0.0, 0.0), (1.0, 9.0)]),
    );
    let b = Series {
        style: Style::nth(1),
        ..b
    };
    let mut chart = chart(vec![panel([a.clone()]), panel([b, a])]);
    chart.share_axes = true;
    chart
        .panels
        .iter_mut()
        .for_each(|panel| panel.y_label = "NMI".into());
    let figure = chart.draw().unwrap();
    let mut blue = curves(&figure);
    blue.retain(|curve| curve.get("stroke").unwrap().eq_ignore_ascii_case(BLUE));
    let heights = |line: &Element| [line.number("y1"), line.number("y2")];
    assert_eq!(blue.len(), 3, "one in each panel and one in the legend");
    assert_eq!(heights(&blue[0]), heights(&blue[1]));
    let count = |text: &str| texts(&figure).iter().filter(|label| *label == text).count();
    assert_eq!((count("NMI"), count("a"), count("b")), (1, 1, 1));
}

#[test]
fn categories_stand_side_by_side() {
    let mut panel = panel([series("a", &[(0.0, 0.5)]), reference(&[(0.0, 0.5)])]);
    panel.categories = vec!["only".into()];
    let markers = markers(&draw(panel).unwrap());
    assert_eq!(markers[0].1, markers[1].1);
    assert!(markers[1].0 - markers[0].0 > 10.0);
}

#[test]
fn a_fixed_range_of_x_leaves_out_the_points_beyond_it() {
    let mut panel = panel([series(
        "",
        &[(0.0, 0.0), (1.0, 1.0), (2.0, 0.0), (9.0, 1.0)],
    )]);
    panel.x_range = Some((0.5, 2.0));
    assert_eq!(markers(&draw(panel).unwrap()).len(), 2);
}

#[test]
fn a_chart_fills_its_width_with_text_of_the_usual_size() {
    for (width, panels) in [(320.0, 1), (320.0, 3), (660.0, 3)] {
        let panels = vec![panel([series("a", &[(0.0, 0.0), (1.0, 1.0)])]); panels];
        let chart = LineChart {
            width: Some(width),
            ..chart(panels)
        };
        assert_eq!(elements(&chart.draw().unwrap())[0].number("width"), width);
    }
}

#[test]
fn letters_that_no_font_has_are_reported() {
    let titled = |title: &str| {
        draw(Panel {
            title: title.into(),
            ..Panel::default()
        })
        .unwrap()
    };
    assert_eq!(titled("Zoë μ Ж").missing_letters(), "");
    // Unicode has given this place to no character.
    assert_eq!(titled("a\u{50000}").missing_letters(), "\u{50000}");
}

#[test]
fn only_braces_make_a_subscript() {
    let figure = draw(Panel {
        title: "PSB_PG, p_{in} = x_{".into(),
        ..Panel::default()
    })
    .unwrap();
    assert!(texts(&figure).contains(&"PSB_PG, pin = x_{".into()));
    let spans = named(&figure, "tspan");
    assert_eq!((spans[0].text.as_str(), spans.len()), ("in", 2));
    assert_eq!(spans[0].number("dy"), -spans[1].number("dy"));
}

proptest! {
    #![proptest_config(cases(300))]

    #[test]
    fn any_numbers_give_a_picture_or_an_error(
        points in prop::collection::vec((awkward_number(), awkward_number(), awkward_number()), 0..5),
        range in prop::option::weighted(0.3, (awkward_number(), awkward_number())),
        log_x: bool,
        is_painted in prop::bool::weighted(0.1),
    ) {
        let place = |x: f64| if log_x { x.abs() } else { x };
        let samples = points.iter().map(|&(x, y, sd)| Sample { band: Some((y - sd.abs(), y + sd.abs())), ..(place(x), y).into() });
        let panel = Panel { log_x, y_range: range, ..panel([Series::new("a", samples)]) };
        match draw(panel) {
            Ok(figure) => {
                let size = &elements(&figure)[0];
                for (x, y) in markers(&figure) {
                    prop_assert!((0.0..size.number("width")).contains(&x));
                    prop_assert!((0.0..size.number("height")).contains(&y));
                }
                prop_assert!(!is_painted || figure.to_png().is_ok());
            }
            Err(Error::Range { .. }) => prop_assert!(range.is_some()),
            Err(Error::Magnitude(value)) => prop_assert!(!value.is_finite()),
            Err(error) => prop_assert_eq!(error, Error::NotPositive(0.0)),
        }
    }
}

#[test]
fn ten_series_differ_in_colour_and_their_legend_lies_below_all_six_panels() {
    let line = |index: u8| Series {
        style: Style::nth(index.into()),
        ..series(
            &format!("series {index}"),
            &[(0.0, 0.0), (1.0, index.into())],
        )
    };
    let mut panel = panel(Vec::from_iter((0..10).map(line)));
    panel.x_label = "μ".into();
    let figure = chart(vec![panel; 6]).draw().unwrap();

    let curves = curves(&figure);
    let colours: BTreeSet<_> = curves.iter().map(|path| path.get("stroke")).collect();
    assert_eq!(colours.len(), 10);

    let labels = named(&figure, "text");
    let depths = |start| -> Vec<f64> {
        let matching = labels.iter().filter(|label| label.text.starts_with(start));
        matching.map(|label| label.number("y")).collect()
    };
    let (legend, axes) = (depths("series"), depths("μ"));
    assert_eq!(legend.len(), 10);
    let lowest_axis = axes.into_iter().reduce(f64::max).unwrap();
    assert!(legend.iter().all(|&y| y > lowest_axis + 12.0));
}
