//! What the SVG pictures share: escaping, colours, and a frame with two axes.

use std::fmt::Write;

// Of Okabe and Ito's colours, which people with any common colour blindness can tell apart.
pub(in crate::report) const BLUE: &str = "#0072b2";
pub(in crate::report) const VERMILION: &str = "#d55e00";
pub(in crate::report) const SKY: &str = "#56b4e9";
pub(in crate::report) const GREY: &str = "#999";

/// `text` as the content of an element or a quoted attribute, in HTML or XML.
pub(in crate::report) fn escaped(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    text.replace('"', "&quot;").replace('\'', "&#39;").replace(['\u{fffe}', '\u{ffff}'], " ")
}

/// At most `most` characters of `text`, escaped.
pub(in crate::report) fn clipped(text: &str, most: usize) -> String {
    if text.chars().count() <= most {
        escaped(text)
    } else {
        escaped(&text.chars().take(most - 1).collect::<String>()) + "…"
    }
}

/// One axis: the values at its two ends, where its ticks are and what they say, and its name.
pub(in crate::report) struct Scale {
    pub ends: [f64; 2],
    pub ticks: Vec<(f64, String)>,
    /// Escaped.
    pub name: String,
}

impl Scale {
    /// With up to `most` ticks at round numbers, which are `offset` more than their values.
    pub fn linear(ends: [f64; 2], offset: f64, most: f64, name: String) -> Self {
        let low = ends[0].min(ends[1]) + offset;
        let high = ends[0].max(ends[1]) + offset;
        let most = if high >= 1e6 { most.min(3.5) } else { most };
        let steps = (0..12)
            .flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * libm::exp10(power.into())));
        let step = steps.into_iter().find(|step| (high - low) / step <= most).unwrap_or(1.0);
        let ticks = ((low / step).ceil() as i64..=(high / step).floor() as i64)
            .map(|number| number as f64 * step);
        Self { ends, ticks: ticks.map(|tick| (tick - offset, format!("{tick}"))).collect(), name }
    }

    fn place(&self, value: f64, size: f64) -> f64 {
        (value - self.ends[0]) / (self.ends[1] - self.ends[0]) * size
    }
}

/// A square with axes along its left and bottom. `y` runs from top to bottom.
pub(in crate::report) struct Frame {
    pub size: f64,
    pub x: Scale,
    pub y: Scale,
}

impl Frame {
    pub fn point(&self, x: f64, y: f64) -> (f64, f64) {
        (self.x.place(x, self.size), self.y.place(y, self.size))
    }

    /// The data of a path through `points`.
    pub fn path(&self, points: impl IntoIterator<Item = (f64, f64)>) -> String {
        let points: Vec<_> = points
            .into_iter()
            .map(|(x, y)| self.point(x, y))
            .map(|(x, y)| format!("{x:.1} {y:.1}"))
            .collect();
        format!("M{}", points.join("L"))
    }

    /// The frame at `(left, top)`, around `content`, which is cut off at its edges.
    pub fn draw(&self, left: f64, top: f64, title: &str, content: &str) -> String {
        let size = self.size;
        let middle = self.size / 2.0;
        let mut svg = format!(
            "<g transform=\"translate({left} {top})\"><text y=\"-10\" font-weight=\"bold\" font-size=\"14\">{title}</text>"
        );
        _ = write!(
            svg,
            "<svg width=\"{size}\" height=\"{size}\">{content}</svg><path d=\"M0 0H{size}V{size}H0Z"
        );
        let [across, down] = [&self.x, &self.y].map(|scale| {
            scale
                .ticks
                .iter()
                .map(|(value, text)| (scale.place(*value, size), text))
                .collect::<Vec<_>>()
        });
        across.iter().for_each(|(x, _)| _ = write!(svg, "M{x:.1} {size}v5"));
        down.iter().for_each(|(y, _)| _ = write!(svg, "M0 {y:.1}h-5"));
        svg += "\" fill=\"none\" stroke=\"currentColor\"/><g text-anchor=\"middle\">";
        across.iter().for_each(|(x, text)| {
            _ = write!(svg, "<text x=\"{x:.1}\" y=\"{}\">{text}</text>", size + 18.0)
        });
        down.iter().for_each(|(y, text)| {
            _ = write!(svg, "<text x=\"-8\" y=\"{:.1}\" text-anchor=\"end\">{text}</text>", y + 4.0)
        });
        let indent = 20 + 7 * down.iter().map(|(_, text)| text.len()).max().unwrap_or(0);
        _ = write!(svg, "<text x=\"{middle}\" y=\"{}\">{}</text>", size + 37.0, self.x.name);
        _ = writeln!(
            svg,
            "<text transform=\"translate(-{indent} {middle}) rotate(-90)\">{}</text></g></g>",
            self.y.name
        );
        svg
    }
}

/// Words of a title, in the colour of what they name.
pub(in crate::report) fn key(colour: &str, text: &str) -> String {
    format!("<tspan dx=\"12\" fill=\"{colour}\" font-weight=\"normal\">{text}</tspan>")
}
