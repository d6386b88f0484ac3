//! Minimal forms: the primes, the essential ones, the covering table and the choice among the others.

mod karnaugh;

use verdict_cnf::{Clauses, Lit};
use verdict_logic::minimal::{Limits, Minimized, Refusal, Step, minimize_partial};
use verdict_logic::{Formula, Names, NormalForm, Shape, evaluate_with};

pub use self::karnaugh::karnaugh;
use crate::{Block, Budget, Steps, Table, Text, math, text};

/// The most variables, rows and primes of a covering table that is shown.
const TABLE_VARIABLES: usize = 6;
const TABLE_ROWS: usize = 40;
const TABLE_PRIMES: usize = 16;

/// Minimises a formula, and shows how.
///
/// # Errors
/// As [`minimize_partial`].
pub fn minimal_form(
    formula: &Formula,
    dont_care: Option<&Formula>,
    shape: Shape,
    limits: Limits,
) -> Result<(Minimized, Vec<Block>), Refusal> {
    let mut lesson = Lesson {
        shape,
        names: formula.names(),
        dont_care,
        primes: None,
        blocks: vec![introduction(shape), Block::Display(math::whole(formula))],
        choices: Steps::default(),
        budget: Budget::default(),
        has_fallen_back: false,
    };
    lesson.blocks.extend(dont_care.into_iter().flat_map(|rows| {
        let words = text!(
            "The value does not matter where the next formula is true. A prime may cover those valuations, and none has to.",
            "La valeur est indifférente là où la formule suivante est vraie. On peut couvrir ces valuations, sans y être obligé."
        );
        [Block::Paragraph(words), Block::Display(math::whole(rows))]
    }));
    let result = minimize_partial(formula, dont_care, shape, limits, |step| lesson.observe(step))?;
    let blocks = lesson.conclude(&result);
    Ok((result, blocks))
}

fn introduction(shape: Shape) -> Block {
    Block::Paragraph(match shape {
        Shape::Dnf => text!(
            "We look for a disjunctive normal form of this formula with the fewest terms, and then the \
             fewest literals.",
            "On cherche une forme normale disjonctive de cette formule ayant le moins de termes possible, \
             puis le moins de littéraux."
        ),
        Shape::Cnf => text!(
            "We look for a conjunctive normal form of this formula with the fewest clauses, and then the \
             fewest literals.",
            "On cherche une forme normale conjonctive de cette formule ayant le moins de clauses possible, \
             puis le moins de littéraux."
        ),
    })
}

struct Lesson<'a> {
    shape: Shape,
    names: &'a Names,
    dont_care: Option<&'a Formula>,
    primes: Option<Clauses>,
    blocks: Vec<Block>,
    choices: Steps,
    budget: Budget,
    has_fallen_back: bool,
}

