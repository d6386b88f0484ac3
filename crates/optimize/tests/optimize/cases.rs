//! Random problems as text, with an evaluation of their own that shares nothing with the readers.

use std::fmt::Write;

use fastrand::Rng;

type Sum = Vec<(i128, i32)>;

pub struct Case {
    pub text: String,
    pub is_opb: bool,
    variables: i32,
    /// Each is at least its bound.
    constraints: Vec<(Sum, i128)>,
    objective: Sum,
    soft: Vec<(i128, Vec<i32>)>,
}

impl Case {
    pub fn new(rng: &mut Rng, variables: i32) -> Self {
        let (text, constraints, objective, soft) = Default::default();
        let mut case = Self { text, is_opb: rng.bool(), variables, constraints, objective, soft };
        if case.is_opb {
            case.fill_opb(rng)
        } else {
            case.fill_wcnf(rng)
        }
        case
    }

    /// The least cost, by trying every valuation.
    pub fn optimum(&self) -> Option<i128> {
        let cost = |row: u32| {
            let is_true = |literal: i32| (row >> (literal.abs() - 1) & 1 == 1) == (literal > 0);
            let value =
                |sum: &Sum| sum.iter().filter(|term| is_true(term.1)).map(|term| term.0).sum::<i128>();
            let lost =
                self.soft.iter().filter(|soft| !soft.1.iter().any(|&it| is_true(it))).map(|soft| soft.0);
            self.constraints
                .iter()
                .all(|(sum, bound)| value(sum) >= *bound)
                .then(|| value(&self.objective) + lost.sum::<i128>())
        };
        (0..1 << self.variables).filter_map(cost).min()
    }

    /// Flips a literal of a constraint of WCNF, or lowers a bound of OPB, and writes the text anew.
    pub fn loosen(&mut self, rng: &mut Rng) {
        let Some(position) = rng.choice(0..self.constraints.len()) else { return };
        if self.is_opb {
            self.constraints[position].1 -= 1 + self.constraints[position].1.abs() / 2;
            let constraints =
                self.constraints.iter().map(|(sum, bound)| format!("{}>= {bound} ;\n", written(sum)));
            let aim =
                self.text.lines().filter(|line| line.starts_with("min:")).map(|line| format!("{line}\n"));
            self.text = aim.chain(constraints).collect();
        } else if let Some((_, literal)) = self.constraints[position].0.first_mut() {
            let mut lines: Vec<String> = self.text.lines().map(|line| format!("{line}\n")).collect();
            lines[position] =
                lines[position].replacen(&format!("h {literal} "), &format!("h {} ", -*literal), 1);
            (*literal, self.text) = (-*literal, lines.concat());
        }
    }

    fn fill_wcnf(&mut self, rng: &mut Rng) {
        let (scale, count) = (Scale::new(rng), self.variables);
        // With one sign, hard clauses cover or pack, and units pull the other way.
        let (sign, is_cut) = (rng.choice([0, 0, 1, -1]).unwrap(), rng.u8(..5) == 0);
        for _ in 0..rng.i32(0..=3 * count) {
            let length = if rng.u8(..200) == 0 { 0 } else { rng.usize(2..=3) };
            let clause = self.literals(rng, length, sign);
            self.write_clause("h", &clause);
            self.constraints.push((clause.into_iter().map(|literal| (1, literal)).collect(), 1));
        }
        for _ in 0..rng.i32(0..=4 * count) {
            let length = if is_cut { 2 } else { rng.choice([1, 1, 1, 1, 1, 1, 2, 2, 2, 3, 0]).unwrap() };
            let (weight, clause) =
                (scale.draw(rng), self.literals(rng, length, if is_cut { 1 } else { -sign }));
            let opposite = is_cut.then(|| clause.iter().map(|literal| -literal).collect());
            for clause in [clause].into_iter().chain(opposite) {
                self.write_clause(&weight.to_string(), &clause);
                self.soft.push((weight, clause));
            }
        }
        self.text += "c the end\n";
    }

    fn fill_opb(&mut self, rng: &mut Rng) {
        let planted: Vec<bool> = (0..=self.variables).map(|_| rng.bool()).collect();
        if rng.u8(..5) > 0 {
            self.objective = self.sum(rng, 2 * self.variables as usize);
            self.text = format!("min: {};\n", written(&self.objective));
        }
        for _ in 0..rng.i32(1..=self.variables.min(14)) {
            let sum = self.sum(rng, 3 + self.variables as usize / 2);
            let is_true = |term: &&(i128, i32)| planted[term.1.unsigned_abs() as usize] == (term.1 > 0);
            let bound = sum.iter().filter(is_true).map(|term| term.0).sum::<i128>()
                + if rng.u8(..8) == 0 { rng.i128(-1..=1) } else { 0 };
            let sign = rng.choice([">=", ">=", "<=", "<=", "="]).unwrap();
            writeln!(self.text, "{}{sign} {bound} ;", written(&sum)).unwrap();
            self.constraints.extend((sign != "<=").then(|| (sum.clone(), bound)));
            self.constraints
                .extend((sign != ">=").then(|| (sum.iter().map(|term| (-term.0, term.1)).collect(), -bound)));
        }
    }

    fn sum(&self, rng: &mut Rng, longest: usize) -> Sum {
        let (scale, length, is_signed) = (Scale::new(rng), rng.usize(1..=longest), rng.bool());
        let literals = self.literals(rng, length, i32::from(!is_signed));
        literals
            .into_iter()
            .map(|literal| (scale.draw(rng) * if is_signed && rng.bool() { -1 } else { 1 }, literal))
            .collect()
    }

    /// They may repeat, and clash unless a sign is given.
    fn literals(&self, rng: &mut Rng, length: usize, sign: i32) -> Vec<i32> {
        (0..length)
            .map(|_| {
                rng.i32(1..=self.variables) * if sign == 0 { rng.choice([1, -1]).unwrap() } else { sign }
            })
            .collect()
    }

    fn write_clause(&mut self, weight: &str, clause: &[i32]) {
        let literals: String = clause.iter().map(|literal| format!("{literal} ")).collect();
        writeln!(self.text, "{weight} {literals}0").unwrap();
    }
}

/// Weights are multiples of a unit, which may be beyond a machine word, and a little more.
struct Scale {
    unit: i128,
    multiples: i128,
    rest: i128,
}

impl Scale {
    fn new(rng: &mut Rng) -> Self {
        let unit = rng.choice([1, 1, 1, 1, 1, 7, 1 << 31, 1 << 60, (1 << 63) - 1, 1 << 100]).unwrap();
        Self {
            unit,
            multiples: rng.choice([1, 1, 3, 10, 1000]).unwrap(),
            rest: rng.choice([0, 0, 3]).unwrap(),
        }
    }

    fn draw(&self, rng: &mut Rng) -> i128 {
        self.unit * rng.i128(1..=self.multiples) * i128::from(rng.u8(..20) > 0) + rng.i128(0..=self.rest)
    }
}

fn written(sum: &Sum) -> String {
    sum.iter()
        .map(|&(weight, it)| format!("{weight:+} {}x{} ", if it < 0 { "~" } else { "" }, it.abs()))
        .collect()
}
