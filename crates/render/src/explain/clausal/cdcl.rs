//! Clause learning: the search up to each conflict, that conflict's graph, and the clause it teaches.

use std::collections::HashMap;

use verdict_cnf::{Clauses, Lit};
use verdict_logic::clausal::cdcl::{Analysis, Step, solve};
use verdict_logic::{Names, NormalForm};

use super::{conflict, forced, number, numbered_clauses, why_a_model};
use crate::{Block, Budget, Edge, Graph, Inline, Role, Steps, Text, Vertex, math, text};

/// The conflicts that are explained. Each takes about a page.
const CONFLICT_LIMIT: usize = 12;

/// Decides clauses by clause learning. A formula that takes too many conflicts to show gets no answer
/// here, and the working then says that the search goes on unseen.
pub fn cdcl(form: &NormalForm) -> (Option<Option<Vec<bool>>>, Vec<Block>) {
    let mut blocks = vec![
        Block::Heading(text!(
            "Conflict-driven clause learning (CDCL)",
            "Apprentissage de clauses par analyse des conflits (CDCL)"
        )),
        Block::Paragraph(text!(
            "Each decision gives a variable a value and opens a level, and unit propagation draws the consequences. When a clause becomes false, we work out which values caused that, learn a clause that forbids them together, and jump back to the first level at which that clause forces something.",
            "Chaque décision affecte une variable et ouvre un niveau, puis la propagation unitaire en tire les conséquences. Quand une clause devient fausse, on cherche quelles valeurs en sont la cause, on apprend une clause qui interdit leur combinaison, et on revient au premier niveau où cette clause impose une valeur.",
        )),
    ];
    blocks.extend(numbered_clauses(form));
    let mut narrator = Narrator {
        names: &form.names,
        clauses: form.clauses.clone(),
        blocks,
        search: Steps::default(),
        resolutions: Steps::default(),
        budget: Budget::default(),
        trail: Vec::new(),
        has_decided: false,
        conflicts: 0,
    };
    let answer = solve(form, CONFLICT_LIMIT, |step| narrator.observe(step)).ok();
    let Narrator { mut blocks, search, budget, trail, .. } = narrator;
    blocks.push(Block::Steps(search));
    blocks.extend(budget.notice());
    blocks.push(match answer {
        Some(Some(_)) => why_a_model(&trail, &form.names),
        Some(None) => Block::Paragraph(text!(
            "The empty clause follows from the given ones by resolution, so there is no model.",
            "La clause vide se déduit des clauses de départ par résolution : il n'y a donc pas de modèle.",
        )),
        None => Block::Notice(text!(
            "This explanation is shortened to {n} conflicts. The answer comes from the full solver, which searches in the same way.",
            "Cette explication est abrégée à {n} conflits. La réponse vient du solveur complet, qui procède de la même façon.",
            n = CONFLICT_LIMIT,
        )),
    });
    (answer, blocks)
}

struct Narrator<'a> {
    names: &'a Names,
    /// The given clauses, then the learned ones.
    clauses: Clauses,
    blocks: Vec<Block>,
    /// The steps since the last conflict, and those of its analysis.
    search: Steps,
    resolutions: Steps,
    budget: Budget,
    trail: Vec<Lit>,
    /// Whether `search` holds a decision, under which the propagations then go.
    has_decided: bool,
    conflicts: usize,
}

