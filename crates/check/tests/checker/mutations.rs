//! The engine's proofs with one thing broken, and whole proofs held against a satisfiable formula.

use fastrand::Rng;
use verdict_check::{Options, System, check_proof};
use verdict_engine::{Method, ProofFormat};

use crate::judge::{self, HintedStep};
use verdict_testing::case::{Case, cnf};
use verdict_testing::formulas::Formula;
use verdict_testing::oracle::{self, Step};
use verdict_testing::rate;

/// One of the engine's refutations that takes more than unit propagation.
struct Sample {
    random: Rng,
    case: Case,
    drat: Vec<Step>,
    lrat: Vec<HintedStep>,
}

fn samples() -> impl Iterator<Item = Sample> {
    (0..).filter_map(|seed| {
        let mut random = Rng::with_seed(seed);
        let mut case = Case::random(&mut random);
        (case.format, case.method, case.wants_proof) = (ProofFormat::Text, Some(Method::Cdcl), true);
        let report = case.run().unwrap();
        let drat = oracle::text_steps(&report.proof);
        let mut literals = case.formula.iter().chain(drat.iter().map(|step| &step.clause)).flatten();
        if literals.any(|literal| literal.abs() + 1 >= oracle::PROOF_VARIABLE_LIMIT) {
            return None;
        }
        let lrat = judge::drat(&case.formula, &drat);
        assert_eq!(lrat.is_none(), report.is_satisfiable, "seed {seed}");
        let lrat = lrat.filter(|_| judge::drat(&case.formula, &[]).is_none())?;
        Some(Sample { random, case, drat, lrat })
    })
}

impl Sample {
    fn has_rat(&self) -> bool {
        self.lrat.iter().flat_map(|step| &step.hints).any(|&hint| hint < 0)
    }

    fn broken_drat(&mut self) -> Vec<Step> {
        let random = &mut self.random;
        // In the trimmed proof every lemma matters, so more of its changes do harm.
        let mut steps = if random.bool() {
            self.drat.clone()
        } else {
            judge::without_hints(&self.case.formula, &self.lrat)
        };
        let (position, other) = (random.usize(..steps.len()), random.usize(..steps.len()));
        match random.u8(..8) {
            0 | 1 => _ = steps.remove(position),
            2 => steps.swap(position, other),
            3 => steps[position].is_deletion ^= true,
            _ => change(random, &mut steps[position].clause, oracle::highest_variable(&self.case.formula)),
        }
        steps
    }

    fn broken_lrat(&mut self) -> Vec<HintedStep> {
        let (random, mut steps) = (&mut self.random, self.lrat.clone());
        let position = random.usize(..steps.len());
        let HintedStep { id, step, hints } = &mut steps[position];
        match random.u8(..8) {
            0 => _ = steps.remove(position),
            1 => *id = random.i32(1..=*id + 1),
            2 | 3 => change(random, &mut step.clause, oracle::highest_variable(&self.case.formula)),
            _ => change(random, hints, *id),
        }
        steps
    }

    /// The formula with clauses changed until it has a model. The clauses keep their numbers.
    fn satisfiable_neighbour(&mut self) -> Formula {
        let mut case = self.case.clone();
        loop {
            let position = self.random.usize(..case.formula.len());
            let clause = &mut case.formula[position];
            let place = self.random.usize(..clause.len());
            if self.random.bool() {
                clause[place] *= -1
            } else {
                clause.push(-clause[place])
            }
            // This checks the model, and asks brute force too where the formula is small.
            if case.run().unwrap().is_satisfiable {
                return case.formula;
            }
        }
    }
}

/// Drops, negates, moves or replaces one number.
fn change(random: &mut Rng, numbers: &mut Vec<i32>, highest: i32) {
    let Some(position) = random.choice(0..numbers.len()) else { return };
    match random.u8(..4) {
        0 => _ = numbers.remove(position),
        1 => numbers[position] *= -1,
        2 => numbers.swap(0, position),
        _ => numbers[position] = random.i32(1..=highest),
    }
}

/// Mostly any samples, and then some whose refutation needs a RAT with resolvents.
fn mixed_samples(count: usize) -> impl Iterator<Item = Sample> {
    samples().take(count).chain(samples().take(20 * count).filter(Sample::has_rat).take(count / 10))
}

