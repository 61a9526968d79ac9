//! The examples in the README, the manual and the help.

use std::fs;
use std::path::Path;

use crate::{grasp, listed_commands};

#[test]
fn the_examples_print_what_they_show() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let pages =
        fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path()).chain([root.join("README.md")]);
    let mut count = 0;
    for page in pages.filter(|path| path.extension().is_some_and(|extension| extension == "md")) {
        for block in fs::read_to_string(&page).unwrap().split("```console\n").skip(1) {
            for example in block.split("```").next().unwrap().split("$ grasp ").skip(1) {
                let (command, shown) = example.split_once('\n').unwrap();
                let redirection = command.rsplit_once(" > ").filter(|(_, file)| !file.contains('\''));
                let (arguments, file) =
                    redirection.map_or((command, None), |(arguments, file)| (arguments, Some(file)));
                let run = grasp(arguments);
                let wanted =
                    file.map_or(shown.to_owned(), |file| fs::read_to_string(page.with_file_name(file)).unwrap());
                let trimmed = |text: &str| text.lines().map(str::trim_end).collect::<Vec<_>>().join("\n");
                assert_eq!(trimmed(&(run.out + &run.err)), trimmed(&wanted), "{}: {command}", page.display());
                count += 1;
            }
        }
    }
    assert!(count > 30);
}

#[test]
fn every_command_has_examples_that_run_and_a_place_in_the_man_page() {
    let page = grasp("man").out;
    for (name, _) in listed_commands() {
        let help = grasp(&format!("{name} --help")).out;
        let examples =
            help.split("Examples:\n").nth(1).unwrap().lines().map(|line| line.strip_prefix("  grasp ").unwrap());
        for example in examples.filter(|example| !example.contains("--csv") && !example.contains("--file")) {
            let arguments = example.split(" | ").next().unwrap();
            let arguments = arguments
                .rsplit_once(" > ")
                .filter(|(_, file)| !file.contains('\''))
                .map_or(arguments, |parts| parts.0);
            assert_eq!(grasp(arguments).status, 0, "{example}");
        }
        assert!(page.contains(&format!("GRASP {}", name.to_uppercase())));
    }
}

#[test]
fn each_command_is_listed_and_has_its_own_summary_in_the_help_the_man_page_and_the_completions() {
    let page = grasp("man").out.replace("\\-", "-");
    let script = grasp("completions fish").out;
    let offered = script.lines().filter(|line| line.contains(r#""__fish_grasp_needs_command" -f -a "#));
    let listed = listed_commands();
    assert_eq!(offered.count(), listed.len() + ["help"].len());
    for (name, summary) in listed {
        assert!(grasp(&format!("{name} --help")).out.starts_with(&format!("{summary}\n")), "{name}");
        assert!(page.contains(&format!("GRASP {}\"\n.nf\n\\&{summary}\n", name.to_uppercase())), "{name}");
        assert!(script.contains(&format!("-a \"{name}\" -d '{summary}'")), "{name}");
    }
    assert!(grasp("pair reduce --help").out.starts_with("Print the normal form"));
    assert!(script.contains("-l below-diagonal"));
}
