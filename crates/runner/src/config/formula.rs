//! Values that depend on axes: `"$name"`, and arithmetic such as `"$p_in / 3"`.

use psbpg::settings::{plain, unknown};
use serde_json::Value;

use super::axes::{Axis, Point, find_column};

const FUNCTIONS: [&str; 6] = ["min", "max", "abs", "round", "floor", "ceil"];

/// The position of an axis, and the part of its tables if it has any.
pub(super) type Column<'a> = (usize, Option<&'a str>);

enum Meaning<'t, 'a> {
    Text(&'t str),
    Column(Column<'a>),
    /// The text around the columns, which has one piece more than there are of them.
    Arithmetic(Vec<&'t str>, Vec<Column<'a>>),
}

/// Twelve digits make `0.9 / 3` the same number, and so the same run, as a written 0.3.
pub(super) fn rounded(number: f64) -> f64 {
    format!("{number:.11e}").parse().unwrap_or(number)
}

/// The columns that `value` refers to, or why it cannot be understood.
pub(super) fn columns<'a>(value: &Value, axes: &'a [Axis]) -> Result<Vec<Column<'a>>, String> {
    let inner: Vec<&Value> = match value {
        Value::String(text) => {
            return Ok(match meaning(text, axes)? {
                Meaning::Text(_) => Vec::new(),
                Meaning::Column(column) => vec![column],
                Meaning::Arithmetic(_, columns) => columns,
            });
        }
        Value::Array(items) => items.iter().collect(),
        Value::Object(parts) => parts.values().collect(),
        _ => Vec::new(),
    };
    let each = inner.into_iter().map(|item| columns(item, axes));
    Ok(each.collect::<Result<Vec<_>, _>>()?.concat())
}

/// What `value` is at `point`.
pub(super) fn evaluate(value: &Value, axes: &[Axis], point: &Point) -> Result<Value, String> {
    let at = |(axis, part): Column<'_>| axes[axis].value(point[axis].unwrap_or(0), part);
    let text = match value {
        Value::String(text) => text,
        Value::Array(items) => {
            return items
                .iter()
                .map(|item| evaluate(item, axes, point))
                .collect();
        }
        other => return Ok(other.clone()),
    };
    match meaning(text, axes)? {
        Meaning::Text(text) => Ok(text.into()),
        Meaning::Column(column) => Ok(at(column).clone()),
        Meaning::Arithmetic(pieces, columns) => {
            let numbers = columns.iter().map(|&column| at(column).as_f64());
            let result = numbers.collect::<Option<Vec<_>>>();
            let result = result.and_then(|numbers| calculate(&pieces, &numbers));
            (result.filter(|number| number.is_finite()).map(Value::from)).ok_or_else(|| {
                let values: Vec<_> = columns.iter().map(|&column| plain(at(column))).collect();
                format!(
                    "{value} gives no finite number from {}",
                    values.join(" and ")
                )
            })
        }
    }
}

/// Text that only has a `$` somewhere, as a shell's script does, stays text.
fn meaning<'t, 'a>(text: &'t str, axes: &'a [Axis]) -> Result<Meaning<'t, 'a>, String> {
    if text.starts_with("$$") {
        return Ok(Meaning::Text(&text[1..]));
    } else if !text.contains('$') {
        return Ok(Meaning::Text(text));
    } else if let Some(column) = text
        .strip_prefix('$')
        .and_then(|name| find_column(axes, name))
    {
        return Ok(Meaning::Column(column));
    }
    let known: Vec<String> = (axes.iter().flat_map(Axis::columns))
        .map(|(name, _)| name)
        .collect();
    let is_in_name = |letter: char| letter.is_alphanumeric() || "_.".contains(letter);
    let mut stretches = text.split('$');
    let (mut pieces, mut names) = (Vec::from_iter(stretches.next()), Vec::new());
    for stretch in stretches {
        let word = stretch
            .find(|letter| !is_in_name(letter))
            .unwrap_or(stretch.len());
        // The name of an axis may hold a `-`.
        let longer = known.iter().filter(|name| stretch.starts_with(*name));
        let (name, rest) = stretch.split_at(longer.map(String::len).fold(word, usize::max));
        names.push(name);
        pieces.push(rest);
    }
    let is_arithmetic = calculate(&pieces, &vec![1.0; names.len()]).is_some()
        && names
            .iter()
            .all(|name| name.starts_with(|first: char| !first.is_numeric()));
    if !is_arithmetic && !text.starts_with('$') {
        return Ok(Meaning::Text(text));
    }
    let find = |name: &&str| {
        find_column(axes, name).ok_or_else(|| unknown("axis", name, known.iter().map(|it| &**it)))
    };
    let columns = names.iter().map(find).collect::<Result<_, _>>()?;
    if !is_arithmetic {
        return Err(format!(
            "found {text:?}, expected an axis, or arithmetic with + - * / ^ ( ) and {}; write $$ \
             to begin text with $",
            FUNCTIONS.join(", ")
        ));
    }
    Ok(Meaning::Arithmetic(pieces, columns))
}

fn calculate(pieces: &[&str], numbers: &[f64]) -> Option<f64> {
    let numbers = numbers.iter().map(|number| format!("({number})"));
    let filled = pieces.iter().zip(numbers.chain([String::new()]));
    let source: String = filled
        .map(|(piece, number)| format!("{piece}{number}"))
        .collect();
    let mut words =
        source.split(|letter: char| letter.is_ascii_digit() || " .,+-*/^()".contains(letter));
    if !words.all(|word| ["", "e"].contains(&word) || FUNCTIONS.contains(&word)) {
        return None;
    }
    // The crate would take -x^2 for (-x)^2.
    let source = format!("({})", source.trim()).replace("(-", "(0-");
    let result = fasteval::ez_eval(&source, &mut fasteval::EmptyNamespace).ok()?;
    // What is left of 0.3 - 3 * 0.1.
    Some(if result.abs() < 1e-15 {
        0.0
    } else {
        rounded(result)
    })
}

#[test]
fn arithmetic_follows_the_usual_rules_and_other_text_stays() {
    use serde_json::json;
    let axis = |name: &str, value| Axis {
        name: name.to_owned(),
        values: vec![value],
    };
    let axes = [
        axis("p", json!(0.9)),
        axis("a-b", json!(-2)),
        axis("size", json!({"n": 500})),
    ];
    let value = |text: &str| evaluate(&text.into(), &axes, &vec![Some(0); 3]);
    for (text, expected) in [
        ("$p / 3", 0.3),
        ("1 - $p", 0.1),
        ("$p-0.3*3", 0.0),
        ("10 - $a-b - 1 + 2", 13.0),
        ("-$a-b^2", -4.0),
        ("$size.n / 10 / 5 * 2", 20.0),
        ("round(max($p, 0.2) * 1e1)", 9.0),
    ] {
        assert_eq!(value(text).unwrap(), expected, "{text}");
    }
    for text in ["echo $p", "print($1)", "-$1", "a$"] {
        assert_eq!(value(text).unwrap(), text);
    }
    for text in ["$q", "2 * $q", "$p /", "$p / 0", "$size", "$p.csv"] {
        assert!(value(text).is_err(), "{text}");
    }
}
