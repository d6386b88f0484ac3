//! Random-like formulas, on which learning clauses is of little use.
//!
//! Local search finds their models, and look-ahead refutes the small ones. Which is needed is not
//! known, so they take turns, with each other and with conflict-driven search in case the formula
//! has been misjudged. Local search leads until it has had a set share of the work that the whole
//! tree is estimated to take; on a large formula that is for ever. Then look-ahead leads.

mod likeness;

use fastrand::Rng;
pub use likeness::is_random_like;

use crate::core::walk::{Chances, Walker};
use crate::interface::context::Context;
use crate::interface::control::Quota;
use crate::specialists::look_ahead::{self, Cubes, Tree};
use crate::specialists::snapshot::Snapshot;
use crate::specialists::{Finding, Resources};
use crate::support::effort::{Budget, Ticks};
use crate::support::literal::VarMap;
use crate::{Activity, Interruption, Method};

/// The methods, in the order of their turns.
const METHODS: [Method; 3] = [Method::LocalSearch, Method::LookAhead, Method::Cdcl];

/// Each method's percentage of the ticks while local search leads.
const WALK_LEADS: [u64; 3] = [80, 12, 8];

/// The same when the tree is out of reach.
const WALK_ALONE: [u64; 3] = [90, 1, 9];

/// The same while look-ahead leads.
const TREE_LEADS: [u64; 3] = [6, 92, 2];

/// The share of the tree's estimated ticks for which local search leads.
const WALK_SHARE: f64 = 0.08;

/// The ticks of some hours.
const OUT_OF_REACH: f64 = 1e12;

/// A round has this fraction of all the ticks before it.
const ROUND_FRACTION: u64 = 8;

pub(crate) struct Turns<'a> {
    walker: Walker<'a>,
    tree: Option<Tree<'a>>,
    /// The ticks given to each method so far.
    given: [Ticks; 3],
    first_round: Ticks,
}

impl<'a> Turns<'a> {
    /// The tree is shared with other threads if there are `cubes`.
    pub fn new(snapshot: &'a Snapshot, cubes: Option<&'a Cubes>, context: &mut Context) -> Self {
        let tree = look_ahead::cursor_for(snapshot).map(|cursor| Tree::new(cursor, cubes));
        let methods = if tree.is_some() { "local search and look-ahead take" } else { "local search takes" };
        context.observer.note(format_args!("random-like: {methods} turns with search"));
        let mut random = Rng::with_seed(context.options.seed);
        let mut values = VarMap::filled(snapshot.variable_count(), false);
        values.fill_with(|| random.bool());
        let chances = Chances::for_random(&snapshot.clauses);
        let walker = Walker::new(&snapshot.clauses, &snapshot.occurrences, values, chances, random);
        let first_round = Ticks(100 + context.options.random_like_round * snapshot.clauses.len() as u64);
        Self { walker, tree, given: [Ticks(0); 3], first_round }
    }

    /// The turns of the next round: whose they are, and for how many ticks.
    pub fn next_round(&mut self) -> impl Iterator<Item = (Method, Ticks)> + use<> {
        let [walked, looked, searched] = self.given;
        let estimate = self.tree.as_ref().map_or(f64::INFINITY, |tree| looked.0 as f64 / tree.progress());
        let shares = if walked.0 as f64 > WALK_SHARE * estimate {
            TREE_LEADS
        } else if estimate > OUT_OF_REACH {
            WALK_ALONE
        } else {
            WALK_LEADS
        };
        let round = self.first_round.max(Ticks((walked + looked + searched).0 / ROUND_FRACTION));
        let allowances = shares.map(|share| round.per_mille(10 * share));
        self.given.iter_mut().zip(allowances).for_each(|(given, allowance)| *given += allowance);
        // Search loads and simplifies the formula however short its first turn is, so it saves up for that.
        let turn_count = if searched < self.first_round { 2 } else { 3 };
        METHODS.into_iter().zip(allowances).take(turn_count)
    }

    pub fn walk(&mut self, resources: &mut Resources<'_>, allowance: Ticks) -> Finding {
        resources.context.observer.begin(Activity::Walk);
        let budget = Budget::new(resources.ticks, allowance, &resources.context.limits);
        resources.statistics.flips += self.walker.run(&mut resources.ticks, budget, |_, _| {});
        if self.walker.false_count() == 0 {
            Finding::Model(self.walker.values().clone())
        } else {
            Finding::Nothing
        }
    }

    /// Dead ends count as conflicts and splits as decisions, of which so many are `left`.
    pub fn look_ahead(&mut self, resources: &mut Resources<'_>, allowance: Ticks, left: Quota) -> Finding {
        let Some(tree) = &mut self.tree else { return Finding::Nothing };
        // The writer keeps the error, and it is reported in place of this answer.
        if resources.derivation.has_failed() {
            return Finding::Interrupted(Interruption::Stopped);
        }
        resources.context.observer.begin(Activity::LookAhead);
        tree.search(resources, allowance, left)
    }
}
