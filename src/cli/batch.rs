//! `batch`.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use super::arguments::{Batch, BatchMode, Pair};
use super::compare::prepare_folder;
use super::options::{Flags, document};
use super::session::{DIFFERENT, Failure, Output, Session, UNKNOWN};
use crate::batch::{self, Job, Outcome, Row, Runner, formats};
use crate::problem::{Document, Problem, ProblemBuilder};

type Formatter = fn(&[Row]) -> std::io::Result<Vec<u8>>;
/// No file stands for standard output.
type Destination<'a> = (&'a Path, Option<File>, Formatter);

pub fn batch(arguments: &Batch, session: &Session) -> Result<Output, Failure> {
    arguments.save.iter().try_for_each(|folder| prepare_folder(folder))?;
    let checker = arguments.engines.checker();
    if arguments.mode != BatchMode::Falsify {
        checker.find_provers()?;
    }
    let jobs = jobs(arguments, session)?;
    let destinations = open_destinations(arguments)?;

    session.bar.set_length(jobs.len() as u64);
    session.show_progress("{wide_bar} {pos}/{len} {msg}, {elapsed}", "checked");
    let runner = Runner {
        executable: std::env::current_exe().map_err(Failure::io("cannot find the aspeq executable"))?,
        words: row_words(arguments).map_err(Failure::io("cannot find the current folder"))?,
        time_limit: arguments.time_limit,
        memory_limit: checker.memory_limit,
        cores: checker.jobs,
    };
    let mut rows = runner.run(&jobs, &session.budget, &|| session.bar.inc(1));
    if let Some(reference) = &arguments.reference {
        let load = |row: &Row| {
            let pair = Pair { left: reference.clone(), right: row.path.clone(), guide: arguments.guide.clone() };
            with_flags(arguments, pair.builder(true)).build().ok()
        };
        batch::group(&mut rows, &load, &session.budget.with_memory(checker.memory_limit));
    }

    let has = |outcome| rows.iter().any(|row| row.outcome == outcome);
    let code = match () {
        () if has(Outcome::Failed) || has(Outcome::Broken) => DIFFERENT,
        () if has(Outcome::Undecided) => UNKNOWN,
        () => 0,
    };
    let mut output = session.output(code, || formats::json(&rows), |page| batch::write_table(page, &rows));
    for (path, file, format) in destinations {
        let written = format(&rows).and_then(|bytes| match file {
            Some(mut file) => file.write_all(&bytes),
            None => {
                output.text = String::from_utf8_lossy(&bytes).into_owned();
                Ok(())
            }
        });
        written.map_err(Failure::io(format!("cannot write {}", path.display())))?;
    }
    Ok(output)
}

fn with_flags(arguments: &Batch, builder: ProblemBuilder) -> ProblemBuilder {
    arguments.reading.apply(arguments.claim.apply(builder))
}

fn jobs(arguments: &Batch, session: &Session) -> Result<Vec<Job>, Failure> {
    let (jobs, nothing) = match (&arguments.reference, &arguments.guide) {
        (Some(reference), Some(guide)) => {
            // A fault in the files that all rows share is one error, and no fault of the submissions.
            let alone =
                Problem::builder(document(reference), Document::text("a submission", "")).guide(document(guide));
            let helpers_aside = super::options::Claim { helper: Vec::new(), ..arguments.claim.clone() };
            session.admit(arguments.reading.apply(helpers_aside.apply(alone)).build())?;
            let shared = [&arguments.reading.common, &arguments.claim.assumptions, &arguments.claim.input];
            let shared: Vec<_> = shared.into_iter().flatten().chain(&arguments.save).map(PathBuf::as_path).collect();
            (batch::submissions(reference, guide, &arguments.paths, &shared), "no .lp file")
        }
        _ => (batch::cases(&arguments.paths), "no case (a folder with left.lp and right.lp), and no --reference,"),
    };
    let jobs = jobs.map_err(|error| Failure::Usage(error.to_string()))?;
    if jobs.is_empty() {
        return Err(Failure::Usage(format!("there is {nothing} in the paths given")));
    }
    Ok(match arguments.shard {
        Some(shard) => shard.select(jobs),
        None => jobs,
    })
}

/// The command and the flags that every row shares.
fn row_words(arguments: &Batch) -> std::io::Result<Vec<std::ffi::OsString>> {
    let command = match arguments.mode {
        BatchMode::Check => "check",
        BatchMode::Falsify => "falsify",
        BatchMode::Prove => "prove",
    };
    let mut flags = Flags(vec![command.into()]);
    arguments.claim.repeat(&mut flags);
    arguments.reading.repeat(&mut flags);
    arguments.engines.repeat(&mut flags);
    if let Some(folder) = &arguments.save {
        flags.value("save", std::path::absolute(folder)?);
    }
    Ok(flags.0)
}

/// Opens the result files before the work starts, so that a bad path costs nothing.
fn open_destinations(arguments: &Batch) -> Result<Vec<Destination<'_>>, Failure> {
    let formatters: [(_, Formatter); 3] =
        [(&arguments.jsonl, formats::json_lines), (&arguments.csv, formats::csv), (&arguments.junit, formats::junit)];
    let wanted: Vec<_> = formatters.into_iter().filter_map(|(path, format)| Some((path.as_deref()?, format))).collect();
    for (index, (path, _)) in wanted.iter().enumerate() {
        // `--csv submissions/*.lp` is an easy slip, and would cost the first submission.
        if path.extension().is_some_and(|extension| ["lp", "ug", "spec", "po"].iter().any(|known| extension == *known))
        {
            return Err(Failure::Usage(format!(
                "{} is named like a program or a guide, not like results",
                path.display()
            )));
        }
        if wanted[..index].iter().any(|(earlier, _)| earlier == path) {
            return Err(Failure::Usage(format!("two formats cannot both be written to {}", path.display())));
        }
    }
    let open = |path: &Path| File::create(path).map_err(Failure::io(format!("cannot write {}", path.display())));
    wanted
        .into_iter()
        .map(|(path, format)| Ok((path, (path != Path::new("-")).then(|| open(path)).transpose()?, format)))
        .collect()
}
