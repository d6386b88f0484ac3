//! Sums in binary, by a tree of full adders (Warners, 1998). Linear in the bits of the weights, but unit
//! propagation sees little through it.

use std::collections::VecDeque;

use verdict_cnf::Lit;

use super::Meaning;
use super::circuit::Circuit;
use crate::Connective::{And, Or, Xor};

/// The sum of the weights of the true signals, lowest bit first.
pub(super) fn add_up(circuit: &mut Circuit, terms: &[(u64, Lit)], inside: Meaning) -> Vec<Lit> {
    let zero = circuit.constant(false);
    let width =
        terms.iter().map(|(weight, _)| u64::BITS - weight.leading_zeros()).max().unwrap_or(0) as usize;
    let (mut bits, mut column) = (Vec::new(), VecDeque::new());
    while bits.len() < width || !column.is_empty() {
        if bits.len() < width {
            column
                .extend(terms.iter().filter(|(weight, _)| weight >> bits.len() & 1 == 1).map(|term| term.1));
        }
        let mut carries = VecDeque::new();
        while column.len() > 1 {
            let [a, b, c] = [(); 3].map(|()| column.pop_front().unwrap_or(zero));
            let one_of_two = circuit.binary(Xor, a, b, inside);
            column.push_back(circuit.binary(Xor, one_of_two, c, inside));
            let pair = [Or, And].map(|connective| circuit.junction(connective, [a, b], inside));
            carries.push_back(circuit.sum(&pair, &[c], 2, inside));
        }
        bits.push(column.pop_front().unwrap_or(zero));
        column = carries;
    }
    bits
}

/// Whether a binary number is `threshold` or more. That must fit in its bits.
pub(super) fn reaches(circuit: &mut Circuit, bits: &[Lit], threshold: u64, inside: Meaning) -> Lit {
    bits.iter().zip(0..).fold(circuit.constant(true), |lower, (&bit, place)| {
        let is_set = threshold.checked_shr(place).is_some_and(|rest| rest & 1 == 1);
        circuit.junction(if is_set { And } else { Or }, [bit, lower], inside)
    })
}
