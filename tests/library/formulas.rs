//! On seeded random formulas, everything agrees with the truth table.

use fastrand::Rng;
use verdict_sat::forms::{self, Encoding};
use verdict_sat::{ErrorKind, Formula, Syntax, Valuation, entails, equivalent, methods, solve, valid};

const LIMIT: usize = 10_000;

fn random_formula(random: &mut Rng, depth: u32) -> Formula {
    if depth == 0 {
        return random.choice(["a", "b", "c", "d", "a", "b"]).map(Formula::variable).unwrap();
    }
    let [left, right] = [(); 2].map(|()| {
        let depth = random.u32(..depth);
        random_formula(random, depth)
    });
    match random.u8(..12) {
        0..3 => left & right,
        3 | 4 => left | right,
        5 => left ^ right,
        6 => left.implies(&right),
        7 => left.iff(&right),
        8 => Formula::exactly(1, [&left, &right, &Formula::constant(random.bool())]),
        9 => Formula::at_most(1, [&left, &right]) & Formula::at_least(1, [&right]),
        _ => !left,
    }
}

pub fn random_formulas() -> impl Iterator<Item = Formula> {
    (0..300).map(|seed| random_formula(&mut Rng::with_seed(seed), 5))
}

fn column(formula: &Formula) -> Vec<bool> {
    methods::truth_table(formula).unwrap().map(|(_, value)| value).collect()
}

#[test]
fn all_methods_agree_with_each_other_and_with_the_table() {
    for formula in random_formulas() {
        let (column, cnf) = (column(&formula), forms::to_cnf(&formula, LIMIT).unwrap());
        let general =
            [solve(&formula), methods::brute_force(&formula), methods::backtrack(&cnf), methods::dpll(&cnf)];
        let special = [methods::unit(&cnf), methods::two_sat(&cnf)].into_iter().flatten();
        for answer in general.map(Result::unwrap).into_iter().chain(special).chain([methods::quine(&formula)])
        {
            assert_eq!(answer.is_some(), column.contains(&true), "{formula}");
            assert!(
                answer.is_none_or(|model| methods::evaluate_partial(&formula, &model) == Some(true)),
                "{formula}"
            );
        }
        assert_eq!(valid(&formula).unwrap().holds(), !column.contains(&false), "{formula}");
        for (valuation, value) in methods::truth_table(&formula).unwrap() {
            let bits = valuation.iter().enumerate().map(|(bit, (_, value))| u64::from(value) << bit).sum();
            assert_eq!(methods::evaluate(&formula, bits), Ok(value));
        }
    }
}

#[test]
fn every_rewriting_is_equivalent() {
    for formula in random_formulas() {
        let limited = [forms::to_cnf, forms::to_dnf, forms::canonical_cnf, forms::canonical_dnf];
        let [cnf, dnf, maxterms, minterms] = limited.map(|convert| convert(&formula, LIMIT).unwrap());
        assert_eq!(
            minterms.terms().unwrap().len() + maxterms.clauses().unwrap().len(),
            column(&formula).len()
        );
        let minimal = [forms::minimal_cnf, forms::minimal_dnf]
            .map(|minimize| minimize(&formula, LIMIT).unwrap().formula().clone());
        let simplified = [
            forms::fold_constants(&formula),
            forms::to_nnf(&formula),
            forms::simplify_clauses(&cnf).unwrap(),
        ];
        for result in [cnf, dnf, maxterms, minterms].iter().chain(&minimal).chain(&simplified) {
            assert_eq!(column(result), column(&formula), "{formula} became {result}");
            assert!(equivalent(result, &formula).unwrap().holds());
        }
        assert_eq!(formula.to_latex().unwrap().parse(), Ok(formula));
    }
}

#[test]
fn every_encoding_is_equisatisfiable() {
    let literal = |number: &i32| format!("{}v{}", if *number < 0 { "!" } else { "" }, number.abs());
    for formula in random_formulas() {
        for encoding in [Encoding::Tseitin, Encoding::Polarity, Encoding::Selector] {
            let clauses = forms::encode(&formula, encoding, Some(3)).unwrap();
            assert!(clauses.iter().all(|clause| clause.len() <= 3));
            let lines = clauses.iter().map(|clause| {
                clause.iter().fold("\nfalse".to_owned(), |line, number| line + " | " + &literal(number))
            });
            let written: Formula = format!("true{}", lines.collect::<String>()).parse().unwrap();
            assert_eq!(solve(&written).unwrap().is_some(), column(&formula).contains(&true), "{formula}");
        }
    }
}

#[test]
fn substitution_replaces_variables_at_once() {
    let [p, q] = ["p", "q"].map(Formula::variable);
    assert_eq!(forms::substitute(&p.implies(&q), [("p", &q), ("q", &p)]), q.implies(&p));
    let clauses = "(p | q) & (!p | r)".parse().unwrap();
    assert_eq!(
        forms::substitute_in_clauses(&clauses, &Valuation::from_iter([("p", true)])).unwrap().to_string(),
        "r"
    );
    assert!(entails(&Formula::all([&p, &q]), &Formula::any([&p, &q])).unwrap().holds());
}

#[test]
fn errors_have_a_kind_and_a_place() {
    let error = "p &\n& q".parse::<Formula>().unwrap_err();
    assert_eq!((error.kind(), error.position()), (ErrorKind::Syntax, Some((2, 1))));
    let formula = Formula::parse_with("ab + cd + ef", Syntax::Algebra, None).unwrap();
    assert_eq!(forms::to_cnf(&formula, 7).unwrap_err().kind(), ErrorKind::TooLarge);
    assert_eq!(methods::two_sat(&formula).unwrap_err().kind(), ErrorKind::NotApplicable);
    assert_eq!(
        forms::encode(&formula, Encoding::Tseitin, Some(2)).unwrap_err().kind(),
        ErrorKind::NotApplicable
    );
}

#[test]
fn the_methods_of_a_course_give_values() {
    use verdict_sat::{forms, methods};
    let formula: verdict_sat::Formula = "a & (a -> b) & (b & c -> d)".parse().unwrap();
    let least = methods::horn(&formula).unwrap().unwrap();
    assert!(least.iter().eq([("a", true), ("b", true), ("c", false), ("d", false)]));
    assert_eq!(methods::resolution(&formula).unwrap(), Some(least));
    assert_eq!(forms::simplify_by_laws(&"p | p & q".parse().unwrap()).unwrap().to_string(), "p");
    let either = "p | q".parse().unwrap();
    assert_eq!(forms::to_nand(&either).to_string(), "(p nand p) nand (q nand q)");
    assert_eq!(forms::to_nor(&either).to_string(), "(p nor q) nor (p nor q)");
}