impl Lesson<'_> {
    fn observe(&mut self, step: Step<'_>) {
        match step {
            Step::Primes(primes) => self.list_primes(primes),
            Step::Essential(essential) => self.list_essential(essential),
            Step::Conditions(conditions) => self.list_conditions(conditions),
            Step::Fallback => self.has_fallen_back = true,
            _ if self.budget.spend() => {
                choice(step).into_iter().for_each(|text| self.choices.push(0, text));
            }
            _ => (),
        }
    }

    fn is_dnf(&self) -> bool {
        self.shape == Shape::Dnf
    }

    fn implicant(&self, implicant: &[Lit]) -> Text {
        math::normal_form(self.shape, [implicant], self.names)
    }

    fn list_primes(&mut self, primes: &Clauses) {
        let (dnf, n) = (self.is_dnf(), primes.len());
        let title = text!("Prime {dnf|implicants|implicates}", "{dnf|Impliquants|Impliqués} premiers", dnf);
        let definition = match self.shape {
            Shape::Dnf => text!(
                "A prime implicant is a term that implies the formula, and no longer does if a literal is \
                 removed. It covers the models that make it true.",
                "Un impliquant premier est un terme qui implique la formule, et ne l'implique plus si on lui \
                 retire un littéral. Il couvre les modèles qui le rendent vrai."
            ),
            Shape::Cnf => text!(
                "A prime implicate is a clause that follows from the formula, and no longer does if a literal \
                 is removed. It covers the counter-models that make it false.",
                "Un impliqué premier est une clause qui est conséquence de la formule, et ne l'est plus si on \
                 lui retire un littéral. Il couvre les contre-modèles qui le rendent faux."
            ),
        };
        let count = if n == 0 {
            text!(
                "There is none, since the formula is {dnf|a contradiction|a tautology}.",
                "Il n'y en a aucun, car la formule est {dnf|une antilogie|une tautologie}.",
                dnf
            )
        } else {
            text!(
                "A minimal form is made of primes that together cover every {dnf|model|counter-model}. The \
                 formula has {n} {n|prime|primes}:",
                "Une forme minimale est faite d'{dnf|impliquants|impliqués} premiers qui, ensemble, couvrent \
                 tous les {dnf|modèles|contre-modèles}. La formule en a {n} :",
                dnf,
                n
            )
        };
        let lines = primes.iter().enumerate().map(|(prime, implicant)| {
            text!(
                "{name}: {implicant}",
                "{name} : {implicant}",
                name = name(prime),
                implicant = self.implicant(implicant)
            )
        });
        let list = shortened(lines);
        self.blocks.extend([Block::Heading(title), Block::Paragraph(definition.then(count))]);
        self.blocks.extend(list);
        self.primes = Some(primes.clone());
    }

    /// Each valuation to cover, in the order of a truth table, with the primes that cover it.
    fn covering_rows(&self, primes: &Clauses) -> Vec<(Vec<Lit>, Vec<usize>)> {
        let count = self.names.len();
        if !(1..=TABLE_VARIABLES).contains(&count) {
            return Vec::new();
        }
        let rows = (0..1_usize << count).map(|row| {
            let valuation: Vec<Lit> = self
                .names
                .variables()
                .map(|var| var.lit(row >> (count - 1 - var.index()) & 1 == 1))
                .collect();
            let agrees = |literal: &Lit| valuation.contains(literal) == self.is_dnf();
            let covering = (0..primes.len()).filter(|&prime| primes.get(prime).iter().all(agrees)).collect();
            (valuation, covering)
        });
        let is_free = |row: &[Lit]| {
            self.dont_care.is_some_and(|it| evaluate_with(it, |var| row[var.index()].is_positive(), |_| ()))
        };
        rows.filter(|(row, covering): &(Vec<_>, Vec<_>)| !covering.is_empty() && !is_free(row)).collect()
    }

    fn list_essential(&mut self, essential: &[usize]) {
        let Some(primes) = self.primes.as_ref().filter(|primes| !primes.is_empty()) else { return };
        let (dnf, rows) = (self.is_dnf(), self.covering_rows(primes));
        if (1..=TABLE_ROWS).contains(&rows.len()) && primes.len() <= TABLE_PRIMES {
            let table = covering_table(&rows, primes.len(), self.names);
            self.blocks.extend([
                Block::Heading(text!("Covering table", "Table de couverture")),
                Block::Paragraph(text!(
                    "Each row is a {dnf|model|counter-model}, with a mark under each prime that covers it. \
                     A mark that is alone in its row is circled.",
                    "Chaque ligne est un {dnf|modèle|contre-modèle}, avec une croix sous chaque \
                     {dnf|impliquant|impliqué} qui le couvre. Une croix seule sur sa ligne est entourée.",
                    dnf
                )),
                Block::Table(table),
            ]);
        }
        let definition = text!(
            "A prime is essential if it is the only one to cover some {dnf|model|counter-model}, so it must \
             be chosen.",
            "Un {dnf|impliquant|impliqué} premier est essentiel s'il est le seul à couvrir un certain \
             {dnf|modèle|contre-modèle} : il faut donc le choisir.",
            dnf
        );
        let found = match essential.len() {
            0 => text!("Here none is.", "Ici, aucun ne l'est."),
            n => text!("Here {list} {n|is|are}.", "Ici, c'est le cas de {list}.", n, list = names(essential)),
        };
        let reasons = essential.iter().filter_map(|&prime| {
            let (valuation, _) = rows.iter().find(|(_, covering)| *covering == [prime])?;
            let (name, valuation) = (name(prime), math::valuation(valuation.iter().copied(), self.names));
            Some(text!("Only {name} covers {valuation}.", "Seul {name} couvre {valuation}.", name, valuation))
        });
        let reasons = Block::List(reasons.collect());
        let title = text!("Essential primes", "{dnf|Impliquants|Impliqués} premiers essentiels", dnf);
        self.blocks.extend([Block::Heading(title), Block::Paragraph(definition.then(found)), reasons]);
    }

    fn list_conditions(&mut self, conditions: &[Vec<usize>]) {
        let dnf = self.is_dnf();
        if !conditions.is_empty() {
            self.blocks.push(Block::Heading(text!("Choice among the others", "Choix parmi les autres")));
            self.blocks.push(Block::Paragraph(text!(
                "Each {dnf|model|counter-model} that is not yet covered asks for one of the primes that cover \
                 it. This comes down to {n} {n|condition|conditions}:",
                "Chaque {dnf|modèle|contre-modèle} qui n'est pas encore couvert demande l'un des \
                 {dnf|impliquants|impliqués} qui le couvrent. Cela se ramène à {n} {n|condition|conditions} :",
                dnf,
                n = conditions.len()
            )));
            self.blocks.extend(shortened(conditions.iter().map(|condition| either(condition))));
        } else if self.primes.as_ref().is_some_and(|primes| !primes.is_empty()) {
            self.blocks.push(Block::Paragraph(text!(
                "This covers every {dnf|model|counter-model}, so nothing is left to choose.",
                "Tous les {dnf|modèles|contre-modèles} sont ainsi couverts : il ne reste rien à choisir.",
                dnf
            )));
        }
    }

    fn conclude(mut self, result: &Minimized) -> Vec<Block> {
        let implicants = &result.form.clauses;
        self.blocks.push(Block::Steps(self.choices));
        self.blocks.extend(self.budget.notice());
        self.blocks.push(Block::Heading(text!("Result", "Résultat")));
        if let Some(primes) = self.primes.filter(|_| !self.has_fallen_back && !implicants.is_empty()) {
            // The implicants are some of the primes, in the same order.
            let mut rest = implicants.iter().peekable();
            let chosen = (0..primes.len()).filter(|&prime| rest.next_if_eq(&primes.get(prime)).is_some());
            let list = Text::list(chosen.map(name));
            self.blocks.push(Block::Paragraph(text!("We keep {list}.", "On garde {list}.", list)));
        }
        self.blocks.extend(conclusion(&result.form, result.is_minimal));
        self.blocks
    }
}

