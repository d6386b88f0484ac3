//! Grounding: running a [`Program`] on a stack, so that each subformula goes straight into an arena.
//!
//! A plain text is the special case without loops. Its names are sorted first, and postfix order is then the order
//! that a [`Formula`] has, so nothing is copied.

use rustc_hash::FxHashMap;
use verdict_cnf::Var;

use super::expression::{Comparison, ExpressionId};
use super::fault::{Fault, Mistake};
use super::naming::Namer;
use super::plan::Loops;
use super::scope::Scope;
use super::{Data, show};
use crate::Connective::{And, Iff, Implies, Or};
use crate::syntax::doubts::Doubts;
use crate::syntax::error::Cause;
use crate::syntax::program::{Gathering, Item, Program, Span};
use crate::syntax::{Brackets, Source, Statement, print_shortened};
use crate::{Aim, Arena, Bound, Formula, Goal, Goals, Id, Linear, Names, Node};

/// The most operands that a model may have when it is written out, unless the caller says otherwise.
pub const GROUND_LIMIT: u64 = 50_000_000;

/// The characters of a statement that a warning shows.
const READING_LENGTH: usize = 80;

const WELL_FORMED: &str = "the parser writes operands before their connective";

/// The text's formulas, without warnings, and the span of the first index that is neither bound nor declared.
pub(in crate::syntax) fn ground(
    program: &Program,
    doubts: &mut Doubts,
    data: &Data,
    limit: u64,
) -> Result<(Source, Option<Span>), Fault> {
    if !program.binders.is_empty() && limit < u64::MAX {
        measure(program, Scope::new(&program.expressions, data, limit))?;
    }
    let is_canonical = program.is_canonical();
    let (names, images) = match is_canonical {
        true => program.names.sorted_with_images(|_| true),
        false => (program.names.clone(), program.names.variables().collect()),
    };
    let mut grounder = Grounder {
        program,
        doubts,
        scope: Scope::new(&program.expressions, data, limit),
        namer: Namer::default(),
        arena: Arena::over(names.len()),
        is_used: vec![false; names.len()],
        names,
        images,
        definitions: FxHashMap::default(),
        last_definition: None,
        stack: Vec::new(),
        marks: Vec::new(),
        weights: Vec::new(),
        statements: Vec::new(),
        whole: None,
        is_canonical,
        sequents: Vec::new(),
        aims: Vec::new(),
        weighed: Vec::new(),
    };
    let mut walk = Walk::new(program);
    while let Some((position, item)) = walk.next(&mut grounder.scope)? {
        grounder.run(position, item)?;
    }
    grounder.finish(data)
}

/// Counts the operands, and builds nothing.
fn measure(program: &Program, mut scope: Scope<'_>) -> Result<(), Fault> {
    let mut walk = Walk::new(program);
    while let Some((_, item)) = walk.next(&mut scope)? {
        if let (Item::Constant(_) | Item::Variable(_) | Item::Reference(_), Some((loops, _))) =
            (item, walk.loops.first())
        {
            scope.count_operand(&loops.binder.span)?;
        }
    }
    Ok(())
}

/// The items in the order in which they run. It carries out the loops and the `let`s itself.
struct Walk<'p> {
    program: &'p Program,
    position: usize,
    /// The loops that have been entered, each with the start of its body.
    loops: Vec<(Loops<'p>, usize)>,
}

impl<'p> Walk<'p> {
    fn new(program: &'p Program) -> Self {
        Self { program, position: 0, loops: Vec::new() }
    }

    #[inline]
    fn next(&mut self, scope: &mut Scope<'_>) -> Result<Option<(usize, Item)>, Fault> {
        while let Some(&item) = self.program.items.get(self.position) {
            self.position += 1;
            match item {
                Item::Nothing => continue,
                Item::Let(name, value) => {
                    scope.assign(name, value)?;
                    continue;
                }
                Item::Loop(binder) => {
                    self.loops.push((Loops::new(&self.program.binders[binder as usize]), self.position))
                }
                Item::Next => {}
                _ => return Ok(Some((self.position - 1, item))),
            }
            let (loops, start) = self.loops.last_mut().expect("a loop ends after it starts");
            self.position = if loops.advance(scope)? { *start } else { loops.binder.end + 1 };
            if self.position > loops.binder.end {
                self.loops.pop();
            }
        }
        Ok(None)
    }
}

