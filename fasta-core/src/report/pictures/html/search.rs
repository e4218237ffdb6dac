//! The page of a search.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use crate::error::printable;
use crate::report::pictures::plot::escaped;
use crate::report::style::{Style, VERSION};
use crate::report::titles::{Title, without_markup};
use crate::results::QueryResult;
use crate::sequence::{Alphabet, Label};

/// The parts of the page's script. Each uses only those before it.
const SCRIPT: [&str; 10] = [
    include_str!("script/words.js"),
    include_str!("script/elements.js"),
    include_str!("script/measures.js"),
    include_str!("script/table.js"),
    include_str!("script/alignment.js"),
    include_str!("script/map.js"),
    include_str!("script/matches.js"),
    include_str!("script/hits.js"),
    include_str!("script/overview.js"),
    include_str!("script/main.js"),
];

/// The overview counts the hits up to this E-value, which its heading in `overview.js` names.
const SIGNIFICANT: f64 = 1e-3;

/// The fields of a query's best alignment that the overview needs.
const SUMMARY_FIELDS: [&str; 9] =
    ["evalue", "log10evalue", "score", "pident", "qstart", "qend", "sstart", "send", "strand"];

pub(in crate::report) fn query(
    out: &mut impl Write,
    result: &QueryResult,
    is_first: bool,
) -> io::Result<()> {
    if is_first {
        let title = format!("{} against {}", result.query_file, result.library_file);
        super::page::start(out, &title)?;
        out.write_all(include_bytes!("search.html"))?;
    }
    let mut object = crate::report::tables::json::object(result);
    add_title(&mut object["query"], &result.query);
    for (number, hit) in result.hits.iter().enumerate() {
        add_title(&mut object["hits"][number]["subject"], &hit.subject);
    }
    let title = format!("{} {}", result.query.id(), without_markup(result.query.description()));
    let name = title.trim_end().chars().take(120).collect::<String>();
    writeln!(
        out,
        "<script type=\"application/json\" data-name=\"{}\" data-hits=\"{}\" data-summary=\"{}\">{}</script>",
        escaped(&name),
        result.hits.len(),
        escaped(&summary(result, &object).to_string()),
        object.to_string().replace('<', "\\u003c")
    )
}

/// Gives the `object` of a label the description that people want to read, and its parts.
fn add_title(object: &mut Value, label: &Label) {
    let Title { name, organism } = Title::of(label);
    object["description"] = without_markup(label.description()).into();
    (object["name"], object["organism"]) = (name.into(), organism.into());
}

/// A query's row of the overview, so that the page opens without parsing every query's `object`.
fn summary(result: &QueryResult, object: &Value) -> Value {
    let are_sites = result.parameters.kind.library() == Alphabet::Dna;
    let sites = result.hits.iter().map(|hit| hit.alignments.len()).sum();
    let counted = result
        .hits
        .iter()
        .flat_map(|hit| if are_sites { &hit.alignments } else { &hit.alignments[..1] });
    let significant =
        counted.filter(|one| one.evalue().is_some_and(|evalue| evalue <= SIGNIFICANT));
    let hit = &object["hits"][0];
    let best = hit["alignments"].get(0).map(|best| {
        Map::from_iter(SUMMARY_FIELDS.map(|field| (field.to_owned(), best[field].clone())))
    });
    json!({
        "query": object["query"],
        "are_sites": are_sites,
        "count": if are_sites { sites } else { result.hits.len() },
        "significant": significant.count(),
        "subject": hit["subject"],
        "best": best,
    })
}

pub(in crate::report) fn end(
    out: &mut impl Write,
    style: &Style,
    is_annotated: bool,
) -> io::Result<()> {
    writeln!(
        out,
        "<footer>fasta {VERSION}: <code>{}</code></footer>",
        escaped(&printable(&style.command))
    )?;
    let mut script = SCRIPT.to_vec();
    if is_annotated {
        writeln!(out, "<style>\n{}</style>", include_str!("domains.css"))?;
        // The last part starts the page.
        script.insert(SCRIPT.len() - 1, include_str!("script/domains.js"));
    }
    writeln!(out, "<script>\n\"use strict\";\n{}</script>\n</body>\n</html>", script.join("\n"))
}
