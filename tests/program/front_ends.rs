//! One table of cases, through the program and through the library. The Python package runs the same table.

use serde_json::Value;
use verdict_sat::Command;

use crate::harness::Folder;

fn entries<'a>(case: &'a Value, key: &str) -> impl Iterator<Item = (&'a String, &'a Value)> {
    case[key].as_object().into_iter().flatten()
}

#[test]
fn the_program_and_the_library_agree_on_every_case() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("../cases.json")).unwrap();
    for case in cases {
        let (name, folder) = (case["command"].as_str().unwrap(), Folder::with(&[]));
        let (mut command, mut words) = (Command::new(name).flag("quiet"), format!("{name} -q"));
        for (index, input) in case["inputs"].as_array().unwrap().iter().enumerate() {
            folder.write(&index.to_string(), input.as_str().unwrap());
            (command, words) = (command.text(input.as_str().unwrap()), format!("{words} {index}"));
        }
        for (option, value) in entries(&case, "options") {
            let option = value.as_str().map_or(option.clone(), |value| format!("{option}={value}"));
            (command, words) = (command.flag(&option), format!("{words} '--{option}'"));
        }
        for (kind, text) in entries(&case, "evidence").map(|(kind, text)| (kind, text.as_str().unwrap())) {
            folder.write(kind, text);
            command = if kind == "proof" { command.proof(text) } else { command.model(text) };
            words += &format!(" --{kind} {kind}");
        }
        let (ended, expected) = (folder.run(&words), case["prints"].as_str().unwrap());
        ended.exits(case["exit"].as_i64().unwrap() as i32);
        match command.run() {
            Ok(report) => {
                assert_eq!(ended.exits(report.exit_code()).prints(expected).stdout, report.text(), "{case}");
            }
            Err(error) => {
                assert!(ended.stderr.contains(expected) && error.to_string().contains(expected), "{error}")
            }
        }
    }
}

#[test]
fn the_programs_modules_depend_one_way() {
    const LAYERS: [&str; 11] = [
        "memory",
        "spinner",
        "diagnostic",
        "supervisor",
        "files",
        "monitor",
        "arguments",
        "job",
        "manual",
        "minisat",
        "cluster",
    ];
    let source = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("crates/program/src");
    for (position, layer) in LAYERS.iter().enumerate() {
        let in_folder =
            source.join(layer).read_dir().map(|files| files.map(|file| file.unwrap().path()).collect());
        for path in in_folder.unwrap_or(vec![source.join(format!("{layer}.rs"))]) {
            let text = std::fs::read_to_string(&path).unwrap();
            for import in text.split("use crate::").skip(1).filter_map(|rest| rest.split(';').next()) {
                let modules = import.strip_prefix('{').unwrap_or_else(|| import.split("::").next().unwrap());
                assert!(
                    LAYERS[position + 1..].iter().all(|later| !modules.contains(later)),
                    "{path:?}: {import}"
                );
            }
        }
    }
}
