//! How the time to parse a formula and to encode it grows with its size.
//!
//! Growth is linear if the time per connective is the same at one size and at ten times that size.

use std::fmt::Write;
use std::hint::black_box;

use anyhow::Result;
use clap::{Args, value_parser};
use fastrand::Rng;
use verdict_logic::Formula;
use verdict_logic::encoding::tseitin;

use crate::output;
use crate::report::write_table;
use crate::timing::best_time;

#[derive(Args)]
pub struct Arguments {
    /// The connectives of the larger formulas; the smaller ones have a tenth of them
    #[arg(long, default_value_t = 1_000_000, value_name = "N", value_parser = value_parser!(u32).range(100..))]
    connectives: u32,
    /// The seed
    #[arg(long, default_value_t = 1, value_name = "N")]
    seed: u64,
}

/// Writes a formula with this many connectives of two operands.
type Shape = fn(&mut Writer, usize);

const SHAPES: [(&str, Shape); 4] =
    [("flat clauses", clauses), ("flat terms", terms), ("nested chain", nested), ("balanced tree", balanced)];

pub fn run(arguments: &Arguments) -> Result<()> {
    let sizes = [10, 1].map(|divisor| arguments.connectives as usize / divisor);
    let [small, large] = sizes.map(|size| format!("ns per connective at {size}"));
    let mut rows = vec![vec!["Formula".into(), "Stage".into(), small, large, "Ratio".into()]];
    for (name, shape) in SHAPES {
        let [small, large] = sizes.map(|size| measure(shape, size, arguments.seed));
        for (stage, (small, large)) in ["parse", "Tseitin"].into_iter().zip(small?.into_iter().zip(large?)) {
            let figures = [format!("{small:.0}"), format!("{large:.0}"), format!("{:.2}", large / small)];
            rows.push([name, stage].map(String::from).into_iter().chain(figures).collect());
        }
    }
    output::print(|stream| write_table(stream, &rows))
}

/// The nanoseconds per connective of parsing and of encoding.
fn measure(shape: Shape, connectives: usize, seed: u64) -> Result<[f64; 2]> {
    let mut writer = Writer { text: String::new(), random: Rng::with_seed(seed), variables: connectives / 4 };
    shape(&mut writer, connectives);
    let (formula, parsing) = best_time(|| black_box(&writer.text).parse::<Formula>());
    let formula = formula?;
    let (cnf, encoding) = best_time(|| tseitin(black_box(&formula), |_| ()));
    cnf?;
    Ok([parsing, encoding].map(|seconds| seconds * 1e9 / connectives as f64))
}

struct Writer {
    text: String,
    random: Rng,
    variables: usize,
}

impl Writer {
    fn literal(&mut self) {
        let (sign, number) = (if self.random.bool() { "" } else { "!" }, self.random.usize(..self.variables));
        write!(self.text, "{sign}x{number}").expect("a string takes any text");
    }

    fn connective(&mut self) {
        let choices = [" & ", " | ", " -> ", " <-> ", " xor "];
        self.text += choices[self.random.usize(..choices.len())];
    }

    /// Literals in threes.
    fn flat(&mut self, connectives: usize, inner: &str, outer: &str) {
        self.literal();
        for position in 1..=connectives {
            self.text += if position % 3 == 0 { outer } else { inner };
            self.literal();
        }
    }
}

fn clauses(writer: &mut Writer, connectives: usize) {
    writer.flat(connectives, " | ", "\n");
}

fn terms(writer: &mut Writer, connectives: usize) {
    writer.flat(connectives, " & ", " | ");
}

fn nested(writer: &mut Writer, connectives: usize) {
    for _ in 0..connectives {
        writer.literal();
        writer.connective();
        writer.text.push('(');
    }
    writer.literal();
    writer.text += &")".repeat(connectives);
}

fn balanced(writer: &mut Writer, connectives: usize) {
    let Some(below) = connectives.checked_sub(1) else { return writer.literal() };
    writer.text.push('(');
    balanced(writer, below / 2);
    writer.connective();
    balanced(writer, below - below / 2);
    writer.text.push(')');
}
