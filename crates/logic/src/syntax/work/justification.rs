//! The names of the rules, as people write them: `→e 1, 2`, `->E`, `and-intro`, `∧e_g (3)`, `raa`.

use crate::deduction::Rule::{self, *};

const NAMES: [(&[&str], Rule); 7] = [
    (&["ax", "axiom", "axiome", "hyp", "hypothesis", "hypothèse"], Axiom),
    (&["weak", "weakening", "aff", "affaiblissement"], Weakening),
    (&["em", "lem", "te", "t.e", "excludedmiddle", "tiersexclu"], ExcludedMiddle),
    (&["raa", "reductio", "absurde"], Reductio),
    (&["mp", "modusponens"], ImpliesElimination),
    (&["efq", "exfalso"], FalseElimination),
    (&["cases", "cas"], OrElimination),
];
/// The spellings of each connective, with its introduction and its elimination.
const CONNECTIVES: [(&[&str], [Option<Rule>; 2]); 7] = [
    (
        &["∧", "&", "&&", "/\\", "^", "and", "et", "\\land", "\\wedge"],
        [Some(AndIntroduction), Some(AndElimination)],
    ),
    (
        &["∨", "|", "||", "\\/", "v", "or", "ou", "\\lor", "\\vee"],
        [Some(OrIntroduction), Some(OrElimination)],
    ),
    (
        &["→", "⇒", ">", "=>", "imp", "implies", "\\to", "\\rightarrow"],
        [Some(ImpliesIntroduction), Some(ImpliesElimination)],
    ),
    (&["¬", "!", "~", "not", "non", "\\neg", "\\lnot"], [Some(NotIntroduction), Some(NotElimination)]),
    (
        &["↔", "⇔", "<>", "<=>", "iff", "ssi", "\\leftrightarrow"],
        [Some(IffIntroduction), Some(IffElimination)],
    ),
    (&["⊤", "true", "vrai", "\\top"], [Some(TrueIntroduction), None]),
    (&["⊥", "false", "faux", "\\bot"], [None, Some(FalseElimination)]),
];
const KINDS: [&[&str]; 2] =
    [&["i", "intro", "introduction"], &["e", "elim", "élim", "elimination", "élimination"]];
/// Some courses say which side of a conjunction or a disjunction is meant.
const SIDES: [&str; 7] = ["", "g", "d", "l", "r", "1", "2"];

/// The rule, if one is named, and the numbers of the lines.
pub(super) fn read(text: &str) -> Option<(Option<Rule>, Vec<u64>)> {
    let (mut name, mut cited) = (String::new(), Vec::new());
    for word in text.to_lowercase().split(|it: char| it.is_whitespace() || ",;()".contains(it)) {
        match word.trim_end_matches('.').parse() {
            Ok(number) => cited.push(number),
            Err(_) if ["from", "on", "sur"].contains(&word) => {}
            Err(_) if ["and", "et"].contains(&word) && !cited.is_empty() => {}
            Err(_) => name.extend(word.trim_end_matches('.').chars().filter(|&it| !"-−_{}$".contains(it))),
        }
    }
    if name.is_empty() { Some((None, cited)) } else { Some((Some(rule(&name)?), cited)) }
}

fn rule(name: &str) -> Option<Rule> {
    let named = NAMES.iter().find(|(names, _)| names.contains(&name)).map(|&(_, rule)| rule);
    let is_kind = |rest: &str, kind: usize| {
        KINDS[kind]
            .iter()
            .filter_map(|word| rest.strip_prefix(word))
            .any(|side| SIDES.contains(&side.trim_start_matches('^')))
    };
    named.or_else(|| {
        CONNECTIVES.iter().find_map(|(signs, rules)| {
            let mut rests =
                signs.iter().flat_map(|sign| [name.strip_prefix(sign), name.strip_suffix(sign)]).flatten();
            rests.find_map(|rest| rules[(0..2).find(|&kind| is_kind(rest, kind))?])
        })
    })
}
