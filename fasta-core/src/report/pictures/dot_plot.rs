//! A binned dot plot, as SVG.

use std::fmt::Write;

use super::plot::{BLUE, VERMILION, key};
use crate::diagnose::Dots;

/// The bins, and what the title must say of them. Where chance fills most bins, only those that
/// stand out are drawn, darker the more they do.
pub(in crate::report) fn dot_plot(dots: &Dots, size: f64) -> (String, String) {
    let [rows, columns] = dots.shape;
    let mut sorted: Vec<_> =
        dots.counts.iter().map(|&[same, opposite]| same.max(opposite)).collect();
    sorted.sort_unstable();
    let quantile = |share: f64| sorted[(share * (sorted.len() - 1) as f64) as usize];
    let is_crowded =
        quantile(0.85) > 0 && sorted.len() < dots.ranges[0].len() * dots.ranges[1].len();
    let levels = if is_crowded { [0.85, 0.97, 0.994].map(quantile) } else { [0; 3] };
    let shade = |&[same, opposite]: &[u32; 2]| {
        (
            usize::from(opposite > same),
            levels.iter().filter(|&&level| same.max(opposite) > level).count(),
        )
    };
    let mut paths: [[String; 4]; 2] = Default::default();
    for (row, counts) in dots.counts.chunks(columns).enumerate() {
        let mut column = 0;
        for same in counts.chunk_by(|a, b| shade(a) == shade(b)) {
            let (strand, level) = shade(&same[0]);
            _ = write!(paths[strand][level], "M{column} {row}h{}", same.len());
            column += same.len();
        }
    }
    let mut svg = format!(
        "<g transform=\"scale({} {}) translate(0 0.5)\" fill=\"none\">",
        size / columns as f64,
        size / rows as f64
    );
    for (paths, colour) in paths.iter().zip([BLUE, VERMILION]) {
        for (data, opacity) in
            paths[1..].iter().zip([0.2, 0.55, 1.0]).filter(|(data, _)| !data.is_empty())
        {
            _ = write!(
                svg,
                "<path stroke=\"{colour}\" stroke-opacity=\"{opacity}\" d=\"{data}\"/>"
            );
        }
    }
    let reverse = if dots.counts.iter().any(|count| count[1] > 0) {
        key(VERMILION, "reverse strand")
    } else {
        String::new()
    };
    (svg + "</g>", format!("{}{reverse}", if is_crowded { ", densest bins" } else { "" }))
}
