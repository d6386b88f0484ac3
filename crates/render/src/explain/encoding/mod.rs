//! The encodings: what each new variable stands for, and the clauses that say so.

mod wording;

use verdict_cnf::{Cnf, Lit, TooLarge, Var};
use verdict_logic::encoding::{self, Direction, Encoded, Error, Meaning, Options, Step};
use verdict_logic::{Arena, Connective, Formula, Id, Names};

use crate::{Block, Budget, Steps, Text, math, text};

/// Gives the name of any variable of the clauses, auxiliary variables included.
pub type Namer<'a> = &'a dyn Fn(Var) -> String;

/// Encodes a formula, with a step for each new variable and for each part that the formula requires.
pub fn encode(formula: &Formula, options: Options, name: Namer<'_>) -> Result<(Encoded, Vec<Block>), Error> {
    let mut working = Working::new(formula.clone(), name);
    let encoded = encoding::encode(formula, options, |step| working.observe(step))?;
    let method = wording::method(options.encoding, formula);
    let opening = vec![Block::Display(math::whole(formula)), Block::Paragraph(method)];
    let blocks = working.finish(opening, options, &encoded);
    Ok((encoded, blocks))
}

/// The same for what is clauses already, where only exclusive-or constraints and long clauses change.
pub fn encode_clauses(
    cnf: &Cnf,
    options: Options,
    name: Namer<'_>,
) -> Result<(Encoded, Vec<Block>), TooLarge> {
    let mut working = Working::new(Formula::chain(Connective::And, []), name);
    let encoded = encoding::encode_clauses(cnf, options, |step| working.observe(step))?;
    let opening = text!(
        "The input is in clausal form already, so its clauses and its variable numbers stay as they are.",
        "L'entrée est déjà sous forme clausale : ses clauses et les numéros de ses variables sont conservés."
    );
    let blocks = working.finish(vec![Block::Paragraph(opening)], options, &encoded);
    Ok((encoded, blocks))
}

/// The clauses as a list, which is shortened if it is long.
pub fn clauses(cnf: &Cnf, name: Namer<'_>) -> Vec<Block> {
    let shown = cnf.clauses().iter().take(Budget::STEPS).map(|literals| clause(literals, name));
    let mut blocks = vec![match cnf.clauses().len() {
        0 => Block::Display(math::constant(true)),
        _ => Block::List(shown.collect()),
    }];
    if cnf.clauses().len() > Budget::STEPS {
        blocks.push(Block::Notice(text!(
            "This list is shortened to {limit} clauses out of {n}: `--format dimacs` gives them all.",
            "Cette liste est abrégée à {limit} clauses sur {n} : `--format dimacs` les donne toutes.",
            limit = Budget::STEPS,
            n = cnf.clauses().len(),
        )));
    }
    blocks
}

struct Working<'a> {
    /// The formula whose subformulas the steps refer to.
    formula: Formula,
    name: Namer<'a>,
    steps: Steps,
    budget: Budget,
    /// The depth of the clauses of the last step, unless it has shown its clause itself.
    clause_depth: Option<usize>,
    /// Whether the last step is a requirement that has given no clause so far.
    awaits_clause: bool,
}

impl<'a> Working<'a> {
    fn new(formula: Formula, name: Namer<'a>) -> Self {
        let (steps, budget) = Default::default();
        Self { formula, name, steps, budget, clause_depth: None, awaits_clause: false }
    }

    fn observe(&mut self, step: Step<'_>) {
        if let Step::Clause(_) = step {
            self.awaits_clause = false;
        }
        self.close_requirement();
        let depth = match (step, self.clause_depth) {
            (Step::Clause(_), None) => return,
            (Step::Clause(_), Some(depth)) => depth,
            (Step::Abbreviate { .. } | Step::Remainder(_), _) => 1,
            _ => 0,
        };
        if !matches!(step, Step::Clause(_)) {
            self.clause_depth = Some(depth + 1);
        }
        if self.budget.spend() {
            let sentence = self.sentence(step);
            self.steps.push(depth, sentence);
        }
    }

