//! Equivalent-literal substitution.
//!
//! Literals in one strongly connected component of the binary implication graph are equivalent, so
//! each is replaced by one of them. A literal in the same component as its negation refutes the
//! formula. Components are found by Tarjan's method without recursion, in linear time.
//!
//! The equivalences are saved, to give the replaced variables their values. See Aspvall, Plass and Tarjan,
//! 1979, and Van Gelder, "Toward leaner binary-clause reasoning in a satisfiability solver", 2005. The 2-SAT
//! method has a search of its own, which stops at values and prefetches: sharing one would slow it.

use crate::core::database::{Clause, Database, Origin};
use crate::support::effort::Ticks;
use crate::support::literal::{Lit, LitMap};

/// Replaces every equivalence that the binary clauses hold, and returns how many variables left.
pub(super) fn substitute(database: &mut Database) -> usize {
    let representatives = representatives(database);
    let is_replaced = |database: &Database, literal: Lit| {
        representatives[literal] != literal && database.is_removable(literal.var())
    };
    if let Some(literal) =
        database.literals().find(|&literal| representatives[literal] == representatives[!literal])
    {
        database.add_unit(literal);
        database.propagate_root();
        return 0;
    }
    let replaced: Vec<Lit> = database
        .variables()
        .map(|var| var.lit(true))
        .filter(|&literal| is_replaced(database, literal))
        .collect();
    if replaced.is_empty() {
        return 0;
    }
    let mut images = LitMap::filled(database.variable_count(), Lit::default());
    database.literals().for_each(|literal| images[literal] = literal);
    let links = || {
        replaced
            .iter()
            .flat_map(|&literal| [literal, !literal])
            .map(|literal| [literal, !representatives[literal]])
    };
    for link @ [literal, other] in links() {
        images[literal] = !other;
        database.add_lemma(&link);
        database.save_witnessed(literal, &[other]);
    }
    rewrite(database, &images);
    links().for_each(|link| database.delete_lemma(&link));
    replaced.iter().for_each(|literal| database.retire_eliminated(literal.var()));
    database.statistics.substituted += replaced.len() as u64;
    database.collect();
    replaced.len()
}

/// Maps every clause. Units that arise are only assigned: replaced variables must not get a value.
fn rewrite(database: &mut Database, images: &LitMap<Lit>) {
    database.unwatch_all();
    let mut literals = Vec::new();
    let map = |database: &mut Database, clause: Clause, literals: &mut Vec<Lit>| {
        literals.clear();
        literals.extend(clause.literals(&database.arena).iter().map(|&literal| images[literal]));
        database.normalize(literals)
    };
    let binaries = database.extract_binaries(|literal| images[literal] != literal);
    for &binary in &binaries {
        if map(database, Clause::Binary(binary), &mut literals) {
            database.add(&literals, Origin::Original);
        }
    }
    let mut cursor = database.arena.cursor();
    while let Some(clause) = cursor.next(&database.arena) {
        if database.arena.literals(clause).iter().all(|&literal| images[literal] == literal) {
            continue;
        }
        if map(database, Clause::Long(clause), &mut literals) {
            database.replace(clause, &literals);
        } else {
            database.delete(Clause::Long(clause));
        }
    }
    binaries.iter().for_each(|binary| database.delete_lemma(binary));
    database.delete_repeated_binaries();
}

/// The literal that stands for each literal's component: a frozen one if there is one, else the
/// lowest. Opposite components get opposite representatives.
fn representatives(database: &mut Database) -> LitMap<Lit> {
    const UNSEEN: u32 = 0;
    const DONE: u32 = u32::MAX;
    let mut representatives = LitMap::filled(database.variable_count(), Lit::default());
    // The lowest visit number that each literal is known to reach.
    let mut reach = LitMap::filled(database.variable_count(), UNSEEN);
    let mut unfinished: Vec<Lit> = Vec::new();
    // A literal, its visit number, and how many of its edges have been followed.
    let mut path: Vec<(Lit, u32, usize)> = Vec::new();
    let mut visits = 0;
    for root in database.literals() {
        let mut entering = (reach[root] == UNSEEN).then_some(root);
        loop {
            if let Some(literal) = entering.take() {
                visits += 1;
                reach[literal] = visits;
                unfinished.push(literal);
                path.push((literal, visits, 0));
            }
            let Some((literal, visit, followed)) = path.last_mut() else { break };
            let successors =
                if database.is_active(literal.var()) { database.watches.binaries(!*literal) } else { &[] };
            while let Some(&successor) = successors.get(*followed) {
                if reach[successor] == UNSEEN {
                    entering = Some(successor);
                    break;
                }
                reach[*literal] = reach[*literal].min(reach[successor]);
                *followed += 1;
            }
            if entering.is_some() {
                continue;
            }
            if reach[*literal] == *visit {
                let start =
                    unfinished.iter().rposition(|member| member == literal).expect("it was pushed on entry");
                let rank = |member: &&Lit| (!database.is_frozen(member.var()), member.var());
                let representative = *unfinished[start..].iter().min_by_key(rank).unwrap_or(literal);
                for member in unfinished.drain(start..) {
                    representatives[member] = representative;
                    reach[member] = DONE;
                }
            }
            path.pop();
        }
    }
    database.ticks += Ticks(u64::from(visits));
    representatives
}
