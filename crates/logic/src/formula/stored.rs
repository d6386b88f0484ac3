//! A formula as bytes, with each shared part once, so that its size is that of the arena however long its text would be.
//!
//! The bytes are a version, the names and the nodes in order. Each number takes eight bytes, lowest first. A name is its
//! length and its UTF-8, and a node is its kind, its parameters and the positions of its operands. The last node is the
//! root.

use verdict_cnf::Var;

use super::{Arena, Bound, Connective, Formula, Id, Linear, Names, Node};

const VERSION: i64 = 1;

// A position in these lists is a stored number, so they never change.
const BOUNDS: [Bound; 3] = [Bound::Exactly, Bound::AtMost, Bound::AtLeast];
const CONNECTIVES: [Connective; 7] = {
    use Connective::{And, Iff, Implies, Nand, Nor, Or, Xor};
    [And, Or, Xor, Implies, Iff, Nand, Nor]
};

const CONSTANT: i64 = 0;
const VARIABLE: i64 = 1;
const NOT: i64 = 2;
const BINARY: i64 = 3;
const COUNT: i64 = 4;
const SUM: i64 = 5;

impl Formula {
    /// The bytes from which [`Self::from_bytes`] makes an equal formula.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        let write = |bytes: &mut Vec<u8>, numbers: &[i64]| {
            bytes.extend(numbers.iter().flat_map(|it| it.to_le_bytes()))
        };
        write(&mut bytes, &[VERSION, self.names.len() as i64]);
        for name in self.names.iter() {
            write(&mut bytes, &[name.len() as i64]);
            bytes.extend(name.as_bytes());
        }
        for id in self.arena.ids().take(self.root.index() + 1) {
            let operands: Vec<i64> = self.arena.operands(id).map(|operand| operand.index() as i64).collect();
            let count = operands.len() as i64;
            let head = match self.arena.node(id) {
                Node::Constant(value) => vec![CONSTANT, value.into()],
                Node::Variable(var) => vec![VARIABLE, var.index() as i64],
                Node::Not(_) => vec![NOT],
                Node::Binary(connective, ..) => vec![BINARY, position(&CONNECTIVES, connective)],
                Node::Count(bound, threshold, _) => {
                    vec![COUNT, position(&BOUNDS, bound), threshold.into(), count]
                }
                Node::Sum(bound, ..) => {
                    let Linear { threshold, weights, .. } = self.arena.linear(id);
                    [&[SUM, position(&BOUNDS, bound), threshold, count], weights].concat()
                }
            };
            write(&mut bytes, &[head, operands].concat());
        }
        bytes
    }

    /// The formula that these bytes were made from, unless they are damaged or of a later version.
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let (mut reader, mut names) = (Reader { rest: bytes, ids: Vec::new() }, Names::default());
        reader.number().filter(|&version| version == VERSION)?;
        for index in 0..reader.size()? {
            let length = reader.size()?;
            let name = str::from_utf8(reader.rest.split_off(..length)?).ok()?;
            (names.insert(name).index() == index).then_some(())?;
        }
        let mut arena = Arena::default();
        while !reader.rest.is_empty() {
            let id = reader.node(&mut arena, names.len())?;
            reader.ids.push(id);
        }
        Some(Self::new(&arena, *reader.ids.last()?, &names))
    }
}

fn position<T: PartialEq>(list: &[T], item: T) -> i64 {
    list.iter().position(|other| *other == item).expect("the list is complete") as i64
}

struct Reader<'a> {
    rest: &'a [u8],
    /// The nodes so far.
    ids: Vec<Id>,
}

impl Reader<'_> {
    fn node(&mut self, arena: &mut Arena, variable_count: usize) -> Option<Id> {
        Some(match self.number()? {
            CONSTANT => arena.constant(self.choice(&[false, true])?),
            VARIABLE => {
                arena.literal(Var::from_index(self.size().filter(|&it| it < variable_count)?).lit(true))
            }
            NOT => arena.not(self.operand()?),
            BINARY => arena.binary(self.choice(&CONNECTIVES)?, self.operand()?, self.operand()?),
            COUNT => {
                let (bound, threshold) = (self.choice(&BOUNDS)?, self.number()?.try_into().ok()?);
                arena.count(
                    bound,
                    threshold,
                    &(0..self.size()?).map(|_| self.operand()).collect::<Option<Vec<_>>>()?,
                )
            }
            SUM => {
                let (bound, threshold) = (self.choice(&BOUNDS)?, self.number()?);
                let weights: Vec<i64> = (0..self.size()?).map(|_| self.number()).collect::<Option<_>>()?;
                let size: u128 =
                    weights.iter().chain([&threshold]).map(|it| u128::from(it.unsigned_abs())).sum();
                let terms: Vec<_> =
                    weights.into_iter().map(|it| Some((it, self.operand()?))).collect::<Option<_>>()?;
                (size < Linear::LIMIT as u128).then(|| arena.sum(bound, threshold, &terms))?
            }
            _ => return None,
        })
    }

    fn number(&mut self) -> Option<i64> {
        Some(i64::from_le_bytes(self.rest.split_off(..8)?.try_into().ok()?))
    }

    fn size(&mut self) -> Option<usize> {
        self.number()?.try_into().ok()
    }

    fn choice<T: Copy>(&mut self, list: &[T]) -> Option<T> {
        list.get(self.size()?).copied()
    }

    fn operand(&mut self) -> Option<Id> {
        self.size().and_then(|position| self.ids.get(position).copied())
    }
}
