//! The page of `fasta compare`.

use std::collections::BTreeSet;
use std::io::{self, Write};

use libm::{exp10, log10};

use crate::diagnose::Comparison;
use crate::options::Method;
use crate::report::number::{percent, plain, two_digits};
use crate::report::pictures::plot::{Frame, GREY, Scale, escaped};
use crate::report::text::comparison::headlines;

const SIZE: f64 = 340.0;

pub(in crate::report) fn comparison(
    out: &mut impl Write,
    comparison: &Comparison,
) -> io::Result<()> {
    let Comparison { parameters: p, files, seconds: [heuristic, exact], .. } = comparison;
    super::page::start(
        out,
        &format!("What the heuristic finds: {} against {}", files[0], files[1]),
    )?;
    let missed = comparison.missed();
    let (significant, at_cut_off) = headlines(comparison, "≤");
    writeln!(out, "<p class=\"lead\"><b>{significant}</b></p>")?;
    writeln!(
        out,
        "<p>{}{}: {heuristic:.2} s. Smith-Waterman: {exact:.2} s.",
        at_cut_off.map_or(String::new(), |sentence| sentence + "<br>"),
        p.heuristic(),
    )?;
    writeln!(
        out,
        "Scoring: {}; {}.</p>\n<div class=\"plots\">",
        escaped(&p.matrix),
        p.gaps.describe()
    )?;
    for (name, plot) in [
        ("Heuristic against exact score", scatter(comparison)),
        ("Recall against E-value", recalls(comparison)),
    ] {
        writeln!(
            out,
            "<svg viewBox=\"0 0 450 420\" width=\"450\" role=\"img\" aria-label=\"{name}\" font-size=\"12\" fill=\"currentColor\">{}</svg>",
            plot.0.draw(80.0, 30.0, name, &plot.1)
        )?;
    }
    writeln!(
        out,
        "</div>\n<h2>Recall</h2>\n<table class=\"narrow\"><thead><tr><th>E ≤<th>exact<th>found<th>recall<tbody>"
    )?;
    for recall in comparison.recalls() {
        writeln!(
            out,
            "<tr><td>{}<td>{}<td>{}<td>{}%",
            plain(recall.evalue),
            recall.reference,
            recall.found,
            percent(recall.share(), 1)
        )?;
    }
    writeln!(out, "</table>\n<h2>Missed: {}</h2>", missed.len())?;
    if !missed.is_empty() {
        writeln!(
            out,
            "<div class=\"scroll\"><table><thead><tr><th class=\"text\">query<th class=\"text\">subject<th>start<th>score<th>E-value<th>init1<th>initn<th>opt<th>lost at<tbody>"
        )?;
        for pair in missed {
            write!(
                out,
                "<tr><td class=\"text\">{}<td class=\"text\">{}<td>{}<td>{}<td>{}",
                escaped(&pair.query),
                escaped(&pair.subject),
                pair.sstart,
                pair.score,
                two_digits(pair.evalue)
            )?;
            writeln!(
                out,
                "<td>{}<td>{}",
                pair.stage_cells().join("<td>"),
                pair.lost_at.map_or("", |stage| stage.name())
            )?;
        }
        writeln!(out, "</table></div>")?;
    }
    writeln!(out, "</body>\n</html>")
}

fn scatter(comparison: &Comparison) -> (Frame, String) {
    let logs = || {
        comparison
            .reported()
            .flat_map(|pair| [pair.score, pair.estimate])
            .map(|score| log10(f64::from(score.max(10))))
    };
    let low = logs().fold(2.0, f64::min) - 0.1;
    let high = logs().fold(2.0, f64::max) + 0.1;
    let ticks = (1..8).flat_map(|power| [1.0, 3.0].map(|digit| digit * exp10(power.into())));
    let ticks: Vec<_> = ticks
        .map(|tick| (log10(tick), format!("{tick}")))
        .filter(|tick| (low..=high).contains(&tick.0))
        .collect();
    let frame = Frame {
        size: SIZE,
        x: Scale { ends: [low, high], ticks: ticks.clone(), name: "Smith-Waterman score".into() },
        y: Scale {
            ends: [high, low],
            ticks,
            name: if comparison.parameters.method == Method::Blast {
                "the best high-scoring pair"
            } else {
                "opt, the score in the band"
            }
            .into(),
        },
    };
    let marks = |is_missed: bool, shape: &str| -> String {
        let pairs = comparison.reported().filter(|pair| pair.lost_at.is_some() == is_missed);
        let points = pairs.map(|pair| {
            frame.point(log10(pair.score.max(10).into()), log10(pair.estimate.max(10).into()))
        });
        points
            .map(|(x, y)| (x as i32, y as i32))
            .collect::<BTreeSet<_>>()
            .iter()
            .map(|(x, y)| format!("M{x} {y}{shape}"))
            .collect()
    };
    let dot = "h0";
    let cross = "m-2-2l4 4m0-4l-4 4";
    let content = format!(
        "<path d=\"M0 {SIZE}L{SIZE} 0\" stroke=\"{GREY}\"/><path class=\"found\" stroke-width=\"4\" stroke-linecap=\"round\" opacity=\"0.7\" d=\"M16 18{dot}{}\"/>\
         <path class=\"missed\" d=\"M16 36{cross}{}\"/><text x=\"26\" y=\"22\">found</text><text x=\"26\" y=\"40\">missed</text>",
        marks(false, dot),
        marks(true, cross),
    );
    (frame, content)
}

fn recalls(comparison: &Comparison) -> (Frame, String) {
    let ticks =
        [-10, -8, -6, -4, -2, 0].map(|power| (f64::from(power), plain(exp10(power.into())))).into();
    let points: Vec<_> = (-100..=10)
        .map(|tenths| f64::from(tenths) / 10.0)
        .map(|power| (power, 100.0 * comparison.recall_at(exp10(power)).share()))
        .collect();
    let least = (points.iter().map(|point| point.1).fold(95.0, f64::min) / 10.0).floor() * 10.0;
    let frame = Frame {
        size: SIZE,
        x: Scale { ends: [-10.0, 1.0], ticks, name: "E-value cut-off".into() },
        y: Scale::linear(
            [100.0 + (100.0 - least) / 25.0, least],
            0.0,
            6.0,
            "exact hits found, %".into(),
        ),
    };
    let content = format!(
        "<path class=\"found\" fill=\"none\" stroke-width=\"2.5\" d=\"{}\"/>",
        frame.path(points)
    );
    (frame, content)
}
