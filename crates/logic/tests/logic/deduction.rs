//! Natural deduction on random sequents, against the truth table and against a sequent calculus.

use std::collections::{BTreeSet, HashMap};

use fastrand::Rng;
use verdict_logic::deduction::{Line, Proof, Refusal, Rule, Sequent, prove, review};
use verdict_logic::{Arena, Connective, Formula, Id, Node, expand_counts};

use crate::support::{models, random_formula, value};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Plain {
    False,
    Atom(usize),
    And(Box<[Plain; 2]>),
    Or(Box<[Plain; 2]>),
    Implies(Box<[Plain; 2]>),
}

fn implies(left: &Plain, right: &Plain) -> Plain {
    Plain::Implies([left.clone(), right.clone()].into())
}

fn plain(arena: &Arena, id: Id) -> Plain {
    let not = |operand: Plain| implies(&operand, &Plain::False);
    match arena.node(id) {
        Node::Constant(false) => Plain::False,
        Node::Constant(true) => not(Plain::False),
        Node::Variable(var) => Plain::Atom(var.index()),
        Node::Not(operand) => not(plain(arena, operand)),
        Node::Binary(connective, left, right) => {
            let both = Box::new([plain(arena, left), plain(arena, right)]);
            let iff = Plain::And([implies(&both[0], &both[1]), implies(&both[1], &both[0])].into());
            match connective {
                Connective::And => Plain::And(both),
                Connective::Or => Plain::Or(both),
                Connective::Implies => Plain::Implies(both),
                Connective::Iff => iff,
                Connective::Xor => not(iff),
                Connective::Nand => not(Plain::And(both)),
                Connective::Nor => not(Plain::Or(both)),
            }
        }
        Node::Count(..) | Node::Sum(..) => unreachable!(),
    }
}

/// Dyckhoff's contraction-free calculus, which decides intuitionistic logic with no check for loops.
#[derive(Default)]
struct Calculus(HashMap<(BTreeSet<Plain>, Plain), bool>);

impl Calculus {
    fn proves(&mut self, context: &BTreeSet<Plain>, more: &[Plain], goal: &Plain) -> bool {
        let key = (context.iter().chain(more).cloned().collect(), goal.clone());
        if !self.0.contains_key(&key) {
            let holds = self.search(&key.0, goal);
            self.0.insert(key.clone(), holds);
        }
        self.0[&key]
    }

    fn search(&mut self, context: &BTreeSet<Plain>, goal: &Plain) -> bool {
        let without =
            |formula: &Plain| context.iter().filter(|&it| it != formula).cloned().collect::<BTreeSet<_>>();
        if context.contains(&Plain::False) || context.contains(goal) {
            return true;
        }
        for formula in context {
            let cases: Vec<Vec<Plain>> = match formula {
                Plain::And(parts) => vec![parts.to_vec()],
                Plain::Or(parts) => parts.iter().map(|part| vec![part.clone()]).collect(),
                Plain::Implies(parts) => match &**parts {
                    [Plain::And(both), last] => vec![vec![implies(&both[0], &implies(&both[1], last))]],
                    [Plain::Or(either), last] => vec![either.iter().map(|it| implies(it, last)).collect()],
                    [first, last] if context.contains(first) => vec![vec![last.clone()]],
                    _ => continue,
                },
                _ => continue,
            };
            return cases.iter().all(|case| self.proves(&without(formula), case, goal));
        }
        match goal {
            Plain::And(parts) => return parts.iter().all(|part| self.proves(context, &[], part)),
            Plain::Implies(parts) => return self.proves(context, &parts[..1], &parts[1]),
            Plain::Or(parts) if parts.iter().any(|part| self.proves(context, &[], part)) => return true,
            _ => {}
        }
        context.iter().any(|formula| {
            let Plain::Implies(outer) = formula else { return false };
            let [first @ Plain::Implies(inner), last] = &**outer else { return false };
            self.proves(&without(formula), &[implies(&inner[1], last)], first)
                && self.proves(&without(formula), std::slice::from_ref(last), goal)
        })
    }
}

fn is_intuitionistic(arena: &Arena, sequent: &Sequent) -> bool {
    let context = sequent.context.iter().map(|&id| plain(arena, id)).collect();
    Calculus::default().proves(&context, &[], &plain(arena, sequent.conclusion))
}

