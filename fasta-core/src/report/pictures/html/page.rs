//! The frame of every page, and the page of a search.

use std::io::{self, Write};

use crate::error::printable;
use crate::report::pictures::plot::escaped;
use crate::report::style::{Style, VERSION};
use crate::results::QueryResult;

pub(super) fn start(out: &mut impl Write, title: &str) -> io::Result<()> {
    let policy =
        "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";
    writeln!(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">")?;
    writeln!(out, "<meta http-equiv=\"Content-Security-Policy\" content=\"{policy}\">")?;
    writeln!(
        out,
        "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<link rel=\"icon\" href=\"data:,\">"
    )?;
    writeln!(
        out,
        "<title>{0}</title>\n<style>\n{1}</style>\n</head>\n<body>\n<h1>{0}</h1>",
        escaped(title),
        include_str!("page.css")
    )
}

pub(in crate::report) fn query(
    out: &mut impl Write,
    result: &QueryResult,
    is_first: bool,
) -> io::Result<()> {
    if is_first {
        start(out, &format!("{} against {}", result.query_file, result.library_file))?;
        out.write_all(include_bytes!("search.html"))?;
    }
    let json = crate::report::tables::json::object(result).to_string().replace('<', "\\u003c");
    let name = result.query.title.chars().take(120).collect::<String>();
    writeln!(
        out,
        "<script type=\"application/json\" data-name=\"{}\" data-hits=\"{}\">{json}</script>",
        escaped(&name),
        result.hits.len()
    )
}

pub(in crate::report) fn end(out: &mut impl Write, style: &Style) -> io::Result<()> {
    writeln!(
        out,
        "<footer>fasta {VERSION}: <code>{}</code></footer>",
        escaped(&printable(&style.command))
    )?;
    writeln!(out, "<script>\n{}</script>\n</body>\n</html>", include_str!("search.js"))
}