impl Narrator<'_> {
    fn observe(&mut self, step: Step<'_>) {
        let is_shown = self.budget.spend();
        if is_shown {
            self.tell(step);
        }
        match step {
            Step::Decide(literal, _) | Step::Propagate(literal, _) => self.trail.push(literal),
            Step::Learn(analysis) => {
                let mut decisions =
                    analysis.trail.iter().enumerate().filter(|(_, assigned)| assigned.reason.is_none());
                self.trail.truncate(decisions.nth(analysis.backjump_level).map_or(0, |(index, _)| index));
                self.clauses.push(analysis.learned).expect("the search holds these clauses too");
            }
            _ => {}
        }
    }

    fn tell(&mut self, step: Step<'_>) {
        let (names, depth) = (self.names, usize::from(self.has_decided));
        match step {
            Step::Decide(literal, level) => {
                self.has_decided = true;
                let value = math::assignment(literal, names);
                self.search.push(
                    0,
                    text!(
                        "Level {level}: decide {value}.",
                        "Niveau {level} : on décide {value}.",
                        level,
                        value
                    ),
                );
            }
            Step::Propagate(literal, position) => {
                self.search.push(depth, forced(literal, position, self.clauses.get(position), names))
            }
            Step::Conflict(position) => {
                self.search.push(depth, conflict(position, self.clauses.get(position), names))
            }
            Step::Satisfied => {
                self.search.push(depth, text!("Every clause is true.", "Toutes les clauses sont vraies."))
            }
            Step::Resolve { pivot, reason, resolvent } => self.resolutions.push(
                0,
                text!(
                    "Resolving on {var} with clause {reason} gives {resolvent}.",
                    "La résolution sur {var} avec la clause {reason} donne {resolvent}.",
                    var = math::variable(pivot.var(), names),
                    reason = number(reason),
                    resolvent = math::clause(resolvent, names),
                ),
            ),
            Step::Learn(analysis) => self.tell_analysis(analysis),
        }
    }

    fn tell_analysis(&mut self, analysis: Analysis<'_>) {
        let (names, start) = (self.names, number(analysis.conflict));
        self.conflicts += 1;
        self.has_decided = false;
        self.blocks.push(Block::Steps(std::mem::take(&mut self.search)));
        if self.clauses.get(analysis.conflict).is_empty() {
            return;
        }
        let method = if analysis.learned.is_empty() {
            text!(
                "No decision is left to undo. We resolve clause {start} with the clauses that forced its literals, latest first:",
                "Il ne reste aucune décision à annuler. On résout la clause {start} avec les clauses qui ont imposé ses littéraux, du plus récent au plus ancien :",
                start,
            )
        } else {
            text!(
                "We resolve clause {start} with the clauses that forced its literals, latest first, until only one literal of the current level is left:",
                "On résout la clause {start} avec les clauses qui ont imposé ses littéraux, du plus récent au plus ancien, jusqu'à ce qu'il ne reste qu'un littéral du niveau courant :",
                start,
            )
        };
        self.blocks.extend([
            Block::Heading(text!("Conflict {n}", "Conflit {n}", n = self.conflicts)),
            conflict_graph(analysis, names),
            Block::Paragraph(method),
            Block::Steps(std::mem::take(&mut self.resolutions)),
        ]);
        if let Some(&asserted) = analysis.learned.first() {
            self.blocks.push(Block::Paragraph(text!(
                "Every path from the last decision to the conflict passes through {uip}, the first unique implication point (UIP). We learn clause {number}, {learned}, and jump back to level {level}, where it is a unit.",
                "Tout chemin de la dernière décision au conflit passe par {uip}, le premier point d'implication unique (UIP). On apprend la clause {number}, {learned}, et on revient au niveau {level}, où elle est unitaire.",
                uip = math::literal(!asserted, names),
                number = number(analysis.clauses.len()),
                learned = math::clause(analysis.learned, names),
                level = analysis.backjump_level,
            )));
        }
    }
}

/// The true literals that lead to the conflict, each with edges from those that forced it.
fn conflict_graph(analysis: Analysis<'_>, names: &Names) -> Block {
    let caption = text!(
        "The conflict's implication graph: literals with their levels, and edges with their clauses",
        "Le graphe d'implication du conflit : les littéraux avec leur niveau, et les arcs avec leur clause",
    );
    let sink = Vertex { label: math::constant(false), component: None, role: Some(Role::Conflict) };
    let mut graph = Graph { caption, vertices: vec![sink], edges: Vec::new() };
    // For each true literal that is needed, the vertices that it helps to force, and by which clause.
    let mut consequences: HashMap<Lit, Vec<(usize, usize)>> = HashMap::new();
    let need_causes = |consequences: &mut HashMap<_, Vec<_>>, vertex: usize, position: usize| {
        for &literal in analysis.clauses.get(position) {
            consequences.entry(!literal).or_default().push((vertex, position));
        }
    };
    need_causes(&mut consequences, 0, analysis.conflict);
    let mut level = analysis.trail.iter().filter(|assigned| assigned.reason.is_none()).count();
    for assigned in analysis.trail.iter().rev() {
        if let Some(targets) = consequences.remove(&assigned.literal) {
            let from = graph.vertices.len();
            let is_uip = analysis.learned.first() == Some(&!assigned.literal);
            let role =
                if is_uip { Some(Role::Uip) } else { assigned.reason.is_none().then_some(Role::Decision) };
            let label = math::literal(assigned.literal, names).then(Text::verbatim(&format!("@{level}")));
            graph.vertices.push(Vertex { label, component: None, role });
            graph.edges.extend(targets.into_iter().map(|(to, position)| Edge {
                from,
                to,
                label: (position + 1).to_text(),
                route: None,
            }));
            assigned.reason.into_iter().for_each(|reason| need_causes(&mut consequences, from, reason));
        }
        level -= usize::from(assigned.reason.is_none());
    }
    // Causes read better before their effects.
    let last = graph.vertices.len() - 1;
    graph.vertices.reverse();
    graph.edges.reverse();
    graph.edges.iter_mut().for_each(|edge| (edge.from, edge.to) = (last - edge.from, last - edge.to));
    Block::Graph(graph)
}
