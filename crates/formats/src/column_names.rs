//! What people call their columns.

use crate::error::Step;
use crate::wording::{listed, quote};

/// A name without case, spaces or punctuation.
pub(crate) fn plain(name: &str) -> String {
    name.chars()
        .filter(|c| c.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

pub(crate) fn is_among(name: &str, words: &str) -> bool {
    words.split_ascii_whitespace().any(|word| word == name)
}

/// As [`plain`], without what Neo4j adds: `:START_ID(Person)` is `startid`, `weight:int` is `weight`.
fn role(name: &str) -> String {
    let Some((own, kind)) = name.rsplit_once(':') else {
        return plain(name);
    };
    match plain(kind.split('(').next().unwrap_or_default()) {
        kind if is_among(&kind, "id startid endid") => kind,
        kind if is_among(&kind, "int long float double short") => plain(own),
        _ => plain(name),
    }
}

/// The name without a trailing `id`, `node` or `name`, so that `FromNodeId` is `from`.
pub(crate) fn stem(name: &str) -> String {
    let name = role(name);
    let mut stem = name.as_str();
    for suffix in ["id", "name", "node"] {
        stem = stem
            .strip_suffix(suffix)
            .filter(|rest| !rest.is_empty())
            .unwrap_or(stem);
    }
    stem.into()
}

pub(crate) fn is_source(name: &str) -> bool {
    is_among(
        &stem(name),
        "source src from start origin sender citing follower node1 id1 nodea vertex1 nodefrom \
         quelle von origen fuente",
    )
}

pub(crate) fn is_target(name: &str) -> bool {
    is_among(
        &stem(name),
        "target tgt trg dst dest destination to end receiver recipient cited followee followed \
         node2 id2 nodeb vertex2 nodeto ziel nach cible destino",
    )
}

pub(crate) fn is_weight(name: &str) -> bool {
    is_among(
        &role(name),
        "weight weights edgeweight linkweight w wt value count strength n freq frequency gewicht \
         poids peso",
    )
}

pub(crate) fn is_distance(name: &str) -> bool {
    is_among(
        &role(name),
        "distance dist dissimilarity cost length km miles pvalue",
    )
}

/// Whether two names are the same word for nodes, marked as first and second: `Interactor A` and
/// `Interactor B`, `gene1` and `gene2`, `from_station` and `to_station`.
pub(crate) fn are_twins(one: &str, other: &str) -> bool {
    let words = |name: &str| Vec::from_iter(name.split([' ', '_', '.', '-']).map(plain));
    let (first, second) = (words(one), words(other));
    let mut differences = first.iter().zip(&second).filter(|(a, b)| a != b);
    let (Some((a, b)), None) = (differences.next(), differences.next()) else {
        return false;
    };
    let is_marked = |[x, y]: [char; 2]| {
        let stem = a
            .strip_suffix(x)
            .filter(|stem| b.strip_suffix(y) == Some(stem));
        stem.is_some()
            && (first.len() == 1 && a.len() == 1 && x != '1'
                || first.iter().any(|word| is_node_word(word)))
    };
    let are_roles =
        first.len() > 1 && is_source(a) && is_target(b) && !is_time(one) && !is_start_or_end(a);
    first.len() == second.len()
        && (are_roles
            || [['a', 'b'], ['1', '2'], ['i', 'j']]
                .into_iter()
                .any(is_marked))
}

/// What a column of ids is of, if that is a thing that people rate, use or belong to.
pub(crate) fn thing(name: &str) -> Option<String> {
    let words = "movie film item product book song track artist album game video app tag event group club \
        team project course question business venue place restaurant hotel recipe repo repository forum thread \
        post article paper page company board drug disease skill";
    Some(stem(name)).filter(|stem| is_among(stem, words))
}

/// A name that spans of time have as often as the ends of links.
pub(crate) fn is_start_or_end(name: &str) -> bool {
    is_among(&plain(name), "start end")
}

pub(crate) fn is_time(name: &str) -> bool {
    let lower = name.to_lowercase();
    let words =
        "t ts time timestamp datetime date day week month year onset terminus zeit datum jahr";
    is_among(&plain(name), words)
        || lower
            .split([' ', '_', '.'])
            .any(|word| word.len() > 2 && is_among(word, words))
}

/// What pandas, R and SQL call the column of row numbers.
pub(crate) fn is_row_number(name: &str) -> bool {
    let name = plain(name);
    name.is_empty()
        || is_among(
            &name,
            "unnamed0 index level0 x x1 1 row rowid rownum rownumber rownames rn no nr obs seq",
        )
}

/// What a program calls a column that has no name: `3`, `V3`, `X3`, `Column 3`.
pub(crate) fn is_placeholder(name: &str) -> bool {
    let name = plain(name);
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    stem.len() < name.len()
        && (stem.is_empty() || is_among(stem, "v x c col column var field unnamed"))
}

/// What spreadsheets call a row or a column of sums.
pub(crate) fn is_total(name: &str) -> bool {
    name.len() < 20
        && is_among(
            &plain(name),
            "total totals grandtotal subtotal overall sum sums all average mean summe gesamt \
             gesamtergebnis insgesamt totale totaal totalgénéral totalgeneral rowsum colsum",
        )
}

/// A name for the column of a long table that says what each row's value is.
pub(crate) fn is_variable(name: &str) -> bool {
    is_among(
        &stem(name),
        "variable var key name property field measure metric question indicator column",
    )
}

/// A name for the column of node ids.
pub(crate) fn is_id(name: &str) -> bool {
    is_among(&stem(name), "id node nodes vertex")
}

/// A word for the things that nodes are, perhaps numbered, as in `person_a` or `user2`.
pub(crate) fn is_node_word(name: &str) -> bool {
    const WORDS: &str = "id node nodes vertex name label user person friend actor author coauthor member student employee \
        colleague paper page gene protein character account ego alter parent child head tail left right first second \
        caller callee item entity neighbor neighbour contact partner who interactor respondent";
    let stem = stem(name);
    let unnumbered = stem.strip_suffix(['1', '2', 'a', 'b']).unwrap_or(&stem);
    is_among(&stem, WORDS) || is_among(unnumbered, WORDS) || is_source(name) || is_target(name)
}

/// A name for the second column of `node,attribute` pairs.
pub(crate) fn is_attribute(name: &str) -> bool {
    is_among(
        &stem(name),
        "attribute attr feature word term token tag keyword",
    )
}

pub(crate) fn is_community(name: &str) -> bool {
    is_among(
        &stem(name),
        "community communities comm cluster group class label block module modularityclass \
         partition membership truth category",
    )
}

/// A name for something that tells nodes apart rather than groups them.
pub(crate) fn is_name_like(name: &str) -> bool {
    let lower = name.to_lowercase();
    let last_word = (lower.rsplit(|c: char| !c.is_alphanumeric()).next()).unwrap_or_default();
    let words = "id name label title email mail url uuid phone index key firstname lastname surname \
             username fullname";
    is_among(last_word, words)
        || name.ends_with("Id")
        || name.ends_with("ID")
        || lower.starts_with("unnamed: ")
}

/// The column called `wanted`: exactly, or but for case and punctuation, or by number from 1.
pub(crate) fn find_column(columns: &[impl AsRef<str>], wanted: &str, flag: &str) -> Step<usize> {
    let names = || columns.iter().map(AsRef::as_ref);
    let bare = plain(wanted);
    let by_number = (wanted.parse::<usize>().ok()).and_then(|number| number.checked_sub(1));
    (names().position(|name| name == wanted.trim()))
        .or_else(|| names().position(|name| !bare.is_empty() && plain(name) == bare))
        .or(by_number.filter(|&column| column < columns.len()))
        .ok_or_else(|| {
            let (wanted, names) = (quote(wanted), listed(names()));
            format!("found no column {wanted} for --{flag}; the columns are {names}").into()
        })
}
