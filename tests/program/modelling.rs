//! Models in the commands: their data, what they show, and their grids.

use serde_json::json;

use crate::harness::{Folder, gzip, utf16, verdict};

const QUEENS: &str = include_str!("../../examples/queens.txt");
const COLOURING: &str = "let k = 2\npainted: forall v in Nœuds: exactly(1, p[v,c] for c in 1..k)\n\
    forall (u, v) in Arêtes, c in 1..k: !(p[u,c] & p[v,c])\nshow p as grid\n";
const TRIANGLE: &str =
    "{\n\"Nœuds\": [\"é\", \"b\", \"c\"],\n\"Arêtes\": [[\"é\", \"b\"], [\"b\", \"c\"], [\"é\", \"c\"]]\n}\n";

fn folder() -> Folder {
    Folder::with(&[("queens", QUEENS), ("colouring", COLOURING), ("triangle.json", TRIANGLE)])
}

#[test]
fn data_and_single_values_reach_every_command() {
    let (folder, triangle) = (folder(), "colouring --data triangle.json");
    folder.run(triangle).exits(20);
    assert_eq!(folder.run(&format!("count {triangle} --set k=3")).stdout, "6\n");
    folder.run(&format!("core {triangle}")).prints("painted[v=é]");
    folder.run(&format!("backbone {triangle} --set k=3 -e 'p[b,1] & p[c,2]'")).prints("p[é,3]");
    folder.run("--set n=3 --verify queens").exits(20);
    folder.run("table --set n=2 queens").prints("q[2,2]");
    let clauses = folder.run("encode --set n=6 queens").stdout;
    assert_eq!(folder.feed(&clauses, "count -").stdout, "4\n");
}

#[test]
fn a_slip_in_the_data_is_named() {
    let folder = folder();
    folder.run("--set N=4 queens").exits(10).says("--set N: no model has this name");
    folder.run("--set n=1+ queens").fails(&["--set", "expected a value"]);
    folder.run("--data missing.json queens").fails(&["missing.json"]);
    folder.run("--data queens colouring").fails(&["queens:1:1", "not valid"]);
    folder.run("--set n=100000 queens").fails(&["queens:5", "limit", "--force"]);
}

#[test]
fn a_model_and_its_data_read_alike_however_they_were_saved() {
    let windows_1252 = |text: &str| text.chars().map(|it| if it == 'œ' { 0x9c } else { it as u8 }).collect();
    let savers: [fn(&str) -> Vec<u8>; 7] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!("\u{feff}{}", text.trim_end()).into(),
        |text| text.replace('é', "e\u{301}").replace('ê', "e\u{302}").into(),
        windows_1252,
        utf16,
        gzip,
    ];
    let (folder, command) = (folder(), "models colouring --data triangle.json --set k=3");
    let clean = folder.run(command);
    for (position, save) in savers.into_iter().enumerate() {
        folder.write("colouring", save(COLOURING));
        folder.write("triangle.json", save(TRIANGLE));
        assert_eq!(folder.run(command).exits(0).stdout, clean.stdout, "{position}");
    }
}

#[test]
fn show_narrows_answers_and_projects() {
    let text = "-e 'x[1] & (x[2] | y | z)\nshow x'";
    assert_eq!(verdict(&format!("count {text}")).stdout, "2\n");
    assert_eq!(verdict(&format!("count {text} --project y,z")).stdout, "4\n");
    assert_eq!(
        verdict(&format!("--json {text} -e '!x[2]'")).json(10)["model"],
        json!({"x[1]": true, "x[2]": false})
    );
}

#[test]
fn a_grid_is_drawn_in_every_format_and_for_every_model() {
    let folder = folder();
    let one = "queens --set n=4 -e 'q[1,2]'";
    folder.run(one).prints("1 │ ·  ●  ·  ·\n2 │ ·  ·  ·  ●\n");
    folder.run(&format!("{one} --format markdown")).prints("| 2 | · | · | · | ● |");
    for (format, mark) in [("latex", "\\begin{tikzpicture}"), ("html", "<svg"), ("svg", "<svg")] {
        assert_eq!(folder.run(&format!("{one} --format {format}")).exits(10).stdout.matches(mark).count(), 1);
    }
    for (format, mark, count) in
        [("text", "●", 8), ("markdown", "●", 8), ("html", "<svg", 2), ("svg", "grid of", 2)]
    {
        let listed = folder.run(&format!("models queens --set n=4 --format {format}"));
        assert!(listed.stdout.matches(mark).count() >= count, "{listed:?}");
    }
    folder.run("queens --set n=3 --format svg").exits(20).prints("unsatisfiable");
}

#[test]
fn data_stays_text_in_a_grid() {
    let folder = Folder::with(&[("data.json", r#"{"S": ["<b>", "\\input{x}", "a|b", "\u001b[2J"]}"#)]);
    let formats =
        [("text", "\x1b"), ("markdown", "a|b"), ("html", "<b>"), ("svg", "<b>"), ("latex", "\\input")];
    for (format, raw) in formats {
        let model = "forall x in S: g[x,x,x]\nshow g as grid";
        let ended = folder.run(&format!("--data data.json --format {format} -e '{model}'"));
        assert!(!ended.exits(10).prints("2J").stdout.contains(raw), "{ended:?}");
    }
}

#[test]
fn neither_a_model_that_needs_data_nor_the_data_is_overwritten() {
    let folder = folder();
    folder.run("-e p --output colouring").fails(&["looks like a formula"]);
    folder.run("colouring --data triangle.json --output triangle.json -f").fails(&["input"]);
}
