//! The figure of `fasta explain`: four dot plots, or the first alone.

use std::fmt::Write as _;
use std::io::{self, Write};

use super::dot_plot::dot_plot;
use super::plot::{BLUE, Frame, GREY, SKY, Scale, VERMILION, clipped, escaped, key};
use crate::diagnose::Explanation;
use crate::diagnose::{Details, Stretch};
use crate::results::Alignment;

/// The side of a panel, and the room left of it and above it.
const PANEL: f64 = 360.0;
const LEFT: f64 = 90.0;
const TOP: f64 = 92.0;

/// How the optimum is drawn, of which trimming cut off all but the match.
const CUT: &str = "#222";
const CUT_DASHES: &str = " stroke-dasharray=\"3 4\"";

pub(in crate::report) fn write(
    out: &mut impl Write,
    explanation: &Explanation,
    only_dots: bool,
) -> io::Result<()> {
    let result = &explanation.result;
    let details = &explanation.details;
    let labels = [&result.query, explanation.subject()];
    let dots = details.dots.as_ref().expect("they were asked for");
    let units = [result.parameters.kind.query().unit(), result.parameters.kind.library().unit()];
    let scale = |side: usize, role: &str| {
        let range = &dots.ranges[side];
        let name = format!("{role} {} ({})", clipped(labels[side].id(), 32), units[side]);
        Scale::linear([range.start as f64, range.end as f64], labels[side].offset as f64, 6.0, name)
    };
    let across = PANEL + LEFT + 10.0;
    let down = PANEL + 85.0;
    let frame = Frame {
        size: if only_dots { PANEL + across } else { PANEL },
        x: scale(1, "subject"),
        y: scale(0, "query"),
    };
    let width = 2.0 * across + 30.0;
    let height = TOP + 2.0 * down + if only_dots { 0.0 } else { 25.0 };
    writeln!(
        out,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"12\" color=\"#222\" fill=\"#222\">"
    )?;
    writeln!(
        out,
        "<title>{} against {}</title><rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>",
        escaped(labels[0].id()),
        escaped(labels[1].id())
    )?;
    for (side, role) in ["Query", "Subject"].into_iter().enumerate() {
        writeln!(
            out,
            "<text x=\"{LEFT}\" y=\"{}\" font-size=\"13\">{role}: {}</text>",
            26 + 20 * side,
            clipped(&labels[side].title, 88)
        )?;
    }
    let ktup = result.parameters.ktup.unwrap_or(0);
    let what = dots.window.map_or(
        if details.seeds.is_some() {
            format!("Word hits of length {ktup}")
        } else {
            format!("Hot spots at ktup {ktup}")
        },
        |(window, least)| format!("Windows of {window} that score {least} or more"),
    );
    let (picture, remark) = dot_plot(dots, frame.size);
    let title = format!("{}{what}{remark}", if only_dots { "" } else { "A. " });
    out.write_all(frame.draw(LEFT, TOP, &title, &picture).as_bytes())?;
    if !only_dots {
        for ((column, row), (title, content)) in
            [(1.0, 0.0), (0.0, 1.0), (1.0, 1.0)].into_iter().zip(panels(&frame, explanation))
        {
            let empty = format!(
                "<text x=\"{0}\" y=\"{0}\" text-anchor=\"middle\">none</text>",
                PANEL / 2.0
            );
            out.write_all(
                frame
                    .draw(
                        LEFT + column * across,
                        TOP + row * down,
                        &title,
                        if content.is_empty() { &empty } else { &content },
                    )
                    .as_bytes(),
            )?;
        }
        writeln!(
            out,
            "<g id=\"legend\" transform=\"translate({} {})\">{}</g>",
            LEFT + across,
            TOP + down + PANEL + 60.0,
            legend(explanation)
        )?;
        writeln!(
            out,
            "<text x=\"{LEFT}\" y=\"{}\" font-size=\"13\">Verdict: {}.</text>",
            height - 18.0,
            escaped(&crate::report::text::explanation::verdict(explanation))
        )?;
    }
    writeln!(out, "</svg>")
}

