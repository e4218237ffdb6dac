//! All the outputs of one run.

use std::path::PathBuf;

use fasta_core::{Error, ErrorKind, QueryResult, Report, Result, Style};

use crate::args::Destination;
use crate::output::{Output, unless_closed_pipe};

/// Each report, with the name of its file.
pub struct Reports(Vec<(String, Report<Output>)>);

impl Reports {
    /// Opens every destination. None may be one of `inputs`, or the same as another.
    pub fn open(destinations: Vec<Destination>, style: &Style, inputs: &[PathBuf]) -> Result<Self> {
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
        Ok(Self(reports.collect()))
    }

    /// A pipe that is closed ends the run only if there is no file left to finish.
    /// The results before one that a format refuses are written.
    pub fn write(&mut self, results: &[QueryResult], threads: usize) -> Result<()> {
        let check =
            |result| self.0.iter().try_for_each(|(_, report)| report.format().check(result));
        let sound = results.iter().position(|result| check(result).is_err());
        let refusal = sound.map_or(Ok(()), |number| check(&results[number]));
        let results = &results[..sound.unwrap_or(results.len())];
        for number in (0..self.0.len()).rev() {
            let (name, report) = &mut self.0[number];
            match report.write_all(results, threads).map_err(|cause| Error::output(name, &cause)) {
                Err(error) if error.kind() == ErrorKind::ClosedPipe && self.0.len() > 1 => {
                    _ = self.0.remove(number)
                }
                outcome => outcome?,
            }
        }
        refusal
    }

    /// Has `end` write the rest of each report, and commits the files.
    pub fn finish_with(
        self,
        end: impl Fn(Report<Output>) -> std::io::Result<Output>,
    ) -> Result<()> {
        self.0.into_iter().try_for_each(|(name, report)| {
            unless_closed_pipe(
                end(report).map_err(|cause| Error::output(&name, &cause)).and_then(Output::commit),
            )
        })
    }
}
