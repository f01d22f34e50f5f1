//! OpenStreetMap's objects, as both file formats hand them over.

use wayweave_core::Coord;

/// The three kinds of object. Each has its own ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Node,
    Way,
    Relation,
}

impl Kind {
    pub(super) const ALL: [Self; 3] = [Self::Node, Self::Way, Self::Relation];

    pub(super) const fn name(self) -> &'static str {
        ["node", "way", "relation"][self as usize]
    }
}

/// One object, borrowed from the reader.
#[derive(Clone, Copy)]
pub(super) struct Object<'a> {
    pub(super) id: i64,
    /// 0 if the file does not say.
    pub(super) version: u32,
    pub(super) tags: Tags<'a>,
    pub(super) body: Body<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum Body<'a> {
    /// A position, unless it is missing or impossible.
    Node(Option<Coord>),
    /// Node ids, with their positions in files that have locations on ways.
    Way(&'a [(i64, Option<Coord>)]),
    Relation(&'a [Member<'a>]),
}

#[derive(Clone, Copy)]
pub(super) struct Member<'a> {
    pub(super) kind: Kind,
    pub(super) id: i64,
    pub(super) role: &'a str,
}

/// Keys and values.
#[derive(Clone, Copy)]
pub(super) struct Tags<'a>(pub(super) &'a [(&'a str, &'a str)]);

impl<'a> Tags<'a> {
    pub(super) fn get(self, key: &str) -> Option<&'a str> {
        self.with_suffix(key, "")
    }

    /// The value of `key` followed by `suffix`, such as `maxspeed` and `:forward`.
    pub(super) fn with_suffix(self, key: &str, suffix: &str) -> Option<&'a str> {
        let matches = |known: &str| {
            known.len() == key.len() + suffix.len() && known.strip_prefix(key) == Some(suffix)
        };
        let (_, value) = self.0.iter().find(|(known, _)| matches(known))?;
        Some(value.trim()).filter(|value| !value.is_empty())
    }

    /// The value of the first of `keys` that is there.
    pub(super) fn first(self, keys: &[&str]) -> Option<&'a str> {
        keys.iter().find_map(|key| self.get(key))
    }

    pub(super) fn is(self, key: &str, values: &[&str]) -> bool {
        self.get(key).is_some_and(|value| values.contains(&value))
    }

    /// Whether `key` is there, and not denied.
    pub(super) fn affirms(self, key: &str) -> bool {
        self.get(key).is_some_and(|value| !matches!(value, "no" | "false" | "0"))
    }
}
