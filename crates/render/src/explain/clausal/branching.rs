//! Backtracking and DPLL: the branches as nested steps, and as a tree.

use verdict_cnf::Lit;
use verdict_logic::NormalForm;
use verdict_logic::clausal::branching::{self, Step};

use super::{Explained, conflict, forced, number, numbered_clauses, why_a_model};
use crate::{Block, Budget, Steps, Text, Tree, math, text};

/// Decides clauses by backtracking.
pub fn backtrack(form: &NormalForm) -> Explained {
    let mut narrator = Narrator::new(form);
    let model = branching::backtrack(form, |step| narrator.observe(step));
    let idea = text!(
        "We give the variables values in order, 1 first. After each, we evaluate the clauses in three values. If all are true, we stop. If one is false, we undo the latest choices and try the other value. Otherwise the result is unknown, and we go on.",
        "On affecte les variables dans l'ordre, en commençant par 1. Après chaque affectation, on évalue les clauses en logique à trois valeurs. Si toutes sont vraies, on s'arrête. Si l'une est fausse, on annule les derniers choix et on essaie l'autre valeur. Sinon, le résultat est indéterminé et on continue.",
    );
    narrator.finish(text!("Backtracking", "Retour sur trace"), idea, model)
}

/// Decides clauses by DPLL.
pub fn dpll(form: &NormalForm) -> Explained {
    let mut narrator = Narrator::new(form);
    let model = branching::dpll(form, |step| narrator.observe(step));
    let idea = text!(
        "This is backtracking with two rules that spare choices. Unit propagation: if all the literals of a clause but one are false, that one must be true. Pure literal: if a literal's negation is in no clause that is left, making it true can do no harm.",
        "C'est un retour sur trace, avec deux règles qui évitent des choix. Propagation unitaire : si tous les littéraux d'une clause sont faux sauf un, celui-ci doit être vrai. Littéral pur : si la négation d'un littéral n'apparaît dans aucune clause restante, on ne perd rien à le rendre vrai.",
    );
    narrator.finish(text!("DPLL", "Algorithme DPLL"), idea, model)
}

struct Narrator<'a> {
    form: &'a NormalForm,
    steps: Steps,
    budget: Budget,
    tree: Tree,
    /// The true literals of the current branch, and where each choice stands among them.
    branch: Vec<Lit>,
    choices: Vec<usize>,
}

impl<'a> Narrator<'a> {
    fn new(form: &'a NormalForm) -> Self {
        let tree = Tree::new(text!("The search tree", "L'arbre de recherche"));
        Self {
            form,
            steps: Steps::default(),
            budget: Budget::default(),
            tree,
            branch: Vec::new(),
            choices: Vec::new(),
        }
    }

    fn observe(&mut self, step: Step) {
        self.draw(step);
        if let Step::Choose(_, depth) = step {
            self.branch.truncate(self.choices.get(depth).copied().unwrap_or(usize::MAX));
            self.choices.truncate(depth);
        }
        if self.budget.spend() {
            self.steps.push(self.choices.len(), self.sentence(step));
        }
        match step {
            Step::Choose(literal, _) => {
                self.choices.push(self.branch.len());
                self.branch.push(literal);
            }
            Step::Propagate(literal, _) | Step::Pure(literal) => self.branch.push(literal),
            Step::Conflict(_) | Step::Satisfied => {}
        }
    }

    /// A node is drawn when its inferences have ended: at a leaf, or at the first choice below it.
    fn draw(&mut self, step: Step) {
        let leaf = match step {
            Step::Choose(literal, _) if literal.is_positive() => None,
            Step::Conflict(_) => Some(false),
            Step::Satisfied => Some(true),
            _ => return,
        };
        if self.tree.is_full() {
            return self.tree.skip(1);
        }
        let (names, choice) = (&self.form.names, self.choices.last().copied());
        let edge = choice.map(|index| math::assignment(self.branch[index], names)).unwrap_or_default();
        let inferred =
            math::valuation(self.branch[choice.map_or(0, |index| index + 1)..].iter().copied(), names);
        let ending = match step {
            Step::Choose(literal, _) => {
                text!("{var}?", "{var} ?", var = math::variable(literal.var(), names))
            }
            Step::Conflict(position) => text!("{number} false", "{number} fausse", number = number(position)),
            _ => text!("model", "modèle"),
        };
        let label = if inferred.is_empty() {
            ending
        } else {
            text!("{inferred}; {ending}", "{inferred} ; {ending}", inferred, ending)
        };
        self.tree.push(self.choices.len(), edge, label);
        leaf.into_iter().for_each(|outcome| self.tree.mark(outcome));
    }

    fn sentence(&self, step: Step) -> Text {
        let NormalForm { names, clauses, .. } = self.form;
        match step {
            Step::Choose(literal, _) => {
                let value = math::assignment(literal, names);
                if literal.is_positive() {
                    text!("Try {value}.", "On essaie {value}.", value)
                } else {
                    text!(
                        "Undo that branch, and try {value}.",
                        "On annule cette branche et on essaie {value}.",
                        value
                    )
                }
            }
            Step::Propagate(literal, position) => forced(literal, position, clauses.get(position), names),
            Step::Pure(literal) => text!(
                "The literal {literal} is pure: {value}.",
                "Le littéral {literal} est pur : {value}.",
                literal = math::literal(literal, names),
                value = math::assignment(literal, names),
            ),
            Step::Conflict(position) => conflict(position, clauses.get(position), names),
            Step::Satisfied => text!("Every clause is true.", "Toutes les clauses sont vraies."),
        }
    }

    fn finish(self, title: Text, idea: Text, model: Option<Vec<bool>>) -> Explained {
        let mut blocks = vec![Block::Heading(title), Block::Paragraph(idea)];
        blocks.extend(numbered_clauses(self.form));
        blocks.push(Block::Steps(self.steps));
        blocks.extend(self.budget.notice());
        blocks.push(Block::Tree(self.tree));
        blocks.push(match model {
            Some(_) => why_a_model(&self.branch, &self.form.names),
            None => Block::Paragraph(text!(
                "Every branch ends in a false clause, so there is no model.",
                "Chaque branche aboutit à une clause fausse : il n'y a donc pas de modèle.",
            )),
        });
        (model, blocks)
    }
}
