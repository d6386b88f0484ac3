//! Sentences, and the formats made of text.

use std::io;

use pulldown_cmark::{Event, Options, Parser, Tag};
use verdict_render::Language::{English, French};
use verdict_render::{Block, Budget, Error, Format, Table, Text, math, text, write};

use super::samples::{awkward, contradiction, counting, derivation, everywhere, formula, steps, tree};
use super::{document, written};

#[test]
fn zero_is_plural_in_english_and_singular_in_french() {
    let texts = [0, 1, 2].map(|n| text!("{n} {n|model|models}", "{n} {n|modèle|modèles}", n));
    assert_eq!(Text::list(texts.clone()).plain(English), "0 models, 1 model and 2 models");
    assert_eq!(Text::list(texts).plain(French), "0 modèle, 1 modèle et 2 modèles");
}

#[test]
fn what_is_too_long_is_shortened_and_says_so() {
    let names = || (0..Budget::ITEMS + 5).map(|number| math::name(&format!("x{number}")));
    assert!(Text::list(names()).plain(French).ends_with("x39 et 5 autres"));
    assert!(math::set(names()).plain(English).ends_with("x39, …}"));
    assert!(math::path(names()).plain(English).ends_with("x39 → … → x44"));

    let mut budget = Budget::default();
    assert!((0..Budget::STEPS).all(|_| budget.spend()) && budget.notice().is_none());
    assert!(!budget.spend());
    let notice = written(&document(budget.notice().into_iter().collect()), Format::Text, English);
    assert_eq!(notice, "This explanation is shortened to 200 steps: 1 more is left out.\n");
}

#[test]
fn a_formula_that_is_whole_in_text_is_whole_in_latex() {
    let long = document(vec![Block::Display(formula(&format!("{}z", "!a <-> ".repeat(50))))]);
    assert!(written(&long, Format::Text, English).ends_with("↔ z\n"));
    assert!(written(&long, Format::Latex, English).contains(r"\leftrightarrow z$"));
}

#[test]
fn a_result_is_shown_at_length_or_says_that_it_is_not() {
    for (repeats, ending) in [(500, "a ∨ z\n"), (50_000, "gives it whole.\n")] {
        let result = format!("{}z", "a | ".repeat(repeats)).parse().unwrap();
        for working in [vec![], vec![steps(0), Block::Display(math::whole(&result))]] {
            let blocks = math::with_result(working, &result);
            assert!(written(&document(blocks), Format::Text, English).ends_with(ending));
        }
    }
}

#[test]
fn text_is_aligned_by_display_width() {
    let table = counting(vec![formula("変数"), formula("été & q")], 1);
    let blocks = vec![table, steps(2), derivation(), tree()];
    let expected = "\
変数 │ été ∧ q
─────┼────────
 0   │    0
 1   │    1

  1. depth 0
     • depth 1
       • depth 2
  2. depth 0

    ¬(p ∧ q)
  ≡ ¬p ∨ ¬q    De Morgan's law

Quine's tree

  (p → q) ∧ (p ∨ q)
  ├─ p: q
  │  ├─ q: ⊤  ✓
  │  └─ ¬q: ⊥  ✗
  └─ ¬p: q
";
    assert_eq!(written(&document(blocks), Format::Text, English), expected);
}

#[test]
fn a_graph_in_words_has_its_paths_and_components() {
    let text = written(&document(vec![contradiction()]), Format::Text, English);
    assert!(text.contains("path from p to ¬p: p → q, q → ¬p") && text.contains("C2: p, ¬p, q, ¬q"), "{text}");
}

#[test]
fn no_format_passes_on_a_control_character() {
    use Format::{Csv, Dot, Html, Latex, Markdown, Svg};
    let document = document(awkward().flat_map(|text| everywhere(&text)).collect());
    for format in [Format::Text, Markdown, Csv, Latex, Dot, Svg, Html] {
        let output = written(&document, format, French).replace('\n', "");
        assert!(!output.contains(char::is_control) && !output.contains('\u{202e}'), "{format:?}");
    }
}

#[test]
fn names_stay_text_in_markdown() {
    // The structure, and all the text with the name taken out.
    let read = |text: &Text| {
        let markdown = written(&document(everywhere(text)), Format::Markdown, English);
        let (mut tags, mut content) = (Vec::new(), String::new());
        for event in Parser::new_ext(&markdown, Options::all() - Options::ENABLE_SMART_PUNCTUATION) {
            match event {
                Event::Text(text) => content += &text,
                other => tags.push(format!("{other:?}")),
            }
        }
        (tags, content.replace(&text.plain(English), "name"))
    };
    let harmless = read(&formula("name"));
    awkward().for_each(|text| assert_eq!(read(&text), harmless));
}

#[test]
fn markdown_nests_steps() {
    let markdown = written(&document(vec![steps(3)]), Format::Markdown, English);
    assert_eq!(Parser::new(&markdown).filter(|event| matches!(event, Event::Start(Tag::List(_)))).count(), 4);
}

#[test]
fn no_cell_is_a_spreadsheet_formula() {
    let table = Table::new(awkward().collect(), vec![awkward().collect()]);
    let text = written(&document(vec![Block::Table(table)]), Format::Csv, English);
    let cells = |delimiter| {
        let mut reader =
            csv::ReaderBuilder::new().has_headers(false).delimiter(delimiter).from_reader(text.as_bytes());
        Vec::from_iter(reader.records().flat_map(|row| Vec::from_iter(row.unwrap().iter().map(String::from))))
    };
    assert!(!cells(b',').iter().chain(&cells(b';')).any(|cell| cell.starts_with(['=', '+', '-', '@'])));
    assert_eq!(cells(b',').len(), 2 * awkward().count());
    assert_eq!(cells(b',')[1..4], ["<b>x</b>", "'\"=1+1\"", "'=1+1"]);
}

#[test]
fn csv_is_the_truth_table_in_any_language() {
    let document = document(vec![derivation(), counting(vec![formula("p"), formula("!q")], 2)]);
    for language in [English, French] {
        assert_eq!(written(&document, Format::Csv, language), "p,!q\n0,0\n0,1\n1,0\n1,1\n");
    }
}

#[test]
fn a_table_is_streamed_and_stops_when_the_output_fails() {
    let endless = document(vec![counting(vec![formula("p"); 50], 50)]);
    for format in [Format::Text, Format::Markdown, Format::Csv, Format::Latex, Format::Html] {
        let result = write(&endless, format, English, &mut [0; 1000][..]);
        assert!(matches!(result, Err(Error::Io(error)) if error.kind() == io::ErrorKind::WriteZero));
    }
}

#[test]
fn a_format_with_nothing_to_hold_is_refused() {
    for format in [Format::Csv, Format::Dot, Format::Svg] {
        let mut output = Vec::new();
        let result = write(&document(vec![steps(0)]), format, English, &mut output);
        assert!(matches!(result, Err(Error::Unsuited { .. })) && output.is_empty());
    }
}
