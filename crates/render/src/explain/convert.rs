//! Normal forms: the chain of equivalent formulas with the laws that it uses, or the rows of the table.

use verdict_cnf::Lit;
use verdict_logic::convert::{self, Rule, Step, TooMany};
use verdict_logic::{Connective, Formula, NormalForm, Shape};

use crate::math::sign;
use crate::{Block, Budget, Derivation, Table, Text, math, text};

/// A step costs as much as its formula, so none is shown after a formula with more subformulas than this.
const LARGEST_FORMULA: usize = 5_000;

/// The negation normal form, and how it is reached.
pub fn nnf(formula: &Formula) -> (Formula, Vec<Block>) {
    // No rule on the way to a negation normal form depends on the shape.
    let mut working = Working::new(formula, Shape::Cnf);
    let nnf = convert::to_nnf(formula, |step| working.record(step));
    let plan = text!(
        "A formula is in negation normal form when it is made of literals, {and} and {or} alone. We replace \
         the other connectives by their definitions, then push the negations down to the variables.",
        "Une formule est en forme normale négative lorsqu'elle n'est faite que de littéraux, de {and} et de \
         {or}. On remplace les autres connecteurs par leur définition, puis on fait descendre les négations \
         jusqu'aux variables.",
        and = sign(Connective::And),
        or = sign(Connective::Or),
    );
    let mut blocks = working.finish(plan);
    blocks.push(Block::Paragraph(text!("The negation normal form is:", "La forme normale négative est :")));
    blocks.push(Block::Display(math::whole(&nnf)));
    (nnf, blocks)
}

/// An equivalent CNF or DNF, and how it is reached.
pub fn normal_form(
    formula: &Formula,
    shape: Shape,
    limit: usize,
) -> Result<(NormalForm, Vec<Block>), TooMany> {
    let mut working = Working::new(formula, shape);
    let form = convert::to_normal_form(formula, shape, limit, |step| working.record(step))?;
    let mut blocks = working.finish(text!(
        "A {cnf|conjunctive|disjunctive} normal form is a {cnf|conjunction of clauses|disjunction of terms}, \
         each a {cnf|disjunction|conjunction} of literals. We keep only {not}, {and} and {or}, push the \
         negations down to the variables, then distribute {inner} over {outer}.",
        "Une forme normale {cnf|conjonctive|disjonctive} est une {cnf|conjonction de clauses|disjonction de \
         termes}, qui sont des {cnf|disjonctions|conjonctions} de littéraux. On se ramène à {not}, {and} et \
         {or}, on fait descendre les négations jusqu'aux variables, puis on distribue {inner} sur {outer}.",
        cnf = shape == Shape::Cnf,
        not = math::symbol("¬", r"\neg"),
        and = sign(Connective::And),
        or = sign(Connective::Or),
        inner = sign(shape.inner()),
        outer = sign(shape.outer()),
    ));
    let count = if shape == Shape::Cnf {
        text!("{n} {n|clause|clauses}", "{n} {n|clause|clauses}", n = form.clauses.len())
    } else {
        text!("{n} {n|term|terms}", "{n} {n|terme|termes}", n = form.clauses.len())
    };
    blocks.push(Block::Paragraph(text!(
        "The {cnf|conjunctive|disjunctive} normal form has {count}:",
        "La forme normale {cnf|conjonctive|disjonctive} obtenue compte {count} :",
        cnf = shape == Shape::Cnf,
        count,
    )));
    blocks.push(display(&form));
    Ok((form, blocks))
}

