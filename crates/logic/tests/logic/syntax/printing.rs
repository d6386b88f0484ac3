//! Printed text reads back, has no bracket to spare, and stays inert.

use std::process::Command;

use fastrand::Rng;
use verdict_logic::syntax::{self, Notation, TooLong, print_name, print_shortened};
use verdict_logic::{Arena, Connective, Formula, Names};

use super::{STANDARD, parsed, printed};
use crate::support::random_formula;

const NOTATIONS: [Notation; 3] = [Notation::Ascii, Notation::Unicode, Notation::Latex];

/// The formula of the text, over the variables of `original`, which may not mention them all.
fn read_back(text: &str, original: &Formula) -> Option<Formula> {
    let (mut arena, mut names) = (Arena::default(), original.names().clone());
    let root = text.parse::<Formula>().ok()?.copy_into(&mut arena, &mut names);
    Some(Formula::new(&arena, root, &names))
}

#[test]
fn a_printed_formula_reads_back_and_needs_every_bracket() {
    let mut random = Rng::with_seed(2);
    for round in 0..600 {
        let formula = random_formula(&mut random, 12, round % 20);
        for notation in NOTATIONS {
            let text = printed(&formula, notation);
            assert_eq!(read_back(&text, &formula).as_ref(), Some(&formula), "{text}");
            assert!(!syntax::looks_like_dimacs(text.as_bytes(), STANDARD.syntax), "{text}");
        }
        let (text, mut open) = (printed(&formula, Notation::Ascii), Vec::new());
        for (end, bracket) in text.match_indices(['(', ')']) {
            if bracket == "(" {
                open.push(end);
            } else if let Some(start) = open.pop() {
                if text[start..].starts_with("(sum(") || text[..start].ends_with("* ") {
                    // Nobody would know where the bound ends in `sum(…) <= 3 | c`, or the weight in `2 * a | b`.
                    continue;
                }
                let without = [&text[..start], &text[start + 1..end], &text[end + 1..]].concat();
                assert_ne!(read_back(&without, &formula).as_ref(), Some(&formula), "{text}");
            }
        }
    }
}

/// Names that mean something to some reader, each character of the European scripts, and random mixtures.
fn awkward_names() -> Vec<String> {
    let chosen = "<b>x</b> =1+1 a_b%\\c and v V c C p x x1 0 1 12 true exactly not[1] \" \\ \\u{41} a\"b x_{1} x₁ _ a_ _1 \
        e\u{301} p\u{305} \u{1b}[31m \u{202e}ab \u{3164} \0 \n 雨 дождь 🙂 𝑝 $ # ^^M \\input{f} a--b !` q[1,2] p_{1,2}";
    let mut names: Vec<String> = chosen.split(' ').chain(["", " ", "a  b"]).map(String::from).collect();
    names.extend(('\0'..='\u{17f}').chain('Ά'..='ϵ').map(String::from));
    let alphabet: Vec<char> = "axv10__{}[],\\u\" é\u{301}φ₁-%雨\u{1b}".chars().collect();
    let mut random = Rng::with_seed(3);
    for _ in 0..2000 {
        names.push((0..random.usize(2..7)).map(|_| random.choice(&alphabet).unwrap()).collect());
    }
    names
}

#[test]
fn any_name_reads_back_as_itself_and_is_inert() {
    for name in awkward_names() {
        for notation in NOTATIONS {
            let text = print_name(&name, notation);
            let is_active =
                |shown: char| shown.is_control() || matches!(shown, '\u{202e}' | '\u{3164}' | '\u{ad}');
            assert!(!text.contains(is_active) && !text.starts_with(['=', '+', '-', '@', '<']), "{text:?}");
            for text in [format!("{text}{}{text}", notation.connective(Connective::Or)), text] {
                assert_eq!(parsed(&text, STANDARD).names().iter().collect::<Vec<_>>(), [&name], "{text}");
                assert!(!syntax::looks_like_dimacs(text.as_bytes(), STANDARD.syntax), "{text}");
            }
        }
    }
}

#[test]
fn names_look_as_in_a_course() {
    for (name, plain, latex) in [
        ("p", "p", "p"),
        ("x_10", "x_10", "x_{10}"),
        ("x10", "x10", "x{}_{10}"),
        ("rain", "rain", r"\mathit{rain}"),
        ("is_wet", "is_wet", r"\mathit{is\_wet}"),
        ("cell[1,2]", "cell[1,2]", r"\mathit{cell}[1,2]"),
        ("φ_n", "φ_n", r"\varphi_{n}"),
        ("été", "été", r"\textit{été}"),
        ("and", "\"and\"", r#"\texttt{"and"}"#),
        (r"a%b\c", r#""a%b\c""#, r#"\texttt{"a\symbol{37}b\symbol{92}c"}"#),
    ] {
        assert_eq!([print_name(name, Notation::Ascii), print_name(name, Notation::Latex)], [plain, latex]);
    }
    assert_eq!(print_name("\u{1b}\"", Notation::Unicode), r#""\u{1b}\u{22}""#);
}

#[test]
fn latex_compiles_whatever_the_names() {
    if Command::new("pdflatex").arg("--version").output().is_err() {
        return assert!(std::env::var_os("VERDICT_REQUIRE_TOOLS").is_none(), "there is no pdflatex");
    }
    let formula = parsed("!a & b xor c | 1 -> (0 nand d <-> exactly(1, e nor f, g))", STANDARD);
    let names = awkward_names().into_iter().map(|name| print_name(&name, Notation::Latex));
    let body: String =
        names.chain([printed(&formula, Notation::Latex)]).map(|text| format!("${text}$\n\n")).collect();
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"));
    let preamble = r"\documentclass{article}\usepackage{amsmath,amssymb}\tracinglostchars=3";
    std::fs::write(
        folder.join("names.tex"),
        format!("{preamble}\\begin{{document}}\n{body}\\end{{document}}"),
    )
    .unwrap();
    let run =
        Command::new("pdflatex").args(["-halt-on-error", "names.tex"]).current_dir(folder).output().unwrap();
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stdout));
}

#[test]
fn shared_parts_are_refused_or_shortened() {
    let (mut arena, mut names) = (Arena::default(), Names::default());
    let mut root = arena.literal(names.insert("a").lit(true));
    for _ in 0..200 {
        root = arena.binary(Connective::Implies, root, root);
    }
    assert_eq!(syntax::print(&arena, root, &names, Notation::Ascii), Err(TooLong));
    assert_eq!(print_shortened(&arena, root, &names, Notation::Unicode, 5), "((((…");

    let formula = parsed("rain & wind", STANDARD);
    let within =
        |notation, limit| print_shortened(formula.arena(), formula.root(), formula.names(), notation, limit);
    assert_eq!(within(Notation::Ascii, 11), "rain & wind");
    assert_eq!(within(Notation::Ascii, 10), "rain & ...");
    assert_eq!(within(Notation::Latex, 30), r"\mathit{rain} \land \dots");
}
