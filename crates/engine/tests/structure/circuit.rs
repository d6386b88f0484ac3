//! Two multipliers that add in the same order with different gates.

use verdict_engine::{Answer, Method, Request, Threads, solve};

use crate::{decide, prove, request, shuffled};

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

/// Says that a product depends on the order of its factors, or else that they are those of the needle.
fn commuted(width: usize, needle: Option<u32>) -> Vec<Vec<i32>> {
    let mut circuit = Circuit::default();
    let inputs: Vec<i32> = (0..2 * width).map(|_| circuit.input()).collect();
    let (left, right) = inputs.split_at(width);
    let mut top_bit = |left: &[i32], right: &[i32], add| {
        // The last row has one term, which `multiply` leaves out.
        let (others, last) = (circuit.multiply(left, right, add), circuit.and(left[0], right[width - 1]));
        circuit.xor(others, last)
    };
    let first = top_bit(left, right, Circuit::add_with_and_gates);
    let second = top_bit(right, left, Circuit::add_with_selectors);
    let differ = circuit.xor(first, second);
    let bits = needle
        .iter()
        .flat_map(|needle| inputs.iter().zip(0..).map(move |(&it, bit)| (it, needle >> bit & 1)));
    let is_needle =
        bits.map(|(input, bit)| if bit == 1 { input } else { -input }).reduce(|all, it| circuit.and(all, it));
    circuit.clauses.push([differ].into_iter().chain(is_needle).collect());
    circuit.clauses
}

#[test]
fn a_circuit_with_few_inputs_is_run_on_them_all() {
    for (seed, needle) in (0..).zip([None, Some(0), Some(0xff_ffff), Some(0x5a_c3a5), Some(0x81_0042)]) {
        let mut request = Request { threads: Threads::new(1 + seed % 3), ..request() };
        for option in ["lucky", "head_start", "simulation_delay", "circuit_reward"] {
            request.options.set(option, 0).unwrap();
        }
        let outcome = solve(&shuffled(&commuted(12, needle), seed as u64), request).unwrap();
        assert_eq!(outcome.method, Method::Simulation);
        assert_eq!(matches!(outcome.answer, Answer::Satisfiable(_)), needle.is_some());
        assert!(needle.is_some() || outcome.statistics.simulated == 1 << 24);
    }
}