#[test]
fn a_broken_proof_is_accepted_only_if_it_still_holds() {
    let (mut drat_counts, mut lrat_counts, mut rats) = ([0; 2], [0; 2], 0);
    for mut sample in mixed_samples(100) {
        rats += usize::from(sample.has_rat());
        for _ in 0..20 {
            let (drat, lrat) = (sample.broken_drat(), sample.broken_lrat());
            drat_counts[usize::from(judge::drat(&sample.case.formula, &drat).is_some())] += 1;
            lrat_counts[usize::from(judge::lrat(&sample.case.formula, &lrat))] += 1;
        }
    }
    println!("rejected and accepted: DRAT {drat_counts:?}, LRAT {lrat_counts:?}; {rats} proofs with a RAT");
    assert!(drat_counts.iter().chain(&lrat_counts).all(|&count| count > 200) && rats >= 5);
}

#[test]
fn no_proof_refutes_a_satisfiable_formula() {
    for mut sample in mixed_samples(60) {
        let formula = sample.satisfiable_neighbour();
        let whole = (sample.drat.clone(), sample.lrat.clone());
        for (drat, lrat) in (0..10).map(|_| (sample.broken_drat(), sample.broken_lrat())).chain([whole]) {
            assert!(judge::drat(&formula, &drat).is_none() && !judge::lrat(&formula, &lrat), "{formula:?}");
        }
    }
}

#[test]
fn a_file_cut_before_its_refutation_is_rejected() {
    for mut sample in samples().take(60) {
        sample.case.format = ProofFormat::Binary;
        let cnf = cnf(&sample.case.formula);
        for (proof, ending) in [
            (sample.case.run().unwrap().proof, 0),
            (judge::drat_text(&sample.drat).into_bytes(), b'\n'),
            (judge::lrat_text(&sample.lrat).into_bytes(), b'\n'),
        ] {
            let check = |length: usize| check_proof(&cnf, &proof[..length], Options::default());
            let steps = check(proof.len()).unwrap().steps as usize;
            let length: usize =
                proof.split_inclusive(|&byte| byte == ending).take(steps).map(<[u8]>::len).sum();
            // A text needs no line end after its last zero.
            let needed = length - usize::from(ending == b'\n');
            check(needed).unwrap();
            for cut in (0..8).map(|_| sample.random.usize(..needed)).chain([needed - 1]) {
                assert!(check(cut).is_err(), "{}", proof[..cut].escape_ascii());
            }
        }
    }
}

/// Two backward checkers may need different lemmas, so one may pass over a broken lemma that stops the
/// other. They may differ only on such a proof, and `rate` must then accept what we have made of it.
#[test]
fn rate_agrees_unless_a_broken_lemma_is_not_needed() {
    if !rate::is_installed() {
        return;
    }
    let (mut agreements, mut differences) = ([0; 2], 0);
    for (index, mut sample) in mixed_samples(30).enumerate() {
        let (dimacs, formula) = (sample.case.to_string(), &sample.case.formula.clone());
        // Most changes are harmless, so every other sample looks for one that is not.
        let harmful = (0..index % 2 * 50)
            .map(|_| sample.broken_drat())
            .find(|steps| judge::drat(formula, steps).is_none());
        let steps = harmful.unwrap_or_else(|| sample.broken_drat());
        let is_accepted =
            |steps: &[Step]| rate::check(&dimacs, judge::drat_text(steps).as_bytes(), &[]).is_ok();
        let trimmed = judge::drat(formula, &steps);
        if trimmed.is_some() == is_accepted(&steps) {
            agreements[usize::from(trimmed.is_some())] += 1;
            continue;
        }
        differences += 1;
        assert!(!judge::is_naively_accepted(formula, &steps), "{dimacs}{steps:?}");
        assert!(trimmed.is_none_or(|lrat| is_accepted(&judge::without_hints(formula, &lrat))), "{dimacs}");
    }
    println!("both reject and both accept: {agreements:?}; they differ on {differences}");
    assert!(agreements.iter().all(|&count| count > differences));
}

#[test]
fn the_lrat_that_rate_writes_is_accepted() {
    if !rate::is_installed() {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("proof.lrat");
    for Sample { case, drat, .. } in
        samples().take(10).chain(samples().take(2000).filter(Sample::has_rat).take(5))
    {
        let flags = ["--lrat", path.to_str().unwrap()];
        rate::check(&case.to_string(), judge::drat_text(&drat).as_bytes(), &flags).unwrap();
        let lrat = std::fs::read_to_string(&path).unwrap();
        let verified = check_proof(&cnf(&case.formula), lrat.as_bytes(), Options::default());
        assert_eq!(verified.unwrap_or_else(|why| panic!("{why}\n{case}{lrat}")).format.system, System::Lrat);
    }
}
