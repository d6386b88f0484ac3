//! A directed graph as lines: `a -> b`, `a -> b -> c`, `a -> b, c`, `a <-> b`, or a lone vertex.

use indexmap::IndexSet;
use unicode_normalization::UnicodeNormalization;
use verdict_cnf::input::is_blank;

use super::cursor::{Cursor, lines_without_comments};
use super::error::{Cause, Error};
use super::{name, quoting};
use crate::digraph::Digraph;
use crate::natural_order;

/// Each arrow, with whether it points forwards and whether backwards. A longer one comes before its start.
const ARROWS: [(&str, [bool; 2]); 9] = [
    ("<->", [true, true]),
    ("↔", [true, true]),
    ("-->", [true, false]),
    ("->", [true, false]),
    ("=>", [true, false]),
    ("→", [true, false]),
    ("⟶", [true, false]),
    ("<-", [false, true]),
    ("←", [false, true]),
];
const FORM: &str = "write one edge a line, as `a -> b`, and a name with spaces or signs in double quotes";

/// Reads a graph. A vertex is a word, a number, or any text in quotes.
pub fn parse_digraph(text: &str) -> Result<Digraph, Error> {
    let (mut names, mut edges) = (IndexSet::<String>::new(), IndexSet::<[usize; 2]>::new());
    for line in lines_without_comments(text) {
        let cursor = &mut Cursor::within(text, line);
        let mut before = vertices(cursor, &mut names)?;
        while cursor.peek().is_some() {
            if cursor.eat(";") {
                cursor.take_while(is_blank);
                before = if cursor.peek().is_some() { vertices(cursor, &mut names)? } else { Vec::new() };
                continue;
            }
            let Some(&(_, [forwards, backwards])) = ARROWS.iter().find(|(sign, _)| cursor.eat(sign)) else {
                return Err(refuse(cursor, "an arrow is missing here"));
            };
            let after = vertices(cursor, &mut names)?;
            for (&from, &to) in before.iter().flat_map(|from| after.iter().map(move |to| (from, to))) {
                edges.extend(
                    forwards.then_some([from, to]).into_iter().chain(backwards.then_some([to, from])),
                );
            }
            before = after;
        }
    }
    if names.is_empty() {
        return Err(Error::without_place(Cause::Work("the graph has no vertex", FORM)));
    }
    let mut sorted = names.clone();
    sorted.sort_by(|left, right| natural_order(left, right));
    let position = |vertex: usize| sorted.get_index_of(&names[vertex]).expect("it has the same names");
    let edges = edges.into_iter().map(|edge| edge.map(position)).collect();
    Ok(Digraph { vertices: sorted.into_iter().collect(), edges })
}

/// Reads vertices with commas between them, and the blanks around.
fn vertices(cursor: &mut Cursor<'_, '_>, names: &mut IndexSet<String>) -> Result<Vec<usize>, Error> {
    let mut list = Vec::new();
    loop {
        cursor.take_while(is_blank);
        let mut word = String::new();
        if !quoting::read(cursor, &mut word)? {
            word = cursor.take_while(|next| name::is_part(next) || "'’.¬!~".contains(next)).nfc().collect();
            if word.is_empty() {
                return Err(refuse(cursor, "a vertex is missing here"));
            }
        }
        list.push(names.insert_full(word).0);
        cursor.take_while(is_blank);
        if !cursor.eat(",") {
            return Ok(list);
        }
    }
}

fn refuse(cursor: &mut Cursor<'_, '_>, message: &'static str) -> Error {
    let marked = cursor.offset..cursor.offset + cursor.peek().map_or(0, char::len_utf8);
    cursor.error(marked, |_| Cause::Work(message, FORM))
}
