//! What aspeq says about itself: its version, shell completions and the man page.

use std::io;

use clap::CommandFactory;
use clap_mangen::Man;
use serde_json::{Map, Value, json};

use super::arguments::Arguments;
use super::session::{Failure, Output, Session};
use crate::engine::clingo;
use crate::engine::prover::{Installed, Prover};
use crate::report::Page;

const VERSION: &str = env!("CARGO_PKG_VERSION");

pub fn version(session: &Session) -> Result<Output, Failure> {
    let mut engines = vec![("clingo".to_owned(), Some(format!("clingo {} (built in)", clingo::version())))];
    engines
        .extend(Prover::ALL.map(|prover| (prover.to_string(), Installed::find(prover, None).map(|it| it.describe()))));
    let as_json = || {
        let engines: Map<String, Value> = engines.iter().map(|(name, found)| (name.clone(), json!(found))).collect();
        json!({ "version": VERSION, "engines": engines })
    };
    let as_text = |page: &mut Page| {
        page.line(format_args!("aspeq {VERSION}"));
        for (name, found) in &engines {
            page.line(format_args!("  {name:9}{}", found.as_deref().unwrap_or("not found")));
        }
    };
    Ok(session.output(0, as_json, as_text))
}

pub fn completions(shell: clap_complete::Shell) -> Output {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "aspeq", &mut script);
    Output::success(String::from_utf8_lossy(&script).into_owned())
}

/// One page, with a section for each command.
pub fn man_page() -> Result<Output, Failure> {
    let mut command = Arguments::command().disable_help_subcommand(true);
    command.build();
    let man = Man::new(command.clone()).source(format!("aspeq {VERSION}"));
    let mut page = rendered(&man, &[Man::render_title, Man::render_name_section, Man::render_synopsis_section])?;
    page.push_str(&rendered(&man, &[Man::render_options_section])?);
    write_examples_and_subcommands(&mut page, &command)?;
    Ok(Output::success(page))
}

fn write_examples_and_subcommands(page: &mut String, command: &clap::Command) -> Result<(), Failure> {
    if let Some(examples) = command.get_after_help() {
        page.push_str(&format!(".PP\n.nf\n{}\n.fi\n", examples.to_string().replace('-', "\\-")));
    }
    for subcommand in command.get_subcommands() {
        let name = subcommand.get_bin_name().unwrap_or(subcommand.get_name()).to_uppercase();
        // The flags that every command takes are listed once, at the top.
        let own = subcommand.clone().mut_args(|flag| if flag.is_global_set() { flag.hide(true) } else { flag });
        let sections: [Section; 3] =
            [Man::render_synopsis_section, Man::render_description_section, Man::render_options_section];
        let text =
            rendered(&Man::new(own), &sections)?.replace(".SH DESCRIPTION\n", ".PP\n").replace("\n.SH ", "\n.SS ");
        page.push_str(&text.replace(".SS SYNOPSIS", &format!(".SH \"{name}\"")));
        write_examples_and_subcommands(page, subcommand)?;
    }
    Ok(())
}

type Section = fn(&Man, &mut dyn io::Write) -> io::Result<()>;

fn rendered(man: &Man, sections: &[Section]) -> Result<String, Failure> {
    let mut roff = Vec::new();
    sections
        .iter()
        .try_for_each(|section| section(man, &mut roff))
        .map_err(Failure::io("cannot render the man page"))?;
    Ok(String::from_utf8_lossy(&roff).into_owned())
}
