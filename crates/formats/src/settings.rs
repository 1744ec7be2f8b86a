//! The user's overrides of the readers' guesses. Each field is a flag, a config key and a keyword.

use encoding_rs::Encoding;
use schemars::JsonSchema;
use serde::Deserialize;

use crate::delimiter::Delimiter;
use crate::guard::Guard;
use crate::{attributes, links};

#[derive(Debug, Clone, Default, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct Settings {
    /// The format of the links file.
    #[schemars(extend("enum" = links::names()))]
    pub(crate) format: Option<String>,
    /// The encoding of files that are not UTF-8, such as windows-1250.
    #[schemars(with = "Option<String>")]
    pub(crate) encoding: Option<CodePage>,
    /// The decimal mark in tables.
    pub(crate) decimal: Option<Decimal>,
    /// What a date such as 01/02/2024 starts with.
    pub(crate) date_order: Option<DateOrder>,
    /// Take every id as it is written, even NA, Total or 2.0.
    pub(crate) literal_ids: bool,
    /// What stands in place of a link's missing end, such as NA or 0.
    pub(crate) missing_id: Option<String>,
    /// Keep apart categories, layers and known communities that differ only in letter case.
    pub(crate) keep_case: bool,
    /// What starts a comment line in tables, or `none`.
    pub(crate) comment: Option<String>,
    /// What separates cells in the links file: a character, `tab` or `space`.
    pub(crate) delimiter: Option<Delimiter>,
    /// Whether the links file has a header row.
    pub(crate) header: Option<Header>,
    /// How many lines stand above the table in the links file.
    pub(crate) skip_lines: Option<usize>,
    /// The column of each link's first end, by name or number from 1.
    pub(crate) source_column: Option<String>,
    /// The column of each link's second end.
    pub(crate) target_column: Option<String>,
    /// The column, or field in a graph file, of each link's weight.
    pub(crate) weight_column: Option<String>,
    /// The column, or field in a graph file, of each link's layer.
    pub(crate) layer_column: Option<String>,
    /// Ignore the weights of links, and their signs.
    pub(crate) unweighted: bool,
    /// Keep the direction of links, for the methods that use it.
    pub(crate) directed: bool,
    /// How the weights of a pair that is listed more than once combine.
    pub(crate) repeats: Option<Repeats>,
    /// The field that names nodes in a graph file, such as `id` or `label`.
    pub(crate) node_names: Option<String>,
    /// The layers to read, by name or number, or `all`.
    pub(crate) relation: Vec<String>,
    /// The network to read from a file that has several, by name or number from 1.
    pub(crate) graph: Option<String>,
    /// The sheet of links in a workbook, by name or number from 1.
    pub(crate) sheet: Option<String>,
    /// The sheet of nodes in a workbook, or `none`.
    pub(crate) attributes_sheet: Option<String>,
    /// The format of the attributes file; `rows` is a table without ids.
    #[schemars(extend("enum" = attributes::names()))]
    pub(crate) attributes_format: Option<String>,
    /// What separates cells in the attributes file.
    pub(crate) attributes_delimiter: Option<Delimiter>,
    /// Whether the attributes file has a header row.
    pub(crate) attributes_header: Option<Header>,
    /// How many lines stand above the table in the attributes file.
    pub(crate) attributes_skip_lines: Option<usize>,
    /// The column of node ids in the attributes file.
    pub(crate) id_column: Option<String>,
    /// The id of the first row's node, in files that give rows without ids.
    pub(crate) first_id: Option<usize>,
    /// The column that holds known communities, which is then no attribute.
    pub(crate) truth_column: Option<String>,
    /// Use only these columns as attributes.
    pub(crate) keep_columns: Vec<String>,
    /// Leave these columns out.
    pub(crate) drop_columns: Vec<String>,
    /// Read these columns as categories, an attribute a value.
    pub(crate) category_columns: Vec<String>,
    /// Read these columns as counts.
    pub(crate) count_columns: Vec<String>,
    /// Read these columns as numbers.
    pub(crate) number_columns: Vec<String>,
    /// Read these columns as lists, an attribute an item.
    pub(crate) list_columns: Vec<String>,
    /// Read these columns as free text, an attribute a word.
    pub(crate) text_columns: Vec<String>,
    /// What separates the items of a list in a cell.
    pub(crate) list_separator: Option<String>,
    /// Cut each column of numbers into so many bins, for any method.
    #[schemars(range(min = 2, max = 1000))]
    pub(crate) bins: Option<usize>,
    /// What becomes of nodes that only the attributes file has; by default they are kept.
    pub(crate) extra_nodes: Option<ExtraNodes>,
    /// Go on although the files have few node ids in common.
    pub(crate) allow_few_shared_ids: bool,
    /// A file of communities has node,community rows, a community a line (with its name first, or
    /// not), or a label a line.
    pub(crate) grouping_layout: Option<GroupingLayout>,
    /// The sheet of communities in a workbook.
    pub(crate) grouping_sheet: Option<String>,
    /// What separates cells in a file of communities.
    pub(crate) grouping_delimiter: Option<Delimiter>,
    /// Whether a file of communities has a header row.
    pub(crate) grouping_header: Option<Header>,
    /// How many lines stand above the table in a file of communities.
    pub(crate) grouping_skip_lines: Option<usize>,
    #[serde(skip)]
    pub(crate) guard: Guard,
}

