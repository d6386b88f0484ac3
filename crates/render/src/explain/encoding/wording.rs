//! The sentences that explain an encoding.

use verdict_logic::encoding::{Counting, Direction, Encoded, Encoding};
use verdict_logic::{Formula, Node};

use crate::{Text, text};

pub fn method(encoding: Encoding, formula: &Formula) -> Text {
    let principle = match encoding {
        Encoding::Tseitin => text!(
            "Tseitin's encoding gives a new variable to each compound subformula, and adds clauses that make \
             the two equivalent. It then requires each conjunct of the formula. What is a clause already \
             needs no new variable, and neither does a negation.",
            "La transformation de Tseitin associe une nouvelle variable à chaque sous-formule composée, et \
             ajoute des clauses qui les rendent équivalentes. Elle impose ensuite chaque membre de la \
             conjonction. Ni une clause ni une négation ne demandent de nouvelle variable."
        ),
        Encoding::Polarity => text!(
            "The polarity encoding, due to Plaisted and Greenbaum, gives a new variable to each compound \
             subformula, as Tseitin's does, but states only the half of the equivalence that is needed. The \
             variable implies a subformula that occurs positively, and follows from one that occurs negatively.",
            "Le codage par polarité, dû à Plaisted et Greenbaum, associe comme celui de Tseitin une nouvelle \
             variable à chaque sous-formule composée, mais ne garde que le sens utile de l'équivalence. La \
             variable implique une sous-formule de polarité positive, et découle d'une sous-formule de \
             polarité négative."
        ),
        Encoding::Selector => text!(
            "The selector encoding works on the negation normal form. A conjunction joins the clauses of its \
             two sides. A disjunction takes a new variable of its own, its selector, and adds it to each \
             clause on the left and its negation to each clause on the right. Whatever its value, one side \
             must then hold.",
            "Le codage par sélecteurs part de la forme normale négative. Une conjonction réunit les clauses de \
             ses deux membres. Une disjonction reçoit sa propre variable fraîche, son sélecteur, que l'on \
             ajoute à chaque clause de gauche, et dont on ajoute la négation à chaque clause de droite. Quelle \
             que soit sa valeur, l'un des deux membres doit alors être vrai."
        ),
    };
    let arena = formula.arena();
    if !arena.ids().any(|id| matches!(arena.node(id), Node::Constant(_))) {
        return principle;
    }
    principle.then(text!("Constants are folded first.", "Les constantes sont d'abord éliminées."))
}

pub fn counting(count: Text, method: Counting) -> Text {
    match method {
        Counting::Subsets => text!(
            "The constraint {count} needs no counter: it only rules out each smallest set of operands that \
             would break it.",
            "La contrainte {count} se passe de compteur : il suffit d'exclure chaque ensemble minimal \
             d'opérandes qui la violerait.",
            count
        ),
        Counting::Groups => text!(
            "The constraint {count} is cut into small groups. It rules out pairs within each group, and then \
             among variables that stand for the groups.",
            "La contrainte {count} est découpée en petits groupes. On exclut les paires dans chaque groupe, \
             puis entre des variables qui représentent les groupes.",
            count
        ),
        Counting::Unary => text!(
            "The constraint {count} gets a counter in unary, which counts each half of the operands and adds \
             the two results.",
            "La contrainte {count} reçoit un compteur en unaire, qui compte chaque moitié des opérandes puis \
             additionne les deux résultats.",
            count
        ),
        Counting::Diagram => text!(
            "The constraint {count} gets a decision diagram, which takes the operands from the heaviest down and \
             keeps track of the amount that is still missing.",
            "La contrainte {count} reçoit un diagramme de décision, qui prend les opérandes du plus lourd au plus \
             léger et retient la quantité qui manque encore.",
            count
        ),
        Counting::Binary => text!(
            "The constraint {count} is so large that it gets a counter in binary, made of full adders.",
            "La contrainte {count} est si grande qu'elle reçoit un compteur en binaire, fait d'additionneurs \
             complets.",
            count
        ),
    }
}

pub fn stands_for(auxiliary: Text, meaning: Text) -> Text {
    text!(
        "The new variable {auxiliary} stands for {meaning}.",
        "La nouvelle variable {auxiliary} représente {meaning}.",
        auxiliary,
        meaning
    )
}

pub fn tally(n: u32, operands: Text, value: bool) -> Text {
    if value {
        text!(
            "“at least {n} of {operands} {n|is|are} true”",
            "« au moins {n} {n|formule|formules} de {operands} {n|est vraie|sont vraies} »",
            n,
            operands
        )
    } else {
        text!(
            "“at least {n} of {operands} {n|is|are} false”",
            "« au moins {n} {n|formule|formules} de {operands} {n|est fausse|sont fausses} »",
            n,
            operands
        )
    }
}

pub fn inside(count: Text) -> Text {
    text!("a gate in the circuit for {count}", "une porte du circuit de {count}", count)
}