/// The canonical CNF or DNF, and the row of the truth table that gives each of its clauses.
pub fn canonical_form(
    formula: &Formula,
    shape: Shape,
    limit: usize,
) -> Result<(NormalForm, Vec<Block>), TooMany> {
    let (names, cnf) = (formula.names(), shape == Shape::Cnf);
    let (mut budget, mut rows) = (Budget::default(), Vec::new());
    let form = convert::to_canonical_form(formula, shape, limit, |clause| {
        if budget.spend() {
            let row = clause.iter().map(|&literal| -> Lit {
                if cnf { !literal } else { literal }
            });
            rows.push(vec![math::valuation(row, names), math::normal_form(shape, [clause], names)]);
        }
    })?;
    let mut blocks = vec![
        Block::Display(math::whole(formula)),
        Block::Paragraph(text!(
            "Each valuation that makes this formula {cnf|false|true} gives a {cnf|maxterm|minterm}: the \
             {cnf|disjunction|conjunction} of all the variables, each negated where it is {cnf|true|false}. \
             It is {cnf|false|true} under that valuation and no other.",
            "Chaque valuation qui rend cette formule {cnf|fausse|vraie} donne un {cnf|maxterme|minterme} : la \
             {cnf|disjonction|conjonction} de toutes les variables, en niant celles qui sont \
             {cnf|vraies|fausses}. Il est {cnf|faux|vrai} pour cette valuation, et pour elle seule.",
            cnf,
        )),
    ];
    let conclusion = if rows.is_empty() {
        text!(
            "There is no such valuation: the formula is a {cnf|tautology|contradiction}, and its canonical \
             form is the empty {cnf|conjunction|disjunction}:",
            "Il n'existe aucune telle valuation : la formule est une {cnf|tautologie|antilogie}, et sa forme \
             canonique est la {cnf|conjonction|disjonction} vide :",
            cnf,
        )
    } else {
        let header = vec![
            text!("{cnf|Counter-model|Model}", "{cnf|Contre-modèle|Modèle}", cnf),
            text!("{cnf|Maxterm|Minterm}", "{cnf|Maxterme|Minterme}", cnf),
        ];
        blocks.push(Block::Table(Table::new(header, rows)));
        blocks.extend(budget.notice());
        text!(
            "The canonical {cnf|conjunctive|disjunctive} normal form is the {cnf|conjunction of the \
             maxterms|disjunction of the minterms}, of which there {n|is|are} {n}:",
            "La forme normale {cnf|conjonctive|disjonctive} canonique est la {cnf|conjonction des \
             maxtermes|disjonction des mintermes}, au nombre de {n} :",
            cnf,
            n = form.clauses.len(),
        )
    };
    blocks.extend([Block::Paragraph(conclusion), display(&form)]);
    Ok((form, blocks))
}

fn display(form: &NormalForm) -> Block {
    Block::Display(math::normal_form(form.shape, form.clauses.iter(), &form.names))
}

/// The derivation so far.
struct Working {
    shape: Shape,
    derivation: Derivation,
    budget: Budget,
    /// The rules that are shown, each once.
    rules: Vec<Rule>,
    is_too_large: bool,
    /// The steps that came after a formula that is too large.
    left_out: usize,
}

impl Working {
    fn new(formula: &Formula, shape: Shape) -> Self {
        Self {
            shape,
            derivation: Derivation::new(math::whole(formula)),
            budget: Budget::default(),
            rules: Vec::new(),
            is_too_large: is_too_large(formula),
            left_out: 0,
        }
    }

    fn record(&mut self, step: Step<'_>) {
        if self.is_too_large {
            self.left_out += 1;
        } else if self.budget.spend() {
            let formula = step.formula();
            self.is_too_large = is_too_large(&formula);
            self.derivation.push(math::whole(&formula), name(step.rule, self.shape));
            self.rules.extend(Some(step.rule).filter(|rule| !self.rules.contains(rule)));
        }
    }