macro_rules! choices {
    ($($kind:ident { $($variant:ident),+ })+) => {$(
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
        #[serde(rename_all = "kebab-case")]
        pub(crate) enum $kind { $($variant),+ }
    )+};
}

choices! {
    GroupingLayout { Pairs, Lines, NamedLines, Labels }
    Header { Yes, No }
    Decimal { Point, Comma }
    DateOrder { DayFirst, MonthFirst }
    Repeats { Sum, Largest }
    ExtraNodes { Keep, Drop }
}

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct CodePage(pub(crate) &'static Encoding);

impl TryFrom<String> for CodePage {
    type Error = &'static str;

    fn try_from(name: String) -> Result<Self, Self::Error> {
        let label = match name.trim().to_lowercase().as_str() {
            "cp932" => "shift_jis".into(),
            "cp936" => "gbk".into(),
            "cp949" => "euc-kr".into(),
            "cp950" => "big5".into(),
            "mac-roman" | "macroman" => "macintosh".into(),
            other => other.replace("latin-", "latin"),
        };
        let encoding = Encoding::for_label_no_replacement(label.as_bytes());
        (encoding.map(Self)).ok_or("an encoding such as utf-8, utf-16le, windows-1250 or shift_jis")
    }
}

/// How to read a column of a node table.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum ColumnKind {
    Count,
    Number,
    Category,
    List,
    Text,
}

/// The overrides that each of the three files has for itself.
#[derive(Debug, Clone, Copy)]
pub(crate) struct TableSettings {
    pub(crate) delimiter: Option<Delimiter>,
    pub(crate) header: Option<Header>,
    pub(crate) skip_lines: Option<usize>,
    /// What stands before those three in the names of this file's flags.
    pub(crate) prefix: &'static str,
}

impl Settings {
    /// Those of the file whose flags have this `prefix`: `attributes-`, `grouping-` or none.
    pub(crate) fn table(&self, prefix: &'static str) -> TableSettings {
        let (delimiter, header, skip_lines) = match prefix {
            "attributes-" => (
                self.attributes_delimiter,
                self.attributes_header,
                self.attributes_skip_lines,
            ),
            "grouping-" => (
                self.grouping_delimiter,
                self.grouping_header,
                self.grouping_skip_lines,
            ),
            _ => (self.delimiter, self.header, self.skip_lines),
        };
        TableSettings {
            delimiter,
            header,
            skip_lines,
            prefix,
        }
    }

    /// The columns that are to be read as each kind.
    pub(crate) fn column_kinds(&self) -> impl Iterator<Item = (&String, ColumnKind)> {
        let lists = [
            (&self.category_columns, ColumnKind::Category),
            (&self.count_columns, ColumnKind::Count),
            (&self.number_columns, ColumnKind::Number),
            (&self.list_columns, ColumnKind::List),
            (&self.text_columns, ColumnKind::Text),
        ];
        (lists.into_iter()).flat_map(|(names, kind)| names.iter().map(move |name| (name, kind)))
    }

    /// Whether any option names a column of the attributes.
    pub(crate) fn names_columns(&self) -> bool {
        let picks = !self.keep_columns.is_empty() || !self.drop_columns.is_empty();
        picks || self.truth_column.is_some() || self.column_kinds().next().is_some()
    }
}
