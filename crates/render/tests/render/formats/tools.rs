//! The output as pdfLaTeX, Graphviz and a browser read it.

use std::path::Path;
use std::process::Command;

use verdict_logic::Formula;
use verdict_logic::deduction::prove;
use verdict_render::Language::{English, French};
use verdict_render::explain::deduction;
use verdict_render::{Block, Derivation, Document, Format, Table, Text, math, text};

use super::samples::{
    AWKWARD, awkward, contradiction, counting, derivation, everywhere, formula, steps, tree,
};
use super::{document, labels, written};

/// Whether a program is on the path. Where outside tools are required, its absence fails the test.
fn is_installed(program: &str) -> bool {
    let found = Command::new(program).arg("--help").output().is_ok();
    assert!(found || std::env::var_os("VERDICT_REQUIRE_TOOLS").is_none(), "install `{program}`");
    found
}

fn run(folder: &Path, program: &str, arguments: &[&str]) -> String {
    let output = Command::new(program).args(arguments).current_dir(folder).output().unwrap();
    let said = String::from_utf8_lossy(&output.stdout).into_owned();
    assert!(output.status.success(), "{program} failed: {said}{}", String::from_utf8_lossy(&output.stderr));
    said
}

fn folder_with(name: &str, content: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), content).unwrap();
    folder
}

/// The log, and the text of the PDF file.
fn typeset(latex: &str) -> (String, String) {
    let folder = folder_with("page.tex", latex);
    let log = run(folder.path(), "pdflatex", &["-halt-on-error", "-interaction=nonstopmode", "page.tex"]);
    (log, run(folder.path(), "pdftotext", &["-layout", "page.pdf", "-"]))
}

/// Every kind of block, with some that are too wide, too long or too deep for a page.
fn course() -> Document {
    let long = |count| formula(&vec!["(rain | !wind)"; count].join(" & "));
    let mut rewriting = Derivation::new(long(12));
    rewriting.push(long(11), text!("idempotence of the conjunction", "idempotence de la conjonction"));
    let header = ["p", "q"].map(formula).into_iter().chain((1..7).map(long));
    document(vec![
        Block::Paragraph(text!(
            "Run `--force`: why? {set}",
            "L'option `--force` : « oui » ? {set}",
            set = math::set([long(1)])
        )),
        steps(8),
        derivation(),
        Block::Derivation(rewriting),
        tree(),
        contradiction(),
        Block::Table(Table::new(
            vec![formula("p"), long(1), long(1)],
            vec![vec![formula("q"), long(9), long(4)]],
        )),
        counting(header.collect(), 2),
        counting(["a", "b", "c", "d", "e", "f", "a xor f"].map(formula).to_vec(), 6),
    ])
}

#[test]
fn latex_fits_the_page_and_repeats_headers() {
    if is_installed("pdflatex") && is_installed("pdftotext") {
        let (log, text) = typeset(&written(&course(), Format::Latex, French));
        assert!(!log.contains("Overfull"), "{log}");
        assert!(
            text.contains("niveau 8") && text.contains("chemin de") && text.contains("--force"),
            "{text}"
        );
        assert!(text.matches('⊕').count() > 1, "{text}");
    }
}

#[test]
fn proofs_and_long_formulas_fit_the_page_in_latex() {
    if is_installed("pdflatex") && is_installed("pdftotext") {
        let parsed = |text: &str| text.parse::<Formula>().unwrap();
        let proof = prove(&[parsed("(rain <-> wet) <-> x1")], &parsed("rain <-> (wet <-> x1)")).unwrap();
        let mut blocks: Vec<Block> = [deduction::reasoning, deduction::tree, deduction::lines]
            .iter()
            .flat_map(|it| it(&proof))
            .collect();
        let operands = Vec::from_iter((0..40).map(|number| format!("cloud{number}")));
        for text in
            [format!("!(p & ({}))", operands.join(" -> ")), format!("exactly(2, {})", operands.join(", "))]
        {
            blocks.extend([Block::Display(formula(&text)), Block::Paragraph(formula(&text))]);
        }
        let (log, text) = typeset(&written(&document(blocks), Format::Latex, French));
        assert!(!log.contains("Overfull") && text.contains("La partie"), "{log}");
    }
}

#[test]
fn names_stay_text_in_a_latex_handout() {
    if is_installed("pdflatex") && is_installed("pdftotext") {
        let mut blocks: Vec<Block> = awkward().flat_map(|text| everywhere(&text)).collect();
        blocks.extend(awkward().flat_map(|text| super::samples::proof(&text)));
        blocks.push(Block::Paragraph(Text::verbatim(&String::from_iter(' '..'ɐ'))));
        let latex = written(&document(blocks), Format::Latex, English);
        let body = &latex[latex.find(r"\begin{document}").unwrap()..];
        let packages =
            r"\usepackage[T1]{fontenc}\usepackage{lmodern,amsmath,amssymb,array,longtable,tikz,bussproofs}";
        let (_, text) = typeset(&format!(r"\documentclass{{article}}{packages}{body}"));
        for name in [AWKWARD[0], AWKWARD[1], "a_b%\\", "[a](b)|*c*"] {
            assert!(text.matches(name).count() >= 30, "{name} in {text}");
        }
    }
}

#[test]
fn names_stay_text_in_graphviz() {
    if is_installed("dot") {
        let mut blocks = vec![tree(), contradiction()];
        blocks.extend(awkward().flat_map(|text| everywhere(&text)));
        let folder = folder_with("all.dot", &written(&document(blocks), Format::Dot, English));
        let all = run(folder.path(), "dot", &["-Tsvg", "all.dot"]);
        let pictures: Vec<_> = all.split_inclusive("</svg>\n").map(labels).collect();
        assert!(pictures[0].contains(&"⊤ ✓".to_owned()) && pictures[1].contains(&"C2".to_owned()));
        assert_eq!(pictures.len(), 2 + 2 * awkward().count());
        for (pair, text) in pictures[2..].chunks(2).zip(awkward()) {
            assert_eq!(pair.concat(), vec![text.plain(English); 8]);
        }
    }
}

#[cfg(unix)]
#[test]
fn a_browser_shows_the_page_with_names_as_text() {
    use std::os::unix::fs::MetadataExt;

    if is_installed("chromium") {
        let mut document = course();
        document.title = Text::verbatim("</title><b>");
        document.blocks.extend(awkward().flat_map(|text| everywhere(&text)));
        let page = written(&document, Format::Html, French);
        assert!(!["src=", "href=", "url(", "@import", "<script"].iter().any(|link| page.contains(link)));

        let folder = folder_with("page.html", &page);
        let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
                     --disable-component-update --disable-sync --user-data-dir=profile --dump-dom page.html";
        // Chromium refuses to run its sandbox as root.
        let is_root = folder.path().metadata().unwrap().uid() == 0;
        let flags: Vec<&str> =
            is_root.then_some("--no-sandbox").into_iter().chain(flags.split(' ')).collect();
        let shown = run(folder.path(), "chromium", &flags);
        let elements = |html: &str| -> Vec<String> {
            let names =
                html.split('<').map(|tag| tag.chars().take_while(char::is_ascii_alphanumeric).collect());
            names.filter(|name: &String| !name.is_empty() && name != "tbody").collect()
        };
        assert_eq!(elements(&shown), elements(&page));
        assert!(!elements(&shown).contains(&"b".to_owned()));
        assert!(shown.contains("<p>&lt;b&gt;x&lt;/b&gt;</p>") && shown.contains("&nbsp;: «&nbsp;oui&nbsp;»"));
    }
}
