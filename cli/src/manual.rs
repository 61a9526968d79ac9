//! `completions` and `man`, both made from the definitions of the arguments.

use clap_complete::Shell;
use clap_mangen::Man;

use crate::args;
use crate::failure::{Failure, Outcome};
use crate::io::output;

pub fn completions(shell: Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut args::definition(), "grasp", &mut script);
    output::emit(script);
    Ok(())
}

/// One page, with a section for each command.
pub fn man_page() -> Outcome {
    let mut root = args::definition().disable_help_subcommand(true);
    let mut page = Vec::new();
    root.build();
    let mut write = || -> std::io::Result<()> {
        let man = Man::new(root.clone());
        for section in
            [Man::render_title, Man::render_name_section, Man::render_synopsis_section, Man::render_options_section]
        {
            section(&man, &mut page)?;
        }
        put_section("commands", &args::list_of_commands(&root), &mut page);
        let mut pending: Vec<_> = root.get_subcommands().map(|command| ("grasp".to_owned(), command)).collect();
        pending.reverse();
        while let Some((parent, command)) = pending.pop() {
            let name = format!("{parent} {}", command.get_name());
            let help = command.clone().bin_name(&name).disable_help_flag(true).render_help().to_string();
            put_section(&name, &help, &mut page);
            let first = pending.len();
            pending.extend(command.get_subcommands().map(|inner| (name.clone(), inner)));
            pending[first..].reverse();
        }
        man.render_extra_section(&mut page)
    };
    write().map_err(Failure::input)?;
    output::emit(page);
    Ok(())
}

fn put_section(title: &str, text: &str, page: &mut Vec<u8>) {
    page.extend(format!(".SH \"{}\"\n.nf\n", title.to_uppercase()).bytes());
    page.extend(text.lines().flat_map(|line| format!("\\&{}\n", escape(line)).into_bytes()));
    page.extend(b".fi\n");
}

fn escape(line: &str) -> String {
    line.replace('\\', "\\e").replace('-', "\\-").replace('\'', "\\(aq").replace('^', "\\(ha")
}
