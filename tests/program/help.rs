//! `--help`, the completions and the manual page, for every command that there is.

use crate::harness::{Folder, verdict};

fn commands() -> Vec<String> {
    let help = verdict("--help").exits(0).stdout.clone();
    let list =
        help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names = list.filter_map(|line| line.split_whitespace().next()).filter(|&name| name != "help");
    let names: Vec<String> = names.map(str::to_owned).collect();
    assert!(names.iter().any(|name| name == "entails"), "{help}");
    names
}

#[test]
fn every_command_has_examples_and_those_without_files_run() {
    for command in commands() {
        let help = verdict(&format!("help {command}")).exits(0).prints("Examples:").stdout.clone();
        let examples = help.lines().filter_map(|line| line.strip_prefix("  verdict ")?.split("  ").next());
        let outside_quotes = |example: &str| example.split('\'').step_by(2).collect::<String>();
        let stands_alone = |example: &&str| {
            example.contains("-e ") && !outside_quotes(example).contains(['.', '|', '>', '"'])
        };
        for example in examples.filter(stands_alone) {
            let ended = verdict(example);
            assert!(ended.code != Some(2) && !ended.stdout.is_empty(), "{example}: {ended:?}");
        }
    }
}

#[test]
fn the_manual_and_the_completions_have_every_command_and_flag() {
    let page = verdict("man").exits(0).stdout.replace("\\-", "-");
    let scripts = ["bash", "zsh", "fish", "powershell"].map(|shell| verdict(&format!("completions {shell}")));
    for command in commands() {
        assert!(page.contains(&format!(".SS \"verdict {command}\"")), "{command}");
        let help = verdict(&format!("{command} -h")).stdout;
        let flags = help.lines().filter(|line| line.trim_start().starts_with('-'));
        for flag in flags.filter_map(|line| line.split_once("--")?.1.split(' ').next()) {
            assert!(page.contains(&format!("--{flag}")), "{command} --{flag}");
            for script in &scripts {
                script.exits(0).prints(&command).prints(flag);
            }
        }
    }
}

#[test]
fn a_misspelt_command_points_to_the_list() {
    Folder::with(&[]).run("valide -e p").fails(&["valide", "verdict --help"]);
}
