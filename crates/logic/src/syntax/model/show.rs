//! The families of variables that a model shows, and their places in a grid.
//!
//! Rows and columns that are numbers come in rising order, and those that are words in the order in which the
//! model declares them, so that the days of a timetable stay in theirs.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::fault::{Fault, Mistake};
use crate::Names;
use crate::syntax::program::Show;

/// The variables that share the word before their indices.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Family {
    /// That word.
    pub name: String,
    /// How they are laid out, if they are shown as a grid.
    pub grid: Option<Grid>,
}

/// Rows and columns, by their headings.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grid {
    /// With one index there is one row, which has no heading.
    pub rows: Vec<String>,
    /// From left to right.
    pub columns: Vec<String>,
    /// One for each variable of the family.
    pub cells: Vec<Cell>,
}

/// The place of one variable in a grid.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cell {
    /// Its name.
    pub variable: String,
    /// The positions of its row and of its column.
    pub place: [usize; 2],
    /// What it puts in the cell when it is true, unless it only marks it.
    pub content: Option<String>,
}

impl Family {
    /// Whether the variable with this name belongs to it.
    pub fn has(&self, variable: &str) -> bool {
        variable.strip_prefix(&*self.name).is_some_and(|rest| match rest.strip_prefix('_') {
            // `x_old[1]` is of the family `x_old`.
            Some(subscript) => !subscript.contains('['),
            None => rest.is_empty() || rest.starts_with('['),
        })
    }

    /// The indices of one of its variables.
    fn indices<'a>(&self, variable: &'a str) -> Vec<&'a str> {
        let (rest, mut is_quoted) = (&variable[self.name.len()..], false);
        let separators = if rest.starts_with('[') || rest.starts_with("_{") { "[]{}," } else { "_{}" };
        let pieces = rest.strip_prefix('_').unwrap_or(rest).split(|next| {
            is_quoted ^= next == '"';
            !is_quoted && separators.contains(next)
        });
        pieces.filter(|piece| !piece.is_empty()).map(|piece| piece.trim_matches('"')).collect()
    }
}

pub(super) fn families(
    shows: &[Show],
    names: &Names,
    declared: &IndexSet<Arc<str>, FxBuildHasher>,
) -> Result<Vec<Family>, Fault> {
    let family = |show: &Show| {
        let mut family = Family { name: show.family.clone(), grid: None };
        let members: Vec<&str> = names.iter().filter(|name| family.has(name)).collect();
        let refuse =
            |mistake: fn(String) -> Mistake| Fault::new(show.span.clone(), mistake(show.family.clone()));
        if members.is_empty() {
            return Err(refuse(Mistake::NoFamily));
        }
        if show.is_grid {
            family.grid = Some(grid(&family, &members, declared).ok_or_else(|| refuse(Mistake::NoGrid))?);
        }
        Ok(family)
    };
    shows.iter().map(family).collect()
}

fn grid(family: &Family, members: &[&str], declared: &IndexSet<Arc<str>, FxBuildHasher>) -> Option<Grid> {
    let mut places: Vec<Vec<&str>> = members.iter().map(|member| family.indices(member)).collect();
    let count = places[0].len();
    if !(1..=3).contains(&count) || places.iter().any(|place| place.len() != count) {
        return None;
    }
    places.iter_mut().filter(|_| count == 1).for_each(|place| place.insert(0, ""));
    let [rows, columns] = [0, 1].map(|axis| {
        let mut headings: IndexSet<&str, FxBuildHasher> = places.iter().map(|place| place[axis]).collect();
        headings.sort_by_cached_key(|heading| match heading.parse::<i64>() {
            Ok(number) => (false, number),
            Err(_) => (true, declared.get_index_of(*heading).map_or(i64::MAX, |position| position as i64)),
        });
        headings
    });
    let cell = |(variable, place): (&&str, &Vec<&str>)| {
        let content = place.get(2).map(|content| content.to_string());
        let place = [rows.get_index_of(place[0])?, columns.get_index_of(place[1])?];
        Some(Cell { variable: variable.to_string(), place, content })
    };
    let cells = members.iter().zip(&places).map(cell).collect::<Option<_>>()?;
    let [rows, columns] = [rows, columns].map(|headings| headings.into_iter().map(str::to_owned).collect());
    Some(Grid { rows, columns, cells })
}