    fn sentence(&mut self, step: Step<'_>) -> Text {
        let name = self.name;
        match step {
            Step::Clause(literals) => clause(literals, name),
            Step::Count { count, method } => wording::counting(self.part(count), method),
            Step::Define { auxiliary, meaning, gate, direction } => {
                let definition = gate.map(|gate| definition(auxiliary, gate, direction, name));
                wording::stands_for(math::name(&name(auxiliary)), self.meaning(meaning))
                    .then(wording::defined_by(definition, direction))
            }
            Step::Require { part, value } if value && self.is_clause(part) => {
                self.clause_depth = None;
                wording::already_a_clause(self.part(part))
            }
            Step::Require { part, value } => {
                self.awaits_clause = true;
                wording::required(self.part(part), value)
            }
            Step::ExpandXors(constraints) => wording::xors(constraints),
            Step::Normalize(normal) => {
                let is_changed = *normal != self.formula;
                self.formula = normal.clone();
                wording::normalized(is_changed.then(|| math::whole(normal)))
            }
            Step::Select { auxiliary, left, right } => {
                let [plain, negated] = [true, false].map(|value| clause(&[auxiliary.lit(value)], name));
                wording::selected([plain, negated], [left, right].map(|side| self.part(side)))
            }
            Step::Leaf { leaf, clause: literals } => wording::leaf(self.part(leaf), clause(literals, name)),
            Step::Split(literals) => wording::too_long(clause(literals, name), literals.len()),
            Step::Abbreviate { auxiliary, literals, direction } => {
                let definition = definition(auxiliary, (Connective::Or, literals), direction, name);
                wording::abbreviated(math::name(&name(auxiliary)), literals.len(), definition)
            }
            Step::Remainder(literals) => wording::remainder(clause(literals, name)),
        }
    }

    fn close_requirement(&mut self) {
        if std::mem::take(&mut self.awaits_clause) {
            self.steps.push(1, wording::nothing_to_add());
        }
    }

    fn finish(mut self, mut blocks: Vec<Block>, options: Options, encoded: &Encoded) -> Vec<Block> {
        self.close_requirement();
        blocks.push(Block::Steps(self.steps));
        blocks.extend(self.budget.notice());
        blocks.push(Block::Paragraph(wording::outcome(options.encoding, encoded)));
        blocks.extend(clauses(&encoded.cnf, self.name));
        blocks
    }

    fn part(&self, id: Id) -> Text {
        math::formula(self.formula.arena(), id, self.formula.names())
    }

    fn is_clause(&self, id: Id) -> bool {
        let arena = self.formula.arena();
        arena.members(Connective::Or, id).into_iter().all(|member| arena.as_literal(member).is_some())
    }

    fn meaning(&self, meaning: Meaning) -> Text {
        match meaning {
            Meaning::Subformula(id) => self.part(id),
            Meaning::Inside(count) => wording::inside(self.part(count)),
            Meaning::Tally { count, threshold, start, end, value } => {
                let operands = self.formula.arena().operands(count).take(end as usize).skip(start as usize);
                wording::tally(threshold, math::set(operands.map(|operand| self.part(operand))), value)
            }
        }
    }
}

fn clause(literals: &[Lit], name: Namer<'_>) -> Text {
    small_formula(literals, name, |arena, literals| arena.chain(Connective::Or, literals))
}

/// `t ↔ a ∧ b`, or the half of it that is stated.
fn definition(
    auxiliary: Var,
    (connective, inputs): (Connective, &[Lit]),
    direction: Direction,
    name: Namer<'_>,
) -> Text {
    small_formula(&[&[auxiliary.lit(true)], inputs].concat(), name, |arena, literals| {
        let (auxiliary, gate) = (literals[0], arena.chain(connective, &literals[1..]));
        match direction {
            Direction::Implies => arena.binary(Connective::Implies, auxiliary, gate),
            Direction::ImpliedBy => arena.binary(Connective::Implies, gate, auxiliary),
            Direction::Both => arena.binary(Connective::Iff, auxiliary, gate),
        }
    })
}

/// A formula over as many of the literals as can be shown. Only they are named, since numbers may be huge.
fn small_formula(literals: &[Lit], name: Namer<'_>, build: impl FnOnce(&mut Arena, &[Id]) -> Id) -> Text {
    let (mut arena, mut names) = (Arena::default(), Names::default());
    let literals: Vec<Id> = (literals.iter().take(Budget::CHARACTERS))
        .map(|literal| arena.literal(names.insert(&name(literal.var())).lit(literal.is_positive())))
        .collect();
    let root = build(&mut arena, &literals);
    math::formula(&arena, root, &names)
}
