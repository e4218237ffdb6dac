//! Hands a comparison or an explanation to the writer of the chosen format.

use std::io::{self, Write};

use super::pictures::{figure, html};
use super::style::Style;
use super::text::{comparison, explanation};
use crate::diagnose::{Comparison, Explanation};

/// The formats of a [`Comparison`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ComparisonFormat {
    /// For reading.
    Text,
    /// One JSON object.
    Json,
    /// A page with plots.
    Html,
}

/// The formats of an [`Explanation`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExplanationFormat {
    /// For reading.
    Text,
    /// One JSON object.
    Json,
}

/// The pictures of an [`Explanation`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Figure {
    /// Four panels, one for each stage.
    Stages,
    /// Only the dot plot.
    DotPlot,
}

impl Comparison {
    /// Writes the comparison.
    pub fn write(&self, out: &mut impl Write, format: ComparisonFormat) -> io::Result<()> {
        match format {
            ComparisonFormat::Text => comparison::text(out, self),
            ComparisonFormat::Json => comparison::json(out, self),
            ComparisonFormat::Html => html::comparison(out, self),
        }
    }
}

impl Explanation {
    /// Writes the explanation.
    pub fn write(
        &self,
        out: &mut impl Write,
        format: ExplanationFormat,
        style: &Style,
    ) -> io::Result<()> {
        match format {
            ExplanationFormat::Text => explanation::text(out, self, style),
            ExplanationFormat::Json => explanation::json(out, self),
        }
    }

    /// Writes a figure as SVG. It fails unless [`Focus::dots`](crate::Focus::dots) was set.
    pub fn draw(&self, out: &mut impl Write, figure: Figure) -> io::Result<()> {
        if self.details.dots.is_none() {
            let cause = "a figure needs a dot plot, and none was asked for";
            return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
        }
        figure::write(out, self, figure == Figure::DotPlot)
    }
}
