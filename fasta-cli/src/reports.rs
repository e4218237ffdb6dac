//! All the outputs of one run.

use std::path::{Path, PathBuf};

use fasta_core::{Error, ErrorKind, Format, QueryResult, Report, Result, Style};

use crate::args::Destination;
use crate::output::{FileNames, Output, unless_closed_pipe};

pub struct Reports {
    /// Each with the name of its file.
    reports: Vec<(String, Report<Output>)>,
    folder: Option<Folder>,
    /// If a format holds one query, that query waits here until it is known to be the only one.
    held: Option<QueryResult>,
}

/// Where each query gets a report of its own.
struct Folder {
    path: PathBuf,
    format: Format,
    style: Style,
    names: FileNames,
    /// The files that no report may replace.
    inputs: Vec<PathBuf>,
    others: Vec<PathBuf>,
}

impl Folder {
    fn write(&mut self, result: &QueryResult) -> Result<()> {
        let result = result.as_first_query();
        self.format.check(&result)?;
        let path = loop {
            let name = self.names.next(result.query().id());
            let path = self.path.join(format!("{name}.{}", self.format.extension()));
            // A link could lead out of the folder.
            if !path.is_symlink() && !self.others.contains(&resolved(&path)) {
                break path;
            }
        };
        Output::open(Some(&path), &self.inputs)?.write_all_with(|output| {
            let mut report = Report::new(output, self.format.clone(), self.style.clone());
            report.write(&result).and_then(|()| report.finish()).map(drop)
        })
    }
}

/// `path` with its folder in canonical form. The file need not exist.
fn resolved(path: &Path) -> PathBuf {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let folder = folder.unwrap_or(Path::new(".")).canonicalize().unwrap_or_default();
    folder.join(path.file_name().unwrap_or_default())
}

impl Reports {
    /// Opens every destination. None may be one of `inputs`, or the same as another. With a `folder`,
    /// the first format goes there, in a file for each query.
    pub fn open(
        mut destinations: Vec<Destination>,
        folder: Option<&Path>,
        style: &Style,
        inputs: &[PathBuf],
    ) -> Result<Self> {
        let open_folder = |path: &Path| {
            std::fs::create_dir_all(path).map_err(|cause| Error::output(path.display(), &cause))?;
            Ok(Folder {
                path: path.into(),
                format: destinations.remove(0).0,
                style: style.clone(),
                names: FileNames::default(),
                inputs: inputs.into(),
                others: destinations
                    .iter()
                    .filter_map(|(_, path)| path.as_deref().map(resolved))
                    .collect(),
            })
        };
        let folder = folder.map(open_folder).transpose()?;
        let mut outputs: Vec<(_, Output)> = Vec::new();
        for (format, path) in destinations {
            let output = Output::open(path.as_deref(), inputs)?;
            outputs.iter().try_for_each(|(_, other)| output.check_apart_from(other))?;
            outputs.push((format, output));
        }
        let reports = outputs.into_iter().map(|(format, output)| {
            let mut style = style.clone();
            style.colour = output.takes_colour();
            (output.name(), Report::new(output, format, style))
        });
        Ok(Self { reports: reports.collect(), folder, held: None })
    }

    /// Whether a format of a single file holds one query.
    pub fn take_one_query(&self) -> bool {
        self.reports.iter().any(|(_, report)| report.format().holds_one_query())
    }

    fn check(&self, result: &QueryResult) -> Result<()> {
        self.reports.iter().try_for_each(|(_, report)| report.format().check(result))
    }

    /// Writes `results` on this many `threads`, up to the first that a format refuses.
    pub fn write(&mut self, results: &[QueryResult], threads: usize) -> Result<()> {
        let refused = results.iter().position(|result| self.check(result).is_err());
        let sound = &results[..refused.unwrap_or(results.len())];
        if !self.take_one_query() {
            self.write_now(sound, threads)?;
        } else if let Some(first) = sound.first() {
            self.held = Some(first.clone());
        }
        refused.map_or(Ok(()), |number| self.check(&results[number]))
    }

    /// A pipe that is closed ends the run only if there is no file left to finish.
    fn write_now(&mut self, results: &[QueryResult], threads: usize) -> Result<()> {
        if let Some(folder) = &mut self.folder {
            results.iter().try_for_each(|result| folder.write(result))?;
        }
        for number in (0..self.reports.len()).rev() {
            let has_others = self.reports.len() > 1 || self.folder.is_some();
            let (name, report) = &mut self.reports[number];
            match report.write_all(results, threads).map_err(|cause| Error::output(name, &cause)) {
                Err(error) if error.kind() == ErrorKind::ClosedPipe && has_others => {
                    _ = self.reports.remove(number)
                }
                outcome => outcome?,
            }
        }
        Ok(())
    }

    /// Has `end` write the rest of each report, and commits the files.
    pub fn finish_with(
        mut self,
        end: impl Fn(Report<Output>) -> std::io::Result<Output>,
    ) -> Result<()> {
        let held = self.held.take();
        self.write_now(held.as_slice(), 1)?;
        self.reports.into_iter().try_for_each(|(name, report)| {
            unless_closed_pipe(
                end(report).map_err(|cause| Error::output(&name, &cause)).and_then(Output::commit),
            )
        })
    }
}
