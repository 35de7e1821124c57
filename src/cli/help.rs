//! Shell completions and the manual page, made from the command's own definition.

use super::terminal::refuse;
use clap::Command;
use clap_mangen::Man;
use std::io::Write;
use std::process::ExitCode;

fn print(text: std::io::Result<Vec<u8>>) -> ExitCode {
    text.and_then(|own| std::io::stdout().write_all(&own))
        .map_or_else(|error| refuse(&error.to_string()), |()| ExitCode::SUCCESS)
}

pub fn completions(mut command: Command, shell: clap_complete::Shell) -> ExitCode {
    let (name, mut text) = (command.get_name().to_string(), Vec::new());
    clap_complete::generate(shell, &mut command, name, &mut text);
    print(Ok(text))
}

/// One page, with a section for each command.
pub fn manual(mut command: Command) -> ExitCode {
    command.build();
    let page = || {
        let (whole, mut text) = (Man::new(command.clone()), Vec::new());
        whole.render_title(&mut text)?;
        whole.render_name_section(&mut text)?;
        whole.render_synopsis_section(&mut text)?;
        for own in command.get_subcommands().filter(|own| own.get_name() != "help") {
            let (man, mut section) = (Man::new(own.clone()), Vec::new());
            man.render_synopsis_section(&mut section)?;
            man.render_description_section(&mut section)?;
            man.render_options_section(&mut section)?;
            writeln!(text, ".SH {}", own.get_name().to_uppercase())?;
            write!(text, "{}", String::from_utf8_lossy(&section).replace(".SH ", ".SS "))?;
        }
        Ok(text)
    };
    print(page())
}