/// The form, after its size and whether it is known to be minimal.
pub fn conclusion(form: &NormalForm, is_minimal: bool) -> Vec<Block> {
    let NormalForm { shape, clauses: implicants, .. } = form;
    let (n, literals) = (implicants.len(), implicants.literals().len());
    let counted = match shape {
        Shape::Dnf => text!("{n} {n|term|terms}", "{n} {n|terme|termes}", n),
        Shape::Cnf => text!("{n} {n|clause|clauses}", "{n} {n|clause|clauses}", n),
    };
    let size = text!(
        "{counted} and {literals} {literals|literal|literals}",
        "{counted} et {literals} {literals|littéral|littéraux}",
        counted,
        literals
    );
    let verdict = if is_minimal {
        text!("This form is minimal, with {size}:", "Cette forme est minimale, avec {size} :", size)
    } else {
        text!(
            "The budget ended before the search did. This is the shortest equivalent form found, with \
                 {size}, and it may not be minimal:",
            "Le budget s'est épuisé avant la fin de la recherche. Voici la plus courte forme équivalente \
                 trouvée, avec {size} ; elle n'est peut-être pas minimale :",
            size
        )
    };
    vec![Block::Paragraph(verdict), Block::Display(math::whole(&form.to_formula()))]
}

/// The sentence for a step of the choice.
fn choice(step: Step<'_>) -> Option<Text> {
    Some(match step {
        Step::Implied { condition, by } => text!(
            "Dominated condition: we drop “{condition}”, which follows from “{by}”.",
            "Condition dominée : on écarte « {condition} », qui découle de « {by} ».",
            condition = either(condition),
            by = either(by)
        ),
        Step::Dominated { prime, by } => text!(
            "Dominance: we drop {prime}, since {by} meets all its remaining conditions with no more literals.",
            "Dominance : on écarte {prime}, car {by} remplit toutes ses conditions restantes sans avoir plus de \
             littéraux.",
            prime = name(prime),
            by = name(by)
        ),
        Step::Forced(prime) => text!(
            "{prime} is now alone in a condition, so we choose it.",
            "{prime} est maintenant seul dans une condition : on le choisit.",
            prime = name(prime)
        ),
        Step::Searched { conditions, chosen, is_cheapest } => text!(
            "No rule shortens the conditions {conditions}: they form a cyclic core. Branch and bound gives \
             {chosen}, {is_cheapest|and shows that no choice is cheaper|but is stopped by the budget}.",
            "Aucune règle ne réduit les conditions {conditions} : elles forment un noyau cyclique. Une \
             recherche par séparation et évaluation donne {chosen}, \
             {is_cheapest|et montre qu'aucun choix ne coûte moins|mais le budget l'interrompt}.",
            conditions = Text::list(conditions.iter().map(|condition| {
                text!("“{condition}”", "« {condition} »", condition = either(condition))
            })),
            chosen = names(chosen),
            is_cheapest
        ),
        _ => return None,
    })
}