/// The proofs of the valid ones among random sequents. The others must be refused.
fn random_proofs(seed: u64, rounds: usize, size: usize) -> Vec<Proof> {
    let (mut random, mut proofs) = (Rng::with_seed(seed), Vec::new());
    for round in 0..rounds {
        let mut draw = || {
            let size = random.usize(..=size);
            std::iter::repeat_with(|| random_formula(&mut random, 2 + round % 3, size))
                .find(|it| expand_counts(it) == *it)
                .unwrap()
        };
        let (premises, conclusion) = (Vec::from_iter((0..round % 4).map(|_| draw())), draw());
        let is_valid = (0..1 << (2 + round % 3))
            .all(|row| value(&conclusion, row) || premises.iter().any(|it| !value(it, row)));
        match prove(&premises, &conclusion) {
            Ok(proof) if is_valid => {
                let Sequent { context, conclusion: proved } = &proof.steps.last().unwrap().sequent;
                let written = |&id: &Id| Formula::new(&proof.arena, id, &proof.names);
                assert!(
                    written(proved) == conclusion && context.iter().all(|id| premises.contains(&written(id)))
                );
                proofs.push(proof);
            }
            outcome => {
                assert_eq!((outcome.err(), is_valid), (Some(Refusal::Invalid), false), "round {round}")
            }
        }
    }
    proofs
}

fn as_lines(proof: &Proof) -> Vec<Line> {
    let lines = proof.steps.iter().zip(1..).map(|(step, number)| {
        let cited = step.premises.iter().map(|&premise| premise as u64 + 1).collect();
        Line { number, sequent: step.sequent.clone(), rule: Some(step.rule), cited }
    });
    lines.collect()
}

#[test]
fn a_valid_sequent_gets_a_proof_that_is_classical_only_if_it_must_be() {
    let proofs = random_proofs(1, 4000, 5);
    for proof in &proofs {
        assert_eq!(
            proof.is_classical(),
            !is_intuitionistic(&proof.arena, &proof.steps.last().unwrap().sequent)
        );
        let (arena, mut lines) = (&mut proof.arena.clone(), as_lines(proof));
        assert_eq!(review(arena, &lines).1, None);
        lines.iter_mut().for_each(|line| (line.rule, line.cited) = (None, Vec::new()));
        assert_eq!(review(arena, &lines).1, None);
    }
    let classical = proofs.iter().filter(|proof| proof.is_classical()).count();
    assert!(classical > 100 && proofs.len() > classical + 500, "{classical} of {}", proofs.len());
}

#[test]
fn a_proof_has_no_detour_and_no_idle_step() {
    for Proof { steps, .. } in random_proofs(2, 1200, 8) {
        for (position, step) in steps.iter().enumerate() {
            assert!(
                position + 1 == steps.len() || steps.iter().any(|later| later.premises.contains(&position))
            );
            if step.rule.is_elimination() {
                let major = steps[step.premises[0]].rule;
                let is_on_a_route = major.is_elimination() && major != Rule::OrElimination;
                assert!(is_on_a_route || matches!(major, Rule::Axiom | Rule::ExcludedMiddle), "{major:?}");
            }
        }
    }
}

#[test]
fn a_changed_step_is_the_first_wrong_one_unless_it_is_still_right() {
    let (mut random, mut rejected, mut changes) = (Rng::with_seed(3), 0, 0);
    for proof in random_proofs(3, 1500, 4) {
        for _ in 0..8 {
            let (arena, mut lines) = (&mut proof.arena.clone(), as_lines(&proof));
            let (position, other) = (random.usize(..lines.len()), random.choice(arena.ids()).unwrap());
            lines.truncate(position + 1);
            let Line { sequent: Sequent { context, conclusion }, rule, cited, .. } = &mut lines[position];
            match random.u8(..4) {
                0 => *conclusion = other,
                1 if !context.is_empty() => _ = context.remove(random.usize(..context.len())),
                2 if !cited.is_empty() => cited[0] = random.u64(1..=position as u64 + 2),
                _ => *rule = random.choice(Rule::ALL),
            }
            let (right, mistake) = review(arena, &lines);
            assert_eq!(right.len(), position + usize::from(mistake.is_none()));
            if mistake.is_none() {
                let sequent = &lines[position].sequent;
                assert!(models(&sequent.denial(arena, &proof.names)).is_empty());
                assert!(
                    right.iter().any(|step| step.rule.is_classical()) || is_intuitionistic(arena, sequent)
                );
            }
            (rejected, changes) = (rejected + usize::from(mistake.is_some()), changes + 1);
        }
    }
    assert!(rejected * 4 > changes * 3, "{rejected} of {changes}");
}

#[test]
fn what_is_too_large_is_refused_and_a_long_chain_is_not() {
    let parsed = |text: String| text.parse::<Formula>().unwrap();
    let chain = |length| Vec::from_iter((0..length).map(|step| parsed(format!("p{step} -> p{}", step + 1))));
    assert_eq!(prove(&chain(100), &parsed("p0 -> p100".into())).unwrap().steps.len(), 202);
    assert_eq!(prove(&chain(200), &parsed("p0 -> p200".into())).err(), Some(Refusal::LongSequent));
    let parity = |names: &str| parsed(names.split(' ').collect::<Vec<_>>().join(" <-> "));
    assert_eq!(
        prove(&[parity("a b c d e f g h")], &parity("h a f c e b g d")).err(),
        Some(Refusal::LongProof)
    );
}
