//! Figures in SVG, and pages in HTML.

mod dot_plot;
pub(super) mod figure;
pub(super) mod html;
pub(super) mod plot;
