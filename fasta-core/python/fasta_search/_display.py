"""A query's hits for people: as lines of text, and as a table with the hit map for notebooks."""

from collections.abc import Sequence
from html import escape

from ._records import Alignment, Hit, Label

_MOST_ROWS = 25

# The least bit score of each colour of the hit map. They show on light and on dark pages.
_COLOURS = [(200, "#d1495b"), (80, "#e08e29"), (50, "#2a9d8f"), (0, "#5b8fd0")]
_WITHOUT_STATISTICS = "#8a8a8a"

_HEADINGS = ["subject", "score", "bits", "E-value", "identity"]


def summary(query: Label, hits: Sequence[Hit]) -> str:
    return f"{query.id} ({query.length} residues): {len(hits)} hit{'s' * (len(hits) != 1)}"


def _cells(hit: Hit) -> list[str]:
    return [
        hit.id,
        str(hit.score),
        "" if hit.bits is None else f"{hit.bits:.1f}",
        "" if hit.evalue is None else f"{hit.evalue:.2g}",
        f"{hit.best.identity:.1f}%",
    ]


def _rest(hits: Sequence[Hit]) -> list[str]:
    return [f"and {len(hits) - _MOST_ROWS} more"] * (len(hits) > _MOST_ROWS)


def text(query: Label, hits: Sequence[Hit]) -> str:
    rows = [_HEADINGS, *map(_cells, hits[:_MOST_ROWS])] if hits else []
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = (
        "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in rows
    )
    return "\n".join([summary(query, hits), *lines, *_rest(hits)])


def _bar(alignment: Alignment) -> str:
    side, bits = alignment.query, alignment.bits
    colours = (colour for least, colour in _COLOURS if bits is not None and bits >= least)
    percent = 100 / max(side.label.length, 1)
    return (
        f'<div title="query[{side.start}:{side.end}], score {alignment.score}"'
        f' style="height:6px;margin:2px 0 2px {side.start * percent:.2f}%;min-width:2px;'
        f"width:{(side.end - side.start) * percent:.2f}%;"
        f'background:{next(colours, _WITHOUT_STATISTICS)}"></div>'
    )


def _row(tag: str, cells: list[str], hit_map: str, description: str) -> str:
    """`hit_map` is markup, and the others are text."""

    def cell(markup: str, style: str) -> str:
        return f'<{tag} style="padding:2px 8px;white-space:nowrap;{style}">{markup}</{tag}>'

    cut = "max-width:22em;overflow:hidden;text-overflow:ellipsis"
    row = [
        cell(escape(cells[0]), "text-align:left"),
        *(cell(escape(number), "text-align:right") for number in cells[1:]),
        cell(f'<div style="width:220px">{hit_map}</div>', "text-align:left"),
        cell(f'<div style="{cut}">{escape(description)}</div>', "text-align:left"),
    ]
    return f"<tr>{''.join(row)}</tr>"


def html(query: Label, hits: Sequence[Hit]) -> str:
    """It has no script and no style sheet, since notebooks drop those from pages they do not trust."""
    title = f"<p><b>{escape(summary(query, hits))}</b></p>"
    if not hits:
        return title
    axis = (
        '<div style="display:flex;justify-content:space-between;border-bottom:2px solid">'
        f"<span>0</span><span>query</span><span>{query.length}</span></div>"
    )
    rows = (
        _row("td", _cells(hit), "".join(map(_bar, hit.alignments[:_MOST_ROWS])), hit.description)
        for hit in hits[:_MOST_ROWS]
    )
    key = " ".join(
        f'<span style="color:{colour}">&#9632;</span> {least}+' for least, colour in _COLOURS[::-1]
    )
    notes = [*_rest(hits), *[f"bits: {key}"] * (hits[0].bits is not None)]
    return (
        f'<div>{title}<table style="border-collapse:collapse">'
        f"<thead>{_row('th', _HEADINGS, axis, 'description')}</thead>"
        f"<tbody>{''.join(rows)}</tbody></table><p>{'; '.join(notes)}</p></div>"
    )