    fn finish(self, plan: Text) -> Vec<Block> {
        let mut blocks = vec![Block::Paragraph(plan)];
        if self.derivation.is_empty() && self.left_out == 0 {
            let remark =
                text!("The formula is in that form already.", "La formule est déjà sous cette forme.");
            blocks.push(Block::Paragraph(remark));
            return blocks;
        }
        blocks.push(Block::Derivation(self.derivation));
        blocks.extend(self.budget.notice());
        blocks.extend((self.left_out > 0).then(|| {
            Block::Notice(text!(
                "This explanation is shortened, because the formula has over {LARGEST_FORMULA} subformulas: \
                 {n} {n|step is|steps are} left out.",
                "Cette explication est abrégée, car la formule a plus de {LARGEST_FORMULA} sous-formules : \
                 {n} {n|étape est omise|étapes sont omises}.",
                LARGEST_FORMULA,
                n = self.left_out,
            ))
        }));
        if !self.rules.is_empty() {
            let laws = self.rules.iter().map(|&rule| {
                let (name, law) = (name(rule, self.shape), law(rule, self.shape));
                text!("{name}: {law}", "{name} : {law}", name, law)
            });
            let n = self.rules.len();
            let lead = text!("{n|Rule|Rules} used:", "{n|Règle utilisée|Règles utilisées} :", n);
            blocks.extend([Block::Paragraph(lead), Block::List(laws.collect())]);
        }
        blocks
    }
}

fn is_too_large(formula: &Formula) -> bool {
    formula.arena().ids().len() > LARGEST_FORMULA
}

fn name(rule: Rule, shape: Shape) -> Text {
    let cnf = shape == Shape::Cnf;
    match rule {
        Rule::Constants => text!("removal of constants", "élimination des constantes"),
        Rule::Counts => text!("definition of the counts", "définition des contraintes de cardinalité"),
        Rule::Definition(Connective::Implies) => {
            text!("removal of implications", "élimination des implications")
        }
        Rule::Definition(Connective::Iff) => text!("removal of equivalences", "élimination des équivalences"),
        Rule::Definition(Connective::Xor) => text!("removal of exclusive or", "élimination du ou exclusif"),
        Rule::Definition(Connective::Nand) => text!("removal of nand", "élimination du non-et"),
        Rule::Definition(_) => text!("removal of nor", "élimination du non-ou"),
        Rule::DeMorgan => text!("De Morgan's laws", "lois de De Morgan"),
        Rule::DoubleNegation => text!("double negation", "double négation"),
        Rule::Distribution => text!("distributivity", "distributivité"),
        Rule::Repetition => text!("idempotence", "idempotence"),
        Rule::Opposition => {
            text!("{cnf|excluded middle|non-contradiction}", "{cnf|tiers exclu|non-contradiction}", cnf)
        }
        Rule::Absorption => text!("absorption", "absorption"),
        Rule::AllAtOnce => text!("distributivity and simplification", "distributivité et simplification"),
    }
}

