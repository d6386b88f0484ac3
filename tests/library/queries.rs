//! Queries agree with the truth table, and keep their limits.

use std::time::Duration;

use verdict_sat::{Cnf, ErrorKind, Formula, Limits, Query, Reason, Rules, backbone, count, methods, models};

use crate::formulas::random_formulas;

#[test]
fn queries_on_formulas_agree_with_the_truth_table() {
    for formula in random_formulas() {
        let rows = methods::truth_table(&formula).unwrap();
        let expected: Vec<_> = rows.filter_map(|(row, holds)| holds.then_some(row)).collect();
        let listed: Vec<_> = models(&formula).unwrap().map(Result::unwrap).collect();
        assert!(
            listed.len() == expected.len() && expected.iter().all(|row| listed.contains(row)),
            "{formula}"
        );
        assert_eq!(count(&formula).unwrap().to_u128(), Some(expected.len() as u128), "{formula}");

        let shared = expected.first().map(|first| {
            let is_shared =
                |&(name, value): &(&str, bool)| expected.iter().all(|row| row.get(name) == Some(value));
            first.iter().filter(is_shared).collect::<Vec<_>>()
        });
        let forced = backbone(&formula).unwrap();
        let forced =
            forced.as_ref().map(|list| list.iter().map(|it| (it.name(), it.is_positive())).collect());
        assert_eq!(forced, shared, "{formula}");
    }
}

#[test]
fn rules_stay_whole_and_a_formula_is_cut_at_its_conjuncts() {
    let rules: Rules = ["a & b", "c", "!a & c"].into_iter().map(|text| text.parse().unwrap()).collect();
    assert_eq!(Query::new(&rules).core().unwrap(), Some(vec![0, 2]));
    assert_eq!(Query::new(rules.formula()).core().unwrap(), Some(vec![0, 3]));
    assert_eq!(verdict_sat::core(&Rules::from_iter([])).unwrap(), None);
}

#[test]
fn clauses_keep_their_projection_and_their_auxiliaries() {
    let cnf: Cnf = "c 4$ t\nc p show 1 2 0\np cnf 4 2\n1 0\n2 3 4 0\n".parse().unwrap();
    let listed = |query: Query<'_, Cnf>| {
        let mut rows: Vec<Vec<i32>> =
            query.models().unwrap().map(|row| row.unwrap().literals().collect()).collect();
        rows.sort();
        rows
    };
    assert_eq!(listed(Query::new(&cnf)), [[1, -2], [1, 2]]);
    assert_eq!(listed(Query::new(&cnf).project([3]).unwrap()), [[-3], [3]]);
    assert_eq!(Query::new(&cnf).solve().unwrap().unwrap().literals().count(), 3);
    assert_eq!(Query::new(&cnf).backbone().unwrap(), Some(vec![1]));
    assert_eq!(Query::new(&cnf).project([5]).unwrap_err().kind(), ErrorKind::NotApplicable);
    assert_eq!("p cnf 1 1\n1 y 0".parse::<Cnf>().unwrap_err().position(), Some((2, 3)));
}

#[test]
fn a_limit_is_an_error_that_names_it() {
    let formula: Formula = "a xor b".parse().unwrap();
    let query = Query::new(&formula).limits(Limits::new().time(Duration::ZERO));
    assert_eq!(query.count().unwrap_err().kind(), ErrorKind::Stopped(Reason::Time));
    let mut listed = query.models().unwrap();
    assert!(listed.next().unwrap().is_err() && listed.next().is_none());
}
