//! The values that a model computes with. They never change, so copies share them.
//!
//! A tuple equals the list of the same members, since JSON has only lists. A set keeps the order in which it was
//! written, and equals any set with the same members.

use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::{Arc, OnceLock};

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

/// The most members that a message shows.
const SHOWN_MEMBERS: usize = 6;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::syntax) enum Value {
    Integer(i64),
    Truth(bool),
    Word(Arc<str>),
    /// Both ends are included.
    Range(i64, i64),
    Collection(Arc<Collection>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::syntax) enum Kind {
    Set,
    List,
    Tuple,
    Map,
}

/// The positions at which each value stands.
type Index = FxHashMap<Value, Vec<u32>>;

#[derive(Debug)]
pub(in crate::syntax) struct Collection {
    pub kind: Kind,
    /// Of a map, the keys.
    pub members: Vec<Value>,
    /// Of a map, the value of each key.
    pub values: Vec<Value>,
    /// How many collections lie one inside the other here.
    pub depth: usize,
    by_member: OnceLock<Index>,
    /// For each place in the members, if they are all sequences of one length.
    by_part: OnceLock<Option<Vec<Index>>>,
}

impl Value {
    /// A set, a list or a tuple.
    pub fn collection(kind: Kind, members: Vec<Self>) -> Self {
        let distinct =
            || IndexSet::<_, FxBuildHasher>::from_iter(members.iter().cloned()).into_iter().collect();
        Collection::of(kind, if kind == Kind::Set { distinct() } else { members }, Vec::new())
    }

    /// A map, or else a key that it has twice.
    pub fn map(entries: Vec<(Self, Self)>) -> Result<Self, Self> {
        let mut map = IndexMap::<_, _, FxBuildHasher>::default();
        for (key, value) in entries {
            if map.insert(key.clone(), value).is_some() {
                return Err(key);
            }
        }
        let (keys, values) = map.into_iter().unzip();
        Ok(Collection::of(Kind::Map, keys, values))
    }

    /// The members of a list or a tuple.
    pub fn sequence(&self) -> Option<&[Self]> {
        match self {
            Self::Collection(it) if matches!(it.kind, Kind::List | Kind::Tuple) => Some(&it.members),
            _ => None,
        }
    }

    pub fn depth(&self) -> usize {
        if let Self::Collection(collection) = self { collection.depth } else { 0 }
    }

    /// Shows `visit` each word in it, in the order of writing. A part that is shared is visited once.
    pub fn for_each_word(&self, seen: &mut IndexSet<*const Collection>, visit: &mut impl FnMut(&Arc<str>)) {
        match self {
            Self::Word(word) => visit(word),
            Self::Collection(it) if seen.insert(Arc::as_ptr(it)) => {
                it.members.iter().chain(&it.values).for_each(|value| value.for_each_word(seen, visit));
            }
            _ => {}
        }
    }

    /// Its type and its start, for a message.
    pub fn description(&self) -> String {
        match self {
            Self::Integer(_) => format!("the number {self}"),
            Self::Truth(_) => format!("the truth value {self}"),
            Self::Word(_) => format!("the word `{self}`"),
            Self::Range(..) => format!("the range {self}"),
            Self::Collection(it) => match it.kind {
                Kind::Set => format!("the set {self}"),
                Kind::List => format!("the list {self}"),
                Kind::Tuple => format!("the tuple {self}"),
                Kind::Map => format!("the map {self}"),
            },
        }
    }
}

impl Collection {
    fn of(kind: Kind, members: Vec<Value>, values: Vec<Value>) -> Value {
        let depth = 1 + members.iter().chain(&values).map(Value::depth).max().unwrap_or(0);
        let (by_member, by_part) = Default::default();
        Value::Collection(Arc::new(Self { kind, members, values, depth, by_member, by_part }))
    }

    /// Where a member stands. The first call takes a pass over the collection, and later ones no time.
    pub fn positions(&self, member: &Value) -> &[u32] {
        self.by_member.get_or_init(|| index(self.members.iter())).get(member).map_or(&[], Vec::as_slice)
    }

    /// The same for the members that have `part` at this place, if all are sequences of this length.
    pub fn positions_by_part(&self, place: usize, length: usize, part: &Value) -> Option<&[u32]> {
        let indices = self.by_part.get_or_init(|| {
            let rows: Vec<&[Value]> = self.members.iter().map(Value::sequence).collect::<Option<_>>()?;
            let length = rows.first()?.len();
            let column = |place: usize| index(rows.iter().map(|row| &row[place]));
            rows.iter().all(|row| row.len() == length).then(|| (0..length).map(column).collect())
        });
        let indices = indices.as_ref().filter(|indices| indices.len() == length)?;
        Some(indices[place].get(part).map_or(&[], Vec::as_slice))
    }

    fn is_ordered(&self) -> bool {
        matches!(self.kind, Kind::List | Kind::Tuple)
    }
}

#[expect(clippy::mutable_key_type, reason = "a collection's own index is no part of its hash")]
fn index<'a>(values: impl Iterator<Item = &'a Value>) -> Index {
    let mut index = Index::default();
    values.zip(0..).for_each(|(value, position)| index.entry(value.clone()).or_default().push(position));
    index
}

impl PartialEq for Collection {
    fn eq(&self, other: &Self) -> bool {
        if self.is_ordered() && other.is_ordered() {
            return self.members == other.members;
        }
        let is_shared = |(position, member): (usize, &Value)| {
            let found = other.positions(member).first();
            found.is_some_and(|&found| self.values.get(position) == other.values.get(found as usize))
        };
        self.kind == other.kind
            && self.members.len() == other.members.len()
            && self.members.iter().enumerate().all(is_shared)
    }
}

impl Eq for Collection {}

impl Hash for Collection {
    fn hash<H: Hasher>(&self, state: &mut H) {
        if self.is_ordered() {
            self.members.hash(state);
        } else {
            let hashes = self.members.iter().map(|member| FxBuildHasher.hash_one(member));
            state.write_u64(hashes.fold(0, u64::wrapping_add));
        }
    }
}

/// As it would be written. Of a long or deep collection only the start is shown.
impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let collection = match self {
            Self::Integer(number) => return write!(formatter, "{number}"),
            Self::Truth(value) => return write!(formatter, "{value}"),
            Self::Word(word) => return write!(formatter, "{}", word.escape_debug()),
            Self::Range(low, high) => return write!(formatter, "{low}..{high}"),
            Self::Collection(collection) => collection,
        };
        let [opener, closer] = match collection.kind {
            Kind::Set | Kind::Map => ["{", "}"],
            Kind::List => ["[", "]"],
            Kind::Tuple => ["(", ")"],
        };
        let shown = if collection.depth > 2 { 1 } else { SHOWN_MEMBERS };
        formatter.write_str(opener)?;
        for (position, member) in collection.members.iter().take(shown).enumerate() {
            write!(formatter, "{}{member}", if position > 0 { ", " } else { "" })?;
            collection.values.get(position).map_or(Ok(()), |value| write!(formatter, ": {value}"))?;
        }
        write!(formatter, "{}{closer}", if collection.members.len() > shown { ", …" } else { "" })
    }
}
