//! The frame of every page.

use std::io::{self, Write};

use crate::report::pictures::plot::escaped;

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