/// What a rule says.
fn law(rule: Rule, shape: Shape) -> Text {
    use math::symbol;
    let cnf = shape == Shape::Cnf;
    let by_shape = |for_cnf, for_dnf| if cnf { for_cnf } else { for_dnf };
    match rule {
        Rule::Constants => math::sequence(
            [
                symbol("A ∧ ⊤ ≡ A", r"A \land \top \equiv A"),
                symbol("A ∧ ⊥ ≡ ⊥", r"A \land \bot \equiv \bot"),
                symbol("A ∨ ⊤ ≡ ⊤", r"A \lor \top \equiv \top"),
                symbol("A ∨ ⊥ ≡ A", r"A \lor \bot \equiv A"),
                Text::verbatim("etc."),
            ],
            &Text::verbatim(", "),
        ),
        Rule::Counts => text!(
            "at least k of n formulas are true when some k are all true, that is, when any n − k + 1 include \
             a true one; at most k are true when at least n − k are false",
            "au moins k formules sur n sont vraies si k d'entre elles le sont à la fois, c'est-à-dire si tout \
             choix de n − k + 1 en contient une vraie ; au plus k sont vraies si au moins n − k sont fausses",
        ),
        Rule::Definition(Connective::Implies) => symbol("A → B ≡ ¬A ∨ B", r"A \to B \equiv \neg A \lor B"),
        Rule::Definition(Connective::Iff) => symbol(
            "A ↔ B ≡ (¬A ∨ B) ∧ (A ∨ ¬B) ≡ (A ∧ B) ∨ (¬A ∧ ¬B)",
            r"A \leftrightarrow B \equiv (\neg A \lor B) \land (A \lor \neg B) \equiv (A \land B) \lor (\neg A \land \neg B)",
        ),
        Rule::Definition(Connective::Xor) => symbol(
            "A ⊕ B ≡ (A ∨ B) ∧ (¬A ∨ ¬B) ≡ (A ∧ ¬B) ∨ (¬A ∧ B)",
            r"A \oplus B \equiv (A \lor B) \land (\neg A \lor \neg B) \equiv (A \land \neg B) \lor (\neg A \land B)",
        ),
        Rule::Definition(Connective::Nand) => {
            symbol("A ↑ B ≡ ¬(A ∧ B)", r"A \uparrow B \equiv \neg(A \land B)")
        }
        Rule::Definition(_) => symbol("A ↓ B ≡ ¬(A ∨ B)", r"A \downarrow B \equiv \neg(A \lor B)"),
        Rule::DeMorgan => Text::list([
            symbol("¬(A ∧ B) ≡ ¬A ∨ ¬B", r"\neg(A \land B) \equiv \neg A \lor \neg B"),
            symbol("¬(A ∨ B) ≡ ¬A ∧ ¬B", r"\neg(A \lor B) \equiv \neg A \land \neg B"),
        ]),
        Rule::DoubleNegation => symbol("¬¬A ≡ A", r"\neg\neg A \equiv A"),
        Rule::Distribution => by_shape(
            symbol(
                "A ∨ (B ∧ C) ≡ (A ∨ B) ∧ (A ∨ C)",
                r"A \lor (B \land C) \equiv (A \lor B) \land (A \lor C)",
            ),
            symbol(
                "A ∧ (B ∨ C) ≡ (A ∧ B) ∨ (A ∧ C)",
                r"A \land (B \lor C) \equiv (A \land B) \lor (A \land C)",
            ),
        ),
        Rule::Repetition => {
            by_shape(symbol("A ∨ A ≡ A", r"A \lor A \equiv A"), symbol("A ∧ A ≡ A", r"A \land A \equiv A"))
        }
        Rule::Opposition => text!(
            "{law}, so a {cnf|clause|term} that holds a literal and its negation is dropped",
            "{law}, donc on supprime {cnf|toute clause|tout terme} qui contient un littéral et sa négation",
            law = by_shape(
                symbol("A ∨ ¬A ≡ ⊤", r"A \lor \neg A \equiv \top"),
                symbol("A ∧ ¬A ≡ ⊥", r"A \land \neg A \equiv \bot"),
            ),
            cnf,
        ),
        Rule::Absorption => text!(
            "{law}, so a {cnf|clause|term} that holds all the literals of another is dropped",
            "{law}, donc on supprime {cnf|toute clause|tout terme} qui contient tous les littéraux \
             {cnf|d'une autre|d'un autre}",
            law = by_shape(
                symbol("A ∧ (A ∨ B) ≡ A", r"A \land (A \lor B) \equiv A"),
                symbol("A ∨ (A ∧ B) ≡ A", r"A \lor (A \land B) \equiv A"),
            ),
            cnf,
        ),
        Rule::AllAtOnce => text!(
            "the formulas in between are too long to write, so we distribute everywhere and drop the needless \
             {cnf|clauses|terms} in one step",
            "les formules intermédiaires sont trop longues pour être écrites ; on distribue donc partout et on \
             supprime les {cnf|clauses|termes} inutiles en une seule étape",
            cnf,
        ),
    }
}
