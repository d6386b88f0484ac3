//! Names for long contexts, as in `Γ1 = p → q, q → r` and `Γ2 = Γ1, ¬r, p`.

use std::collections::{HashMap, HashSet};

use verdict_logic::Id;
use verdict_logic::deduction::Proof;

use crate::{Language, math};

/// A context gets a name if that saves this many characters, in at least this many steps, of which some would have a
/// context as long as this.
const SAVING: usize = 10;
const OFTEN: usize = 3;
const LONG: usize = 16;

/// The position of a name, and then further hypotheses.
pub(super) type Shown = (Option<usize>, Vec<Id>);

pub(super) struct Contexts {
    /// Each name with what it stands for.
    pub definitions: Vec<(String, Shown)>,
    /// The context of each step. The last is written in full.
    pub of_steps: Vec<Shown>,
}

impl Contexts {
    pub fn new(proof: &Proof) -> Self {
        let all = || proof.steps.iter().map(|step| &step.sequent.context[..]);
        let hypotheses: HashSet<Id> = all().flatten().copied().collect();
        let characters =
            |id| math::formula(&proof.arena, id, &proof.names).plain(Language::English).chars().count();
        let widths: HashMap<Id, usize> =
            hypotheses.into_iter().map(|id| (id, characters(id) + ", ".len())).collect();
        let width = |id: &Id| widths[id];
        let (mut shown, mut meanings) = (HashMap::<&[Id], Shown>::new(), Vec::new());
        // From the root up, so that a context comes after the one that it extends.
        for context in all().rev() {
            if shown.contains_key(context) {
                continue;
            }
            let mut short =
                match context.split_last().and_then(|(last, rest)| Some((*last, shown.get(rest)?))) {
                    Some((last, (name, formulas))) => (*name, [&formulas[..], &[last]].concat()),
                    None => (None, context.to_vec()),
                };
            let saving: usize = short.1.iter().map(width).sum();
            let extensions = || all().filter_map(|other| other.strip_prefix(context));
            let longest = extensions().map(|more| more.iter().map(width).sum()).max().unwrap_or(0);
            if saving >= SAVING && saving + longest >= LONG && extensions().count() >= OFTEN {
                let name = (Some(meanings.len()), Vec::new());
                meanings.push(std::mem::replace(&mut short, name));
            }
            shown.insert(context, short);
        }
        let mut of_steps: Vec<Shown> = all().map(|context| shown[context].clone()).collect();
        of_steps
            .last_mut()
            .into_iter()
            .zip(all().next_back())
            .for_each(|(last, full)| *last = (None, full.to_vec()));
        let is_free = |stem: &String| !proof.names.iter().any(|name| name.starts_with(stem));
        let stem = (1..)
            .flat_map(|length| ["Γ", "Δ"].map(|letter| letter.repeat(length)))
            .find(is_free)
            .unwrap_or_default();
        let is_alone = meanings.len() == 1;
        let names = (1..).map(|number| if is_alone { stem.clone() } else { format!("{stem}{number}") });
        Self { definitions: names.zip(meanings).collect(), of_steps }
    }

    /// The members of a context, each as `name` or `formula` writes it.
    pub fn members<T>(
        &self,
        (name, formulas): &Shown,
        write_name: impl Fn(&str) -> T,
        write: impl Fn(Id) -> T,
    ) -> Vec<T> {
        name.iter()
            .map(|&name| write_name(&self.definitions[name].0))
            .chain(formulas.iter().map(|&id| write(id)))
            .collect()
    }
}
