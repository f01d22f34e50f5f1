//! Finding a column by its name, as people spell it.

use crate::faults::quoted;

/// The usual names of a column of ids, the likeliest first.
pub const ID: &[&str] = &[
    "id",
    "station_id",
    "stop_id",
    "site_id",
    "point_id",
    "query_id",
    "code",
    "ref",
    "number",
    "fid",
    "objectid",
];
/// The usual names of a column of names, the likeliest first.
pub const NAME: &[&str] = &["name", "station_name", "stop_name", "site_name", "title", "label"];

/// A column of a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Column(pub(crate) usize);

/// The names of a table's columns, or of the properties of features.
#[derive(Clone, Default)]
pub(crate) struct ColumnNames {
    spellings: Vec<String>,
    /// The names in the form in which they are compared.
    pub(super) keys: Vec<String>,
}

impl ColumnNames {
    pub(crate) fn new<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        let (spellings, keys) = names.into_iter().map(|name| (name.to_owned(), key(name))).unzip();
        Self { spellings, keys }
    }

    pub(crate) fn spelling(&self, column: Column) -> &str {
        &self.spellings[column.0]
    }

    /// The column with the first of `names` that there is, whatever its case and punctuation.
    pub(crate) fn find(&self, names: &[impl AsRef<str>]) -> Option<Column> {
        let mut wanted = names.iter().map(|name| key(name.as_ref()));
        wanted.find_map(|name| self.keys.iter().position(|key| *key == name)).map(Column)
    }

    /// The columns that a user may mean by `name`: those spelled just so, or else those that differ in case alone.
    pub(crate) fn meant_by(&self, name: &str) -> Vec<Column> {
        let all = |is_meant: &dyn Fn(&str) -> bool| -> Vec<Column> {
            (0..self.spellings.len())
                .filter(|&at| is_meant(&self.spellings[at]))
                .map(Column)
                .collect()
        };
        let exact = all(&|it| it == name);
        if exact.is_empty() {
            all(&|it| it.trim().to_lowercase() == name.trim().to_lowercase())
        } else {
            exact
        }
    }

    /// A column whose name is that of an id, such as `GEOID20` or `zone_id`. The ids of a journey's two
    /// ends do not count.
    pub(crate) fn other_id(&self) -> Option<Column> {
        let is_id = |key: &String| {
            let key = key.trim_end_matches(|c: char| c.is_ascii_digit());
            (key.ends_with("id") || key.starts_with("id") || key.ends_with("code"))
                && !["from", "to", "origin", "dest", "valid", "centroid"]
                    .iter()
                    .any(|it| key.starts_with(it))
        };
        self.keys.iter().position(is_id).map(Column)
    }

    /// The first few names, for a message.
    pub(crate) fn list(&self) -> String {
        let mut list: Vec<_> = self.spellings.iter().take(30).map(|name| quoted(name)).collect();
        list.extend((self.spellings.len() > list.len()).then(|| "…".to_owned()));
        list.join(", ")
    }
}

/// A name's letters and digits in lower case, up to any unit in brackets.
pub(super) fn key(name: &str) -> String {
    let name = name.split(['(', '[']).next().unwrap_or(name);
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
