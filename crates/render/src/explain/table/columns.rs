//! The headings of a table's columns.
//!
//! A heading is as wide as every row under it, so a long subformula gets a short name. The headings
//! that follow use that name, which keeps their total size linear however deep or shared the formula is.

use verdict_logic::syntax::{Brackets, Notation, print_shortened};
use verdict_logic::{Arena, Formula, Id, Names, Node};

use crate::{Text, math};

/// The characters past which a subformula is named.
const MAX_WIDTH: usize = 48;

/// Headings for some subformulas, each of which must come after those inside it.
pub struct Columns {
    pub headings: Vec<Text>,
    /// `F1 = …`, for each name that was given.
    pub definitions: Vec<Text>,
}

impl Columns {
    /// Every subformula as it is written.
    pub fn in_full(formula: &Formula, ids: &[Id]) -> Self {
        let headings = ids.iter().map(|&id| math::formula(formula.arena(), id, formula.names())).collect();
        Self { headings, definitions: Vec::new() }
    }

    /// The long subformulas by name.
    pub fn abridged(formula: &Formula, ids: &[Id]) -> Self {
        let (mut arena, mut names) = (Arena::default(), formula.names().clone());
        let mut candidates = (ids.len() == 1)
            .then(|| "F".to_owned())
            .into_iter()
            .chain((1..).map(|number| format!("F{number}")))
            .filter(|name| formula.names().find(name).is_none());
        let mut columns = Self { headings: Vec::new(), definitions: Vec::new() };
        // A finished formula is imported in the order of its identifiers.
        let (mut sources, mut wanted) = (formula.arena().ids(), ids.iter().copied().peekable());
        arena.import(formula.arena(), formula.root(), |arena, node| {
            let (mut id, source) = (arena.add(node), sources.next());
            if wanted.next_if(|&wanted| Some(wanted) == source).is_none() {
                return id;
            }
            if is_long(arena, id, &names) {
                let name = candidates.next().expect("there is no end to the candidates");
                let sides = [math::name(&name), math::formula(arena, id, &names)];
                columns.definitions.push(Text::join(sides, &math::symbol(" = ", " = ")));
                id = arena.add(Node::Variable(names.insert(&name)));
            }
            columns.headings.push(math::formula(arena, id, &names));
            id
        });
        columns
    }
}

fn is_long(arena: &Arena, id: Id, names: &Names) -> bool {
    print_shortened(arena, id, names, Notation::Unicode.with(Brackets::Clear), 2 * MAX_WIDTH).chars().count()
        > MAX_WIDTH
}
