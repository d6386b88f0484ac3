//! Two multipliers that add in the same order with different gates.

use verdict_engine::Answer;

use crate::{decide, prove, shuffled};

#[derive(Default)]
struct Circuit {
    variables: i32,
    clauses: Vec<Vec<i32>>,
}

/// Gives the sum and the carry.
type Adder = fn(&mut Circuit, [i32; 3]) -> [i32; 2];

impl Circuit {
    fn input(&mut self) -> i32 {
        self.variables += 1;
        self.variables
    }

    fn and(&mut self, left: i32, right: i32) -> i32 {
        let output = self.input();
        self.clauses.extend([vec![-output, left], vec![-output, right], vec![output, -left, -right]]);
        output
    }

    fn select(&mut self, condition: i32, then: i32, otherwise: i32) -> i32 {
        let output = self.input();
        for (unless, value) in [(-condition, then), (condition, otherwise)] {
            self.clauses.extend([vec![unless, -value, output], vec![unless, value, -output]]);
        }
        output
    }

    fn xor(&mut self, left: i32, right: i32) -> i32 {
        self.select(left, -right, right)
    }

    fn add_with_and_gates(&mut self, [first, second, third]: [i32; 3]) -> [i32; 2] {
        let mut half_add = |left: i32, right: i32| {
            let (both, neither) = (self.and(left, right), self.and(-left, -right));
            [self.and(-both, -neither), both]
        };
        let [partial, early_carry] = half_add(first, second);
        let [sum, late_carry] = half_add(partial, third);
        [sum, -self.and(-early_carry, -late_carry)]
    }

    fn add_with_selectors(&mut self, [first, second, third]: [i32; 3]) -> [i32; 2] {
        let differ = self.xor(second, third);
        [self.xor(first, differ), self.select(differ, first, second)]
    }

    /// The top bit of the product, cut to the width of the factors.
    fn multiply(&mut self, left: &[i32], right: &[i32], add: Adder) -> i32 {
        let mut sums: Vec<i32> = left.iter().map(|&bit| self.and(bit, right[0])).collect();
        for (shift, &factor) in right.iter().enumerate().skip(1) {
            let lowest = self.and(left[0], factor);
            let mut carry = self.and(sums[shift], lowest);
            for position in shift + 1..left.len() {
                let term = self.and(left[position - shift], factor);
                [sums[position], carry] = add(self, [sums[position], term, carry]);
            }
        }
        sums[left.len() - 1]
    }
}

/// Says that the two differ. With a flaw, one of them reads two input bits in the wrong order.
fn miter(width: usize, is_flawed: bool) -> Vec<Vec<i32>> {
    let mut circuit = Circuit::default();
    let [left, mut right] = [(); 2].map(|()| (0..width).map(|_| circuit.input()).collect::<Vec<_>>());
    let first = circuit.multiply(&left, &right, Circuit::add_with_and_gates);
    if is_flawed {
        right.swap(width - 2, width - 3);
    }
    let second = circuit.multiply(&left, &right, Circuit::add_with_selectors);
    let differ = circuit.xor(first, second);
    circuit.clauses.push(vec![differ]);
    circuit.clauses
}

#[test]
fn equal_multipliers_are_merged() {
    let cnf = shuffled(&miter(20, false), 1);
    for outcome in [decide(&cnf), prove(&cnf)] {
        assert!(matches!(outcome.answer, Answer::Unsatisfiable));
        assert!(outcome.statistics.merged_gates > 300);
    }
}

#[test]
fn a_flaw_is_not_merged_away() {
    let outcome = prove(&shuffled(&miter(20, true), 1));
    assert!(matches!(outcome.answer, Answer::Satisfiable(_)));
    assert!(outcome.statistics.merged_gates > 0);
}