fn covering_table(rows: &[(Vec<Lit>, Vec<usize>)], primes: usize, names: &Names) -> Table {
    let header = names.variables().map(|var| math::variable(var, names)).chain((0..primes).map(name));
    let rows = rows.iter().map(|(valuation, covering)| {
        let values =
            valuation.iter().map(|literal| Text::verbatim(if literal.is_positive() { "1" } else { "0" }));
        let marks = (0..primes).map(|prime| match covering.contains(&prime) {
            true if covering.len() == 1 => math::symbol("⊗", r"\otimes"),
            true => math::symbol("×", r"\times"),
            false => Text::default(),
        });
        values.chain(marks).collect()
    });
    Table::new(header.collect(), rows.collect()).divided_before(names.len())
}

/// A list, with a notice if it is cut.
fn shortened(lines: impl ExactSizeIterator<Item = Text>) -> Vec<Block> {
    let (n, mut blocks) = (lines.len().saturating_sub(Budget::STEPS), Vec::new());
    blocks.push(Block::List(lines.take(Budget::STEPS).collect()));
    blocks.extend((n > 0).then(|| {
        Block::Notice(text!(
            "This list is shortened to {limit} lines: {n} more {n|is|are} left out.",
            "Cette liste est abrégée à {limit} lignes : {n} {n|autre est omise|autres sont omises}.",
            limit = Budget::STEPS,
            n
        ))
    }));
    blocks
}

fn name(prime: usize) -> Text {
    Text::verbatim(&format!("P{}", prime + 1))
}

fn names(primes: &[usize]) -> Text {
    Text::list(primes.iter().copied().map(name))
}

fn either(condition: &[usize]) -> Text {
    math::sequence(condition.iter().copied().map(name), &text!(" or ", " ou "))
}
