//! Errors and warnings in French.

use std::fs;
use std::path::Path;

use verdict_commands::in_french;

use crate::harness::{Folder, Running, SATISFIABLE};

#[test]
fn no_english_is_left_in_an_error_or_a_warning() {
    let folder = Folder::with(&[
        ("short.cnf", "p cnf 2 3\n1 2 0\n"),
        ("in.cnf", SATISFIABLE),
        ("bad.json", "{\"a\" 1}"),
    ]);
    let commands = [
        "-e '(p & q'",
        "-e 'p q'",
        "-e 'F = p -> q'",
        "-e 'forall i in 0..1: p[1 / i]'",
        "-e 'let S = {a}\np[S + 1]'",
        "-e p --data bad.json",
        "-e p --set n=1",
        "short.cnf",
        "short.cnf --relaxed",
        "missing.cnf",
        "in.cnf in.cnf",
        "in.cnf --assume z",
        "in.cnf --threads x",
        "in.cnf --method none",
        "in.cnf --explian",
        "in.cnf --format svg",
        "in.cnf --output no/such/file",
        "equiv -e p",
        "graph -e 'a | b | c'",
        "eval -e p --assign q=1",
        "table -e 'forall i in 1..70: p[i]'",
        "convert --to cnf -e 'exists i in 1..40: p[i] & q[i]'",
        "convert -e p",
    ];
    for command in commands {
        let said = folder.run(&format!("{command} --lang fr")).stderr;
        // Code is in backticks, and the excerpts of the input are behind a bar.
        let prose =
            said.lines().filter(|line| !line.contains(" | ")).flat_map(|line| line.split('`').step_by(2));
        let words: Vec<&str> = prose.flat_map(|part| part.split([' ', ':', ','])).collect();
        assert!(words.contains(&"erreur") || words.contains(&"attention"), "{command}: {said}");
        let english = ["the", "is", "to", "of", "and", "has", "give", "with", "found", "help", "for"];
        assert!(!words.iter().any(|word| english.contains(word)), "{command}: {said}");
    }
}

#[test]
fn the_environment_sets_the_default_and_leaves_json_and_dimacs_alone() {
    let folder = Folder::with_input(SATISFIABLE);
    let run =
        |arguments| Running::start(folder.command(arguments).env("VERDICT_LANG", "fr_FR.UTF-8")).finish();
    run("-e '(p'").fails(&["parenthèse"]);
    run("-e p").prints("La formule");
    run("-e '(p' --lang en").fails(&["never closed"]);
    run("-e p --lang en").prints("The formula");
    for arguments in ["-q in.cnf", "--json -e p", "encode -e 'p xor q'", "core --json -e 'p & !p'"] {
        assert_eq!(run(arguments).stdout, folder.run(arguments).stdout);
    }
}

/// The literals that directly follow one of the ways to make a message, with a number for each hole.
fn messages_in(source: &str) -> Vec<String> {
    let source = source.split("#[cfg(test)]").next().unwrap();
    if source.contains("Arg::new(") {
        // The help of a flag is no message.
        return Vec::new();
    }
    let makers = ["#[error(", "Diagnostic::error(", "Diagnostic::warning(", "::too_large(", ".help("];
    let rests = makers.into_iter().flat_map(|maker| source.split(maker).skip(1));
    let literals = rests
        .filter_map(|rest| rest.trim_start().trim_start_matches("format!(").trim_start().strip_prefix('"'));
    let filled = |literal: &str| {
        let literal = literal.replace("\\\\", "\u{1}").replace("\\\"", "\u{2}").replace("{{", "\u{3}");
        let joined: String = literal.split('"').next().unwrap().split("\\\n").map(str::trim_start).collect();
        let pieces: Vec<&str> = joined.split('{').map(|piece| piece.rsplit('}').next().unwrap()).collect();
        pieces.join("7").replace('\u{1}', "\\").replace('\u{2}', "\"").replace('\u{3}', "{")
    };
    literals.map(filled).collect()
}

fn collect_messages(folder: &Path, messages: &mut Vec<String>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            collect_messages(&path, messages);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            messages.extend(messages_in(&fs::read_to_string(path).unwrap().replace('\r', "")));
        }
    }
}

#[test]
fn the_messages_in_the_sources_are_in_the_catalogues() {
    let mut messages = Vec::new();
    for name in ["check", "cnf", "commands", "engine", "logic", "optimize", "program", "query", "render"] {
        collect_messages(
            &Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("crates/{name}/src")),
            &mut messages,
        );
    }
    assert!(messages.len() > 200, "only {} messages were found", messages.len());
    // A hole that holds words is tried with those words, by the tests that cause the message.
    let is_whole = |message: &String| message.split(' ').filter(|word| !word.contains('7')).count() > 3;
    messages.retain(|message| message != "the DIMACS input has no variable 7, 7");
    messages.retain(|message| is_whole(message) && in_french(message) == *message);
    assert_eq!(messages, [""; 0]);
}