struct Grounder<'p> {
    program: &'p Program,
    doubts: &'p mut Doubts,
    scope: Scope<'p>,
    namer: Namer,
    arena: Arena,
    names: Names,
    /// For each name of the program, its variable among `names`.
    images: Vec<Var>,
    /// Whether each name has been used as a variable.
    is_used: Vec<bool>,
    definitions: FxHashMap<Var, Id>,
    last_definition: Option<Statement>,
    stack: Vec<Id>,
    /// The heights of the stack at which the open lists start.
    marks: Vec<usize>,
    /// Those of the terms on the stack.
    weights: Vec<i128>,
    statements: Vec<Statement>,
    /// Their conjunction so far, if the arena is canonical.
    whole: Option<Id>,
    is_canonical: bool,
    /// How many premises each sequent has. The sequents are the first statements.
    sequents: Vec<usize>,
    aims: Vec<Aim>,
    /// The operands of the aims.
    weighed: Vec<Id>,
}

impl Grounder<'_> {
    fn run(&mut self, position: usize, item: Item) -> Result<(), Fault> {
        let id = match item {
            Item::Constant(value) => self.arena.constant(value),
            Item::Variable(var) => self.variable(self.images[var.index()]),
            Item::Reference(index) => {
                let reference = &self.program.references[index as usize];
                match self.namer.resolve(reference, &mut self.scope, self.program.binds)? {
                    Some(value) => self.arena.constant(value),
                    None => {
                        let var = self.names.insert(&self.namer.name);
                        self.variable(var)
                    }
                }
            }
            Item::Not => self.arena.not(self.stack.pop().expect(WELL_FORMED)),
            Item::Binary(connective) => {
                let [right, left] = [self.pop(), self.pop()];
                self.arena.binary(connective, left, right)
            }
            Item::ImpliedBy => {
                let [right, left] = [self.pop(), self.pop()];
                self.arena.binary(Implies, right, left)
            }
            Item::Calculation(members) => {
                self.gather(position, Gathering::Equivalent, self.stack.len() - members as usize)?
            }
            Item::Gather(gathering) => {
                let start = self.marks.pop().expect(WELL_FORMED);
                self.gather(position, gathering, start)?
            }
            _ => return self.run_without_result(item),
        };
        self.stack.push(id);
        Ok(())
    }

    fn run_without_result(&mut self, item: Item) -> Result<(), Fault> {
        match item {
            Item::Mark => self.marks.push(self.stack.len()),
            Item::Term { weight, is_subtracted } => {
                let weight = i128::from(weight.map_or(Ok(1), |weight| self.scope.integer(weight))?);
                self.weights.push(if is_subtracted { -weight } else { weight });
            }
            Item::Define(name, head) => self.define(self.images[name.index()], head)?,
            Item::Assert(head) => self.assert(head),
            Item::Prefer(head, weight) => {
                let (weight, root) = (weight.map_or(Ok(1), |weight| self.scope.integer(weight))?, self.pop());
                let Statement { label, line, .. } = self.instance(head, root);
                let wish = Goal { weight: weight.into(), operand: self.weighed.len(), label, line };
                self.weighed.push(root);
                match self.aims.iter_mut().find(|aim| aim.is_wishes) {
                    Some(wishes) => wishes.terms.push(wish),
                    None => self.aims.push(Aim { is_maximized: false, is_wishes: true, terms: vec![wish] }),
                }
            }
            Item::Aim { head, is_maximized } => {
                let (operands, line) = (
                    self.stack.split_off(self.marks.pop().expect(WELL_FORMED)),
                    self.program.heads[head as usize].line,
                );
                let weights =
                    self.weights.drain(self.weights.len() - operands.len()..).zip(self.weighed.len()..);
                let terms = weights
                    .map(|(weight, operand)| Goal { weight: weight.into(), operand, label: None, line })
                    .collect();
                self.aims.push(Aim { is_maximized, is_wishes: false, terms });
                self.weighed.extend(operands);
            }
            Item::Conclude { head, premises } => {
                let conclusion = self.pop();
                // The formulas on the lines before a sequent are premises too.
                let mut all: Vec<Id> =
                    self.statements.drain(self.sequents.len()..).map(|it| it.root).collect();
                all.extend(self.stack.drain(self.stack.len() - premises as usize..));
                let root = (!all.is_empty()).then(|| self.arena.chain(And, &all));
                let root = root.map_or(conclusion, |root| self.arena.binary(Implies, root, conclusion));
                self.sequents.push(all.len());
                let statement = self.statement(head, root);
                self.statements.push(statement);
            }
            _ => unreachable!("the walk keeps the loops to itself"),
        }
        Ok(())
    }

    fn pop(&mut self) -> Id {
        self.stack.pop().expect(WELL_FORMED)
    }

    fn variable(&mut self, var: Var) -> Id {
        if let Some(&definition) =
            (!self.definitions.is_empty()).then(|| self.definitions.get(&var)).flatten()
        {
            return definition;
        }
        self.is_used.resize(self.names.len(), false);
        self.is_used[var.index()] = true;
        self.arena.add(Node::Variable(var))
    }

    fn define(&mut self, name: Var, head: u32) -> Result<(), Fault> {
        let (root, text) = (self.pop(), self.names.name(name).to_owned());
        let span = self.program.heads[head as usize].span.clone();
        if self.is_used[name.index()] {
            return Err(Fault::new(span, Mistake::DefinedLate(text)));
        }
        if self.definitions.insert(name, root).is_some() {
            return Err(Fault::new(span, Mistake::Redefined(text)));
        }
        self.last_definition = Some(self.statement(head, root));
        Ok(())
    }

    fn assert(&mut self, head: u32) {
        let root = self.pop();
        let statement = self.instance(head, root);
        if let Some(label) =
            statement.label.as_ref().filter(|_| self.program.labels_define && self.scope.bound_count() == 0)
        {
            let name = self.names.insert(label);
            if self.is_used.get(name.index()) != Some(&true) {
                self.definitions.insert(name, root);
            }
        }
        if self.is_canonical {
            self.whole = Some(self.whole.map_or(root, |whole| self.arena.binary(And, whole, root)));
        }
        self.statements.push(statement);
    }

    /// The statement with this head, whose reading is also noted for any warning about it.
    fn statement(&mut self, head: u32, root: Id) -> Statement {
        let style = self.doubts.cases.first().map(|_| self.doubts.notation().with(Brackets::Clear));
        for case in
            self.doubts.cases.iter_mut().filter(|case| case.head == head as usize && case.reading.is_none())
        {
            case.reading =
                style.map(|style| print_shortened(&self.arena, root, &self.names, style, READING_LENGTH));
        }
        let head = &self.program.heads[head as usize];
        Statement { label: head.label.clone(), line: head.line, root }
    }

    /// The same with the values of the bound names in its label.
    fn instance(&mut self, head: u32, root: Id) -> Statement {
        let mut statement = self.statement(head, root);
        if let Some(label) = statement.label.as_mut().filter(|_| self.scope.bound_count() > 0) {
            let bindings: Vec<String> =
                self.scope.bindings().map(|(name, value)| format!("{name}={value}")).collect();
            *label += &format!("[{}]", bindings.join(","));
        }
        statement
    }

    /// Joins the operands from this height of the stack up.
    fn gather(&mut self, position: usize, gathering: Gathering, start: usize) -> Result<Id, Fault> {
        let (arena, operands) = (&mut self.arena, &self.stack[start..]);
        let id = match gathering {
            Gathering::Chain(connective) => arena.chain(connective, operands),
            Gathering::Negated(connective) => {
                let chain = arena.chain(connective, operands);
                arena.not(chain)
            }
            Gathering::Equivalent => {
                let links: Vec<Id> =
                    operands.windows(2).map(|pair| arena.binary(Iff, pair[0], pair[1])).collect();
                arena.chain(And, &links)
            }
            Gathering::IfThenElse => {
                let otherwise = arena.not(operands[0]);
                let cases = [(operands[0], operands[1]), (otherwise, operands[2])];
                let cases = cases.map(|(condition, branch)| arena.binary(And, condition, branch));
                arena.chain(Or, &cases)
            }
            Gathering::Count(bound, threshold) => arena.count(bound, threshold, operands),
            Gathering::CountBy(bound, threshold) => self.count(bound, threshold, start)?,
            Gathering::Sum(comparison) => self.sum(position, comparison, start)?,
        };
        self.stack.truncate(start);
        Ok(id)
    }

    fn count(&mut self, bound: Bound, threshold: ExpressionId, start: usize) -> Result<Id, Fault> {
        let (threshold, operands) = (self.scope.integer(threshold)?, &self.stack[start..]);
        if threshold >= 0 {
            return Ok(self.arena.count(bound, threshold.try_into().unwrap_or(u32::MAX), operands));
        }
        // The operands stay, since their variables count among those of the problem.
        let always = self.arena.count(Bound::AtLeast, 0, operands);
        Ok(if bound == Bound::AtLeast { always } else { self.arena.not(always) })
    }

    fn sum(&mut self, position: usize, comparison: Comparison, start: usize) -> Result<Id, Fault> {
        let operands = &self.stack[start..];
        let weights = self.weights.split_off(self.weights.len() - operands.len());
        if weights.iter().map(|weight| weight.abs()).sum::<i128>() >= i128::from(Linear::LIMIT - 1) {
            let sum = self.program.sums.partition_point(|sum| sum.0 < position);
            return Err(self
                .scope
                .explained(Fault::new(self.program.sums[sum].1.clone(), Mistake::Overflow)));
        }
        let (mut threshold, mut terms) = (0, Vec::new());
        for (weight, &operand) in weights.into_iter().map(|weight| weight as i64).zip(operands) {
            match self.arena.node(operand) {
                Node::Constant(value) => threshold -= weight * i64::from(value),
                _ => terms.push((weight, operand)),
            }
        }
        let (bound, threshold) = match comparison {
            Comparison::Equal | Comparison::Unequal => (Bound::Exactly, threshold),
            Comparison::AtMost => (Bound::AtMost, threshold),
            Comparison::Less => (Bound::AtMost, threshold - 1),
            Comparison::AtLeast => (Bound::AtLeast, threshold),
            Comparison::Greater => (Bound::AtLeast, threshold + 1),
        };
        let sum = self.arena.sum(bound, threshold, &terms);
        Ok(if comparison == Comparison::Unequal { self.arena.not(sum) } else { sum })
    }

    fn finish(mut self, data: &Data) -> Result<(Source, Option<Span>), Fault> {
        let heads = &self.program.heads;
        if let Some(late) = self.statements.get(self.sequents.len()).filter(|_| !self.sequents.is_empty()) {
            let head = heads.iter().find(|head| head.line == late.line).expect("a statement has a head");
            return Err(Fault::new(head.span.clone(), Mistake::AfterSequent));
        }
        if self.statements.is_empty() {
            // A `forall` over nothing says nothing.
            let asserts = self
                .program
                .items
                .iter()
                .any(|item| matches!(item, Item::Assert(_) | Item::Prefer(..) | Item::Aim { .. }));
            let truth = asserts.then(|| Statement { label: None, line: 1, root: self.arena.constant(true) });
            self.statements
                .push(truth.or(self.last_definition).ok_or_else(|| Fault::new(0..0, Cause::Empty))?);
        }
        // Wishes over nothing are still an aim.
        if self.aims.is_empty() && self.program.items.iter().any(|item| matches!(item, Item::Prefer(..))) {
            self.aims.push(Aim { is_maximized: false, is_wishes: true, terms: Vec::new() });
        }
        let goals = (!self.aims.is_empty())
            .then(|| Goals::new(self.aims, &mut self.arena, &self.weighed, &self.names));
        let formula = match self.whole {
            Some(root) => Formula::from_canonical(self.arena, root, self.names.clone()),
            None => {
                let roots: Vec<Id> = self.statements.iter().map(|statement| statement.root).collect();
                let root = self.arena.chain(And, &roots);
                Formula::over_mentioned(&self.arena, root, &self.names)
            }
        };
        let roots = formula.arena().unchain(formula.root(), self.statements.len());
        self.statements.iter_mut().zip(roots).for_each(|(statement, root)| statement.root = root);
        let mut names = formula.names().clone();
        goals.iter().flat_map(|goals| goals.names().iter()).for_each(|name| _ = names.insert(name));
        let names = if goals.is_some() { names.sorted() } else { names };
        let source = Source {
            shown: show::families(&self.program.shows, &names, &self.scope.declared)?,
            goals,
            premise_count: (self.sequents.len() == 1).then(|| self.sequents[0]),
            has_sequent: !self.sequents.is_empty(),
            defined: self.definitions.keys().map(|&name| self.names.name(name).to_owned()).collect(),
            given: data
                .names()
                .filter(|name| self.program.expressions.find(name).is_some())
                .map(Into::into)
                .collect(),
            notation: self.doubts.notation(),
            warnings: Vec::new(),
            statements: self.statements,
            formula,
        };
        Ok((source, self.namer.stray.filter(|_| self.program.binds)))
    }
}
