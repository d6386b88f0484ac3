//! What the incremental solver does with a call that turns out hard: it consults the specialists.
//!
//! Those that keep every model examine the input first, and what they derive joins the working formula for good.
//! Then the assumptions become unit clauses of a copy, on which symmetry may be broken too. Of the copy only the
//! answer is used: a model, which is checked against the input, or the fact that the assumptions fail together.
//!
//! A call is hard once search has spent the head start of a single solve on it. After a consultation without an
//! answer, search does many times its work before the next one, which bounds what all of them can cost.

use std::borrow::Cow;

use rustc_hash::FxHashSet;
use verdict_cnf::{Lit as UserLit, Model};

use super::input::Input;
use crate::cdcl::Cdcl;
use crate::core::database::Origin;
use crate::interface::context::Context;
use crate::interface::control::Quota;
use crate::specialists::random::is_random_like;
use crate::specialists::{Circuit, Keep, STRUCTURE, Specialist};
use crate::strategy::{End, Run, head_start};
use crate::support::effort::Ticks;
use crate::{Answer, Options, Proof, Statistics, Status};

/// The snapshots and copies of a consultation, which no specialist counts, in ticks for each literal of the input.
const COPYING_TICKS: u64 = 4;

/// The turns of the solver and its copy: long enough to warm the cache, and a few milliseconds all the same.
const TURN: Ticks = Ticks(200_000);

/// What lasts from one hard call to the next.
#[derive(Clone, Default)]
pub(super) struct Consultations {
    /// The work of the specialists and of the copies.
    pub statistics: Statistics,
    /// The engine's ticks at its last answer, if it has given any.
    answered_at: Option<Ticks>,
    /// The engine's ticks before which none is due.
    rests_until: Ticks,
    /// The version of the input that the specialists have seen.
    examined: Option<u64>,
    /// The clauses that they have derived from it so far.
    consequences: FxHashSet<Vec<UserLit>>,
}

impl Consultations {
    /// How long search goes on before the next one.
    pub fn delay(&self, now: Ticks, input: &Input, options: &Options) -> Ticks {
        let hard = head_start(input.formula(), options).max(Ticks(options.hard_call));
        let due = self.rests_until.max(self.answered_at.unwrap_or_default() + hard);
        due.max(now) - now
    }

    pub fn note_answer(&mut self, now: Ticks) {
        self.answered_at = Some(now);
    }

    /// Examines the input under the engine's assumptions. Gives the call's status if that is known afterwards,
    /// with its model in the numbers of the proof unless that is on the engine's trail.
    pub fn consult(
        &mut self,
        cdcl: &mut Cdcl,
        input: &mut Input,
        context: &mut Context,
        left: Quota,
    ) -> Option<(Status, Option<Model>)> {
        input.declare(cdcl.database.highest_number());
        let (formula, proof) = (input.formula(), cdcl.database.proof.as_mut().map(Proof::branch));
        let mut run = Run::new(Cow::Borrowed(formula), context, left, proof);
        run.shares_proof = true;
        let assumptions = cdcl.search.assumptions.iter().map(|&literal| cdcl.database.to_proof(literal));
        let assumptions = assumptions.collect();
        let mut call = HardCall { run, cdcl, assumptions, has_assumed: false, simplifying: Ticks(0) };
        let (status, end) = match call.schedule(self, input) {
            Ok(status) => (status, None),
            Err(end) => (None, Some(end)),
        };
        let statistics = call.close();
        self.statistics += statistics;
        let answer = end.and_then(|end| call.accept(end, input));
        if answer.as_ref().is_none_or(|(status, _)| matches!(status, Status::Unknown(_))) {
            let copying = COPYING_TICKS * formula.clauses().literals().len() as u64;
            let cost = statistics.ticks + copying + call.simplifying.0;
            self.rests_until =
                call.cdcl.database.ticks + Ticks(call.run.context.options.specialist_rest * cost);
        }
        answer.or(status.map(|status| (status, None)))
    }
}

struct HardCall<'a> {
    run: Run<'a>,
    cdcl: &'a mut Cdcl,
    /// In the numbers of the proof.
    assumptions: Vec<UserLit>,
    /// Whether they are part of the run's formula yet.
    has_assumed: bool,
    /// What the engine has spent on taking in new clauses.
    simplifying: Ticks,
}

