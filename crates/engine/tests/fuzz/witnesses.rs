//! Proofs with all that DRAT lacks: hints, and substitutions as DSR and for VeriPB.

use std::io;
use std::sync::{Arc, Mutex};

use fastrand::Rng;
use verdict_check::{Conclusion, Follower, check_proof, check_veripb};
use verdict_cnf::linear::Instance;
use verdict_cnf::{Cnf, Lemma, dimacs};
use verdict_engine::{
    Answer, Drat, Extras, Proof, ProofFormat, Request, Statistics, Step, Steps, Threads, Tracer, Veripb,
    solve,
};
use verdict_testing::case::{self, Case};
use verdict_testing::{formulas, oracle, veripb};

use crate::seeds;

#[derive(Clone, Default)]
struct Recorder(Arc<Mutex<Steps>>);

impl Tracer for Recorder {
    fn extras(&self) -> Extras {
        Extras { hints: true, substitutions: true }
    }

    fn trace(&mut self, steps: &Steps) -> io::Result<()> {
        self.0.lock().unwrap().append(steps);
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

struct Run {
    cnf: Cnf,
    steps: Steps,
    is_refuted: bool,
    statistics: Statistics,
}

/// Every other case is symmetric, and gets as far as symmetry.
fn case(seed: u64) -> Case {
    let random = &mut Rng::with_seed(seed);
    let mut case = Case::random(random);
    if seed.is_multiple_of(2) {
        (case.formula, case.method) = (formulas::symmetric_formula(random), None);
        case.settings.extend([("symmetry", 1), ("symmetry_percent", 0)]);
    }
    case
}

fn run(case: &Case) -> Run {
    let (cnf, recorder) = (case::cnf(&case.formula), Recorder::default());
    let request = Request {
        method: case.method,
        options: case::options(&case.settings),
        threads: Threads::new(case.threads),
        proof: Some(Proof::traced_by(recorder.clone())),
        ..Request::default()
    };
    let outcome = solve(&cnf, request).unwrap();
    let (steps, statistics) = (recorder.0.lock().unwrap().clone(), outcome.statistics);
    Run { cnf, steps, is_refuted: matches!(outcome.answer, Answer::Unsatisfiable), statistics }
}

impl Run {
    fn as_dsr(&self, format: ProofFormat) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.write(Drat::with_substitutions(&mut bytes, format));
        bytes
    }

    fn as_veripb(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.write(Veripb::new(&mut bytes, &self.cnf));
        bytes
    }

    fn write(&self, mut tracer: impl Tracer) {
        tracer.trace(&self.steps).and_then(|()| tracer.flush()).unwrap();
    }

    /// Gives how many steps had hints, and how many of those were poor.
    fn check(&self, case: &Case) -> Result<[u64; 2], Box<dyn std::error::Error>> {
        let steps = oracle::text_steps(&self.as_dsr(ProofFormat::Text));
        let mut literals = case.formula.iter().chain(steps.iter().map(|step| &step.clause)).flatten();
        if literals.all(|literal| literal.abs() <= oracle::PROOF_VARIABLE_LIMIT) {
            oracle::check_substitutions(&case.formula, &steps)?;
        }
        let (mut follower, mut hinted) = (Follower::new(&self.cnf)?, 0);
        for (step, literals, hints) in self.steps.with_hints() {
            hinted += u64::from(!hints.is_empty());
            match step {
                Step::Delete => follower.delete(literals),
                Step::Add(_) => follower.add(Lemma::from_dsr(literals).ok_or("half a pair")?, hints)?,
            }
        }
        if follower.is_refuted() != self.is_refuted {
            return Err("the proof does not match the answer".into());
        }
        if self.is_refuted {
            check_proof(&self.cnf, &self.as_dsr(case.format)[..], Default::default())?;
            let mut instance = Instance::over(self.cnf.variable_count());
            self.cnf.clauses().iter().try_for_each(|clause| instance.add_clause(clause))?;
            assert_eq!(check_veripb(&instance, &self.as_veripb()[..])?.0, Conclusion::Unsatisfiable);
        }
        Ok([hinted, follower.poorly_hinted])
    }
}

#[test]
fn every_step_holds_and_nearly_every_hint() {
    let (mut totals, mut hinted, mut poor) = (Statistics::default(), 0, 0);
    for seed in seeds(2000) {
        let (case, check) = (case(seed), |case: &Case| run(case).check(case));
        let run = run(&case);
        let counts = run.check(&case).unwrap_or_else(|fault| {
            panic!("seed {seed}: {fault}\n{}", case.clone().shrunk(|case| check(case).is_err()))
        });
        (hinted, poor) = (hinted + counts[0], poor + counts[1]);
        totals += run.statistics;
    }
    let reached = [totals.symmetry_decisions, totals.symmetry_families, totals.cardinality_sums, hinted];
    assert!(!reached.contains(&0) || seeds(2000).count() < 2000, "{reached:?}");
    // A chain of binary reasons that has been cut short has no hint.
    assert!(20 * poor <= hinted, "{poor} of {hinted}");
}

#[test]
fn an_outside_checker_accepts_them_in_its_format() {
    if !veripb::is_installed() {
        return;
    }
    for seed in seeds(400) {
        let run = run(&case(seed));
        if run.is_refuted {
            let mut text = Vec::new();
            dimacs::write(&mut text, &run.cnf).unwrap();
            veripb::check("cnf", &text, &run.as_veripb())
                .unwrap_or_else(|said| panic!("seed {seed}: {said}"));
        }
    }
}
