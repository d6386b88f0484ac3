//! The commands that the docs show, and the shipped examples.
//!
//! In a `console` block, each line that opens with `$ verdict` is run from the repository's root, and
//! must print the lines after it. A line `...` stands for any number of lines.

use std::fs;
use std::path::Path;

use crate::harness::{Ended, Folder};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn run_in_a_copy_of_the_examples(arguments: &str) -> Ended {
    let folder = Folder::with(&[]);
    fs::create_dir(folder.path("examples")).unwrap();
    for example in fs::read_dir(Path::new(ROOT).join("examples")).unwrap().map(Result::unwrap) {
        fs::copy(example.path(), folder.path("examples").join(example.file_name())).unwrap();
    }
    folder.run(arguments)
}

fn matches(expected: &[&str], found: &[&str]) -> bool {
    match (expected, found) {
        (["...", rest @ ..], _) => (0..=found.len()).any(|skipped| matches(rest, &found[skipped..])),
        ([first, rest @ ..], [line, others @ ..]) => *first == line.trim_end() && matches(rest, others),
        _ => expected.is_empty() && found.is_empty(),
    }
}

#[test]
fn the_docs_show_what_their_commands_print() {
    for page in
        ["tutorial", "tutoriel", "methods", "queries", "parallel", "modelling", "deduction", "optimization"]
            .map(|name| format!("docs/{name}.md"))
            .into_iter()
            .chain(["README.md".to_owned()])
    {
        let text = fs::read_to_string(Path::new(ROOT).join(&page)).unwrap().replace('\r', "");
        let blocks = text.split("```console").skip(1).map(|rest| rest.split("\n```").next().unwrap());
        let runs: Vec<&str> = blocks.flat_map(|block| block.split("\n$ verdict ").skip(1)).collect();
        assert!(!runs.is_empty(), "{page} shows no command");
        for run in runs {
            let (arguments, expected) = run.split_once('\n').unwrap_or((run, ""));
            let printed = run_in_a_copy_of_the_examples(arguments).stdout;
            let [expected, found] =
                [expected, &printed].map(|text| text.trim_end().lines().collect::<Vec<_>>());
            assert!(matches(&expected, &found), "{page}: `verdict {arguments}` prints\n{printed}");
        }
    }
}

#[test]
fn the_examples_have_their_solutions() {
    let only = |example: &str, conclusion: &str| {
        run_in_a_copy_of_the_examples(&format!("examples/{example}")).exits(10);
        run_in_a_copy_of_the_examples(&format!("entails examples/{example} -e '{conclusion}'")).exits(0);
    };
    only("liars.txt", "!a & b & !c");
    only("colouring.txt --data examples/australia.json", "paint[WA,red] <-> paint[QLD,red]");
    only("zebra.txt", "at[owner,5,Japanese] & at[pet,5,zebra] & at[owner,1,Norwegian] & at[drink,1,water]");
    only("timetable.txt", "on[algebra,1] & !(on[biology,2] & on[economics,2])");
    run_in_a_copy_of_the_examples("count examples/queens.txt").prints("92");
    only("packages.txt", r#""toolkit-4" & "text-2" & !"text-3""#);
    let digits = "254367198376189425189542673492736581617895342538214769763921854941658237825473916";
    let cells = digits
        .chars()
        .enumerate()
        .map(|(cell, digit)| format!("s[{},{},{digit}]", cell / 9 + 1, cell % 9 + 1));
    only("sudoku.txt", &cells.collect::<Vec<_>>().join(" & "));
}