impl HardCall<'_> {
    /// Gives a status if the engine itself has come to one meanwhile.
    fn schedule(&mut self, history: &mut Consultations, input: &Input) -> Result<Option<Status>, End> {
        let size = input.formula().clauses().len();
        if history.examined != Some(input.version()) {
            let specialists = STRUCTURE.into_iter().chain([&Circuit as _]);
            match self.run.consult(specialists.filter(|specialist| specialist.keeps() == Keep::Models)) {
                Err(End::Answered(_, Answer::Satisfiable(_))) if !self.assumptions.is_empty() => {}
                consulted => history.examined = consulted.map(|()| Some(input.version()))?,
            }
            self.hand_over(size, &mut history.consequences);
        }
        let is_enlarged = self.run.formula().clauses().len() > size;
        self.run.assume(&self.assumptions)?;
        self.has_assumed = true;
        let is_new = |specialist: &&dyn Specialist| {
            specialist.keeps() == Keep::Satisfiability || !self.assumptions.is_empty()
        };
        self.run.consult(STRUCTURE.into_iter().filter(is_new))?;
        if is_random_like(input.formula(), &self.run.context.options) {
            self.run.interleave()?;
        }
        let is_broken = self.run.kept() == Keep::Satisfiability;
        // An engine that has answered nothing yet knows nothing that a fresh one would miss.
        if history.answered_at.is_none() && self.assumptions.is_empty() && (is_enlarged || is_broken) {
            self.run.search_to_the_end()?;
        }
        if is_broken { self.race().map(Some) } else { Ok(None) }
    }

    /// Adds to the working formula the run's clauses from this position on, unless it has had them before.
    fn hand_over(&mut self, first: usize, known: &mut FxHashSet<Vec<UserLit>>) {
        let derived = self.run.formula().clauses().iter().skip(first);
        let new: Vec<&[UserLit]> = derived.filter(|clause| known.insert(clause.to_vec())).collect();
        if !new.is_empty() {
            let Cdcl { database, search, .. } = self.cdcl;
            let start = database.ticks;
            database.avoid_numbers_up_to(self.run.highest_number());
            search.release(database);
            database.add_from_proof(&new);
            self.cdcl.simplify_now(self.run.context);
            self.simplifying = self.cdcl.database.ticks - start;
            self.run.avoid_numbers_up_to(self.cdcl.database.highest_number());
        }
    }

    /// The engine and the copy take equal turns, since the one has learned from earlier calls and gives smaller
    /// cores, and the other has less to search.
    fn race(&mut self) -> Result<Status, End> {
        loop {
            self.run.search_alone(TURN)?;
            let (start, left) = (self.cdcl.statistics(), self.run.left());
            if let Some(status) = self.cdcl.search_alone(self.run.context, left, TURN) {
                return Ok(status);
            }
            self.run.quota = self.run.quota.less(&self.cdcl.statistics().since(&start));
        }
    }

    /// Leaves the proof to the engine again, and gives the work of the run.
    fn close(&mut self) -> Statistics {
        self.run.finish_proof().expect("a proof in memory has no error");
        if self.run.writes_proof() {
            self.cdcl.database.avoid_numbers_up_to(self.run.highest_number());
        }
        self.run.statistics()
    }

    /// Teaches the engine what the run has ended with.
    fn accept(&mut self, end: End, input: &Input) -> Option<(Status, Option<Model>)> {
        // A copy that is too large for the engine is no reason to give up.
        let End::Answered(_, answer) = end else { return None };
        let Cdcl { database, search, failed_assumptions, has_phases, .. } = self.cdcl;
        match answer {
            Answer::Satisfiable(mut variables) => {
                let declared = input.formula().variable_count();
                variables.retain(|var| var.number() <= declared);
                let model = Model::new(declared, &variables);
                let holds = self.assumptions.iter().all(|&assumption| model.satisfies(assumption));
                assert!(holds && model.check(input.formula()).is_ok(), "a specialist's model is one");
                search
                    .start_from(database, |database, var| model.satisfies(database.to_proof(var.lit(true))));
                // Only search heeds the user's phases, so it must find the model that they lead to.
                (!*has_phases).then_some((Status::Satisfiable, Some(model)))
            }
            Answer::Unsatisfiable => {
                search.backtrack_to_root(database);
                let failed = if self.has_assumed { &search.assumptions[..] } else { &[] };
                *failed_assumptions = failed.iter().map(|&literal| database.export(literal)).collect();
                let mut clause = failed.iter().map(|&literal| !literal).collect();
                if !database.is_refuted() && database.normalize(&mut clause) {
                    database.add(&clause, Origin::Original);
                    search.backtrack_to_root(database);
                }
                Some((Status::Unsatisfiable, None))
            }
            Answer::Unknown(interruption) => Some((Status::Unknown(interruption), None)),
        }
    }
}