/// The titles and contents of panels B, C and D.
fn panels(frame: &Frame, explanation: &Explanation) -> [(String, String); 3] {
    let details = &explanation.details;
    let alignment = explanation.alignment();
    let scores = alignment.stages.unwrap_or_default();
    let exact = key(VERMILION, &format!("exact score = {}", alignment.score));
    let runs = runs(frame, details);
    let band = band(frame, explanation);
    if let Some(seeds) = &details.seeds {
        let dots = seeds
            .iter()
            .step_by(seeds.len().div_ceil(3000).max(1))
            .map(|&seed| stroke(frame, [seed; 2], BLUE, 3.5, ""));
        let best = key(
            VERMILION,
            &format!("best = {}", details.runs.first().map_or(0, |run| run.rescored.score)),
        );
        return [
            (format!("B. Seeds: {}", seeds.len()), dots.collect()),
            (format!("C. High-scoring pairs{best}"), runs),
            (format!("D. Alignment{exact}"), band),
        ];
    }
    [
        (format!("B. The best runs{}", key(VERMILION, &format!("init1 = {}", scores.init1))), runs),
        (
            format!("C. The joined path{}", key(BLUE, &format!("initn = {}", scores.initn))),
            path(frame, details),
        ),
        (format!("D. Band{}{exact}", key(BLUE, &format!("opt = {}", scores.opt))), band),
    ]
}

/// The legend of panel D, which names only what `band` draws.
fn legend(explanation: &Explanation) -> String {
    let band = format!("stroke=\"{SKY}\" stroke-width=\"11\" opacity=\"0.5\"");
    let alignment = format!("stroke=\"{VERMILION}\" stroke-width=\"2\"");
    let cut = format!("stroke=\"{CUT}\" stroke-width=\"1.5\"{CUT_DASHES}");
    let name = if explanation.optimum.is_some() { "best match" } else { "exact alignment" };
    let entries = [
        explanation.details.band.map(|_| (band, "band around the best run")),
        (explanation.alignment().length() > 0).then_some((alignment, name)),
        explanation.optimum.as_ref().map(|_| (cut, "the optimum that it was cut from")),
    ];
    let mut svg = String::new();
    for ((style, name), [x, y]) in entries.into_iter().flatten().zip([[0, 0], [205, 0], [0, 18]]) {
        _ = write!(
            svg,
            "<path d=\"M{x} {}h24\" {style}/><text x=\"{}\" y=\"{y}\">{name}</text>",
            y - 4,
            x + 30
        );
    }
    svg
}

fn stroke(
    frame: &Frame,
    points: impl IntoIterator<Item = [f64; 2]>,
    colour: &str,
    width: f64,
    more: &str,
) -> String {
    let data = frame.path(points.into_iter().map(|[query, subject]| (subject, query)));
    format!(
        "<path d=\"{data}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\" stroke-linecap=\"round\" stroke-linejoin=\"round\"{more}/>"
    )
}

fn runs(frame: &Frame, details: &Details) -> String {
    let mut svg = String::new();
    for (number, run) in details.runs.iter().enumerate().rev() {
        svg += &if number == 0 {
            stroke(frame, run.rescored.line, VERMILION, 4.0, "")
        } else {
            stroke(frame, run.rescored.line, BLUE, 2.5, "")
        };
    }
    svg + &numbers(frame, details.runs.iter().map(|run| &run.rescored).enumerate(), details)
}

fn path(frame: &Frame, details: &Details) -> String {
    let stretch = |&run: &usize| &details.runs[run].rescored;
    let others = details.runs.iter().map(|run| stroke(frame, run.rescored.line, GREY, 1.5, ""));
    let joins = details.path.windows(2).map(|edge| {
        stroke(
            frame,
            [stretch(&edge[0]).line[1], stretch(&edge[1]).line[0]],
            "#222",
            1.0,
            " stroke-dasharray=\"3 4\"",
        )
    });
    let chosen = details.path.iter().map(|run| stroke(frame, stretch(run).line, BLUE, 4.0, ""));
    others.chain(joins).chain(chosen).collect::<String>()
        + &numbers(frame, details.path.iter().map(|run| (*run, stretch(run))), details)
}

