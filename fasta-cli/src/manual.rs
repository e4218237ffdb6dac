//! Shell completions and the manual page, both made from the command line's own definition.

use std::io::Write;

use clap::CommandFactory;
use fasta_core::Result;

use crate::cli::Cli;
use crate::output::Output;

pub fn completions(shell: clap_complete::Shell) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "fasta", &mut script);
    Output::open(None, &[])?.write_all_with(|out| out.write_all(&script))
}

/// One page, with a section for each command.
pub fn man() -> Result<()> {
    let mut cli = Cli::command().disable_help_subcommand(true);
    cli.build();
    Output::open(None, &[])?.write_all_with(|out| {
        clap_mangen::Man::new(cli.clone()).render(out)?;
        for command in cli.get_subcommands() {
            let page = clap_mangen::Man::new(command.clone());
            let mut text = Vec::new();
            page.render_synopsis_section(&mut text)?;
            page.render_description_section(&mut text)?;
            page.render_options_section(&mut text)?;
            page.render_extra_section(&mut text)?;
            let text = String::from_utf8_lossy(&text).replace(".SH ", ".SS ");
            write!(out, ".SH \"FASTA {}\"\n{text}", command.get_name().to_uppercase())?;
        }
        Ok(())
    })
}
