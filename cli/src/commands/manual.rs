//! `completions` and `man`, both made from the definitions of the arguments.

use clap::{Args, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;

use crate::args::Cli;
use crate::failure::{Failure, Outcome};
use crate::io::output;

#[derive(Debug, Args)]
pub struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub fn run(&self) -> Outcome {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "grasp", &mut script);
        output::emit(script);
        Ok(())
    }
}

/// One page, with a section for each command.
pub fn man_page() -> Outcome {
    let (mut root, mut page) = (Cli::command().disable_help_subcommand(true), Vec::new());
    root.build();
    let mut write = || -> std::io::Result<()> {
        let man = Man::new(root.clone());
        for section in
            [Man::render_title, Man::render_name_section, Man::render_synopsis_section, Man::render_options_section]
        {
            section(&man, &mut page)?;
        }
        let mut pending: Vec<_> = root.get_subcommands().map(|command| ("grasp".to_owned(), command)).collect();
        pending.reverse();
        while let Some((parent, command)) = pending.pop() {
            let name = format!("{parent} {}", command.get_name());
            let help = command.clone().bin_name(&name).disable_help_flag(true).render_help().to_string();
            page.extend(format!(".SH \"{}\"\n.nf\n", name.to_uppercase()).bytes());
            page.extend(help.lines().flat_map(|line| format!("\\&{}\n", escape(line)).into_bytes()));
            page.extend(b".fi\n");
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

fn escape(line: &str) -> String {
    line.replace('\\', "\\e").replace('-', "\\-").replace('\'', "\\(aq").replace('^', "\\(ha")
}