/// Each run's number, at the first place beside it that is free of other numbers and of all runs.
fn numbers<'a>(
    frame: &Frame,
    runs: impl Iterator<Item = (usize, &'a Stretch)>,
    details: &Details,
) -> String {
    let along = |Stretch { line: [a, b], .. }: &Stretch, share: f64| {
        frame.point(a[1] + share * (b[1] - a[1]), a[0] + share * (b[0] - a[0]))
    };
    let lines: Vec<_> = details
        .runs
        .iter()
        .flat_map(|run| (0..=100).map(|step| along(&run.rescored, f64::from(step) / 100.0)))
        .collect();
    let mut svg = String::new();
    let mut taken = Vec::new();
    for (number, run) in runs {
        let sides = [(10.0, -10.0), (-10.0, 10.0), (10.0, 10.0), (-10.0, -10.0)];
        let places = [0.5, 0.25, 0.75, 0.0, 1.0]
            .into_iter()
            .flat_map(|share| sides.map(|side| (along(run, share), side)))
            .map(|(at, side)| (at.0 + side.0, at.1 + side.1));
        let is_free = |&(x, y): &(f64, f64)| {
            let is_clear = |of: &[(f64, f64)], room: f64| {
                of.iter().all(|other| (other.0 - x).abs() > room || (other.1 - y).abs() > room)
            };
            [x, y].iter().all(|place| (8.0..frame.size - 8.0).contains(place))
                && is_clear(&taken, 14.0)
                && is_clear(&lines, 7.0)
        };
        if let Some((x, y)) = places.into_iter().find(is_free) {
            _ = write!(
                svg,
                "<text x=\"{x:.1}\" y=\"{:.1}\" text-anchor=\"middle\" font-size=\"11\">{}</text>",
                y + 4.0,
                number + 1
            );
            taken.push((x, y));
        }
    }
    svg
}

fn band(frame: &Frame, explanation: &Explanation) -> String {
    let (Details { axes, band, .. }, alignment) = (&explanation.details, explanation.alignment());
    let mut svg = String::new();
    if let Some([low, high]) = *band {
        let rows =
            axes[0].region.len() as f64 / if axes[0].reading.frame.is_some() { 3.0 } else { 1.0 };
        let corners = [
            (0.0, low as f64 - 0.5),
            (0.0, high as f64 + 0.5),
            (rows, high as f64 + 0.5),
            (rows, low as f64 - 0.5),
        ];
        let data =
            frame.path(corners.map(|(i, diagonal)| (axes[1].edge(i + diagonal), axes[0].edge(i))));
        // The stroke keeps the band of a long pair in sight.
        _ = write!(
            svg,
            "<path d=\"{data}Z\" fill=\"{SKY}\" stroke=\"{SKY}\" stroke-width=\"{}\" opacity=\"0.5\"/>",
            if rows > 1000.0 { 7 } else { 0 }
        );
    }
    if let Some(optimum) = &explanation.optimum {
        svg += &course(frame, optimum, CUT, 1.5, CUT_DASHES);
    }
    svg + &course(frame, alignment, VERMILION, 2.0, "")
}

/// The line that an alignment takes through the plot.
fn course(frame: &Frame, alignment: &Alignment, colour: &str, width: f64, more: &str) -> String {
    let mut points: Vec<[f64; 2]> = Vec::new();
    let sides = [&alignment.query, &alignment.subject];
    let mut at =
        sides.map(|side| if side.is_reverse { side.range.end } else { side.range.start } as f64);
    let mut last_kind = None;
    for (query, subject, _) in alignment.columns() {
        let steps = [query, subject].map(|letter| match letter {
            b'-' => 0,
            b'/' => -1,
            b'\\' => 1,
            _ => 3,
        });
        if last_kind.replace(steps) != Some(steps) {
            points.push(at);
        }
        for (side, step) in steps.into_iter().enumerate() {
            at[side] += f64::from(step) / if sides[side].frame.is_some() { 1.0 } else { 3.0 }
                * if sides[side].is_reverse { -1.0 } else { 1.0 };
        }
    }
    if points.is_empty() {
        return String::new();
    }
    let thinned = points.iter().copied().step_by(points.len().div_ceil(5000));
    stroke(frame, thinned.chain([at]), colour, width, more)
}