pub fn defined_by(definition: Option<Text>, direction: Direction) -> Text {
    let Some(definition) = definition else {
        return match direction {
            Direction::Both => text!("Its clauses are:", "Ses clauses sont :"),
            Direction::Implies => text!("It only has to imply that:", "Il suffit qu'elle l'implique :"),
            Direction::ImpliedBy => {
                text!("It only has to follow from that:", "Il suffit qu'elle en découle :")
            }
        };
    };
    match direction {
        Direction::Both => {
            text!("As clauses, {definition} is:", "Sous forme clausale, {definition} s'écrit :", definition)
        }
        Direction::Implies | Direction::ImpliedBy => text!(
            "It occurs only {positive|positively|negatively}, so {definition} is enough:",
            "Sa polarité est {positive|positive|négative}, donc {definition} suffit :",
            positive = direction == Direction::Implies,
            definition,
        ),
    }
}

pub fn already_a_clause(part: Text) -> Text {
    text!(
        "{part} is a clause already, and stays as it is.",
        "{part} est déjà une clause, que l'on garde telle quelle.",
        part
    )
}

pub fn required(part: Text, value: bool) -> Text {
    text!("{part} must be {value}:", "{part} doit être {value|vraie|fausse} :", part, value)
}

pub fn nothing_to_add() -> Text {
    text!(
        "No clause is needed: this always holds, or is required already.",
        "Aucune clause n'est nécessaire : c'est toujours le cas, ou c'est déjà imposé."
    )
}

pub fn xors(n: usize) -> Text {
    text!(
        "{n} exclusive-or {n|constraint is|constraints are} cut into pieces of at most four variables, which \
         new variables link. Each piece gives a clause against each valuation of the wrong parity:",
        "On découpe {n} {n|contrainte|contraintes} de parité en morceaux d'au plus quatre variables, reliés par \
         de nouvelles variables. Chaque morceau donne une clause par valuation de mauvaise parité :",
        n
    )
}

pub fn normalized(normal: Option<Text>) -> Text {
    match normal {
        Some(normal) => {
            text!("The negation normal form is {normal}.", "La forme normale négative est {normal}.", normal)
        }
        None => text!(
            "The formula is in negation normal form already.",
            "La formule est déjà en forme normale négative."
        ),
    }
}

pub fn selected([plain, negated]: [Text; 2], [left, right]: [Text; 2]) -> Text {
    text!(
        "The selector {plain} chooses between {left}, whose clauses get {plain}, and {right}, whose clauses \
         get {negated}.",
        "Le sélecteur {plain} choisit entre {left}, dont les clauses reçoivent {plain}, et {right}, dont les \
         clauses reçoivent {negated}.",
        plain,
        negated,
        left,
        right,
    )
}

pub fn leaf(leaf: Text, clause: Text) -> Text {
    text!("{leaf} gives the clause {clause}.", "{leaf} donne la clause {clause}.", leaf, clause)
}

pub fn too_long(clause: Text, n: usize) -> Text {
    text!(
        "The clause {clause} has {n} literals, which is too many, so it is split.",
        "La clause {clause} a {n} littéraux, ce qui est trop : on la découpe.",
        clause,
        n
    )
}

pub fn abbreviated(auxiliary: Text, n: usize, definition: Text) -> Text {
    text!(
        "The new variable {auxiliary} replaces the first {n} literals. As clauses, {definition} is:",
        "La nouvelle variable {auxiliary} remplace les {n} premiers littéraux. Sous forme clausale, {definition} \
         s'écrit :",
        auxiliary,
        n,
        definition
    )
}

pub fn remainder(clause: Text) -> Text {
    text!("What remains is {clause}.", "Il reste {clause}.", clause)
}

pub fn outcome(encoding: Encoding, encoded: &Encoded) -> Text {
    let (clauses, auxiliaries) = (encoded.cnf.clauses().len(), encoded.auxiliary_count);
    if auxiliaries == 0 {
        return text!(
            "The result has {clauses} {clauses|clause|clauses} and no new variable, and is equivalent to the input.",
            "Le résultat a {clauses} {clauses|clause|clauses}, sans nouvelle variable, et il équivaut à l'entrée.",
            clauses
        );
    }
    let size = text!(
        "The result has {clauses} {clauses|clause|clauses} and {auxiliaries} new {auxiliaries|variable|variables}. It is \
         equisatisfiable with the input: leaving the new variables out of its models gives those of the input.",
        "Le résultat a {clauses} {clauses|clause|clauses} et {auxiliaries} {auxiliaries|nouvelle variable|nouvelles variables}. \
         Il est équisatisfiable à l'entrée : ses modèles, privés des nouvelles variables, sont ceux de l'entrée.",
        clauses,
        auxiliaries,
    );
    size.then(match encoding {
        Encoding::Tseitin => text!(
            "The other variables determine the new ones, so the number of models is the same.",
            "Les autres variables déterminent les nouvelles, donc le nombre de modèles est conservé."
        ),
        Encoding::Polarity | Encoding::Selector => {
            text!("It may have more models than the input.", "Il peut avoir plus de modèles que l'entrée.")
        }
    })
}
