"""What a notebook displays, as plain data that is drawn once as HTML and once by the PDF's template.

A node is text, or a dictionary with a `tag`. Text is never read as markup, so users' text stays text.
"""

from html import escape
from typing import Any

MIME = "application/vnd.linepricing+json"
# How the plain text of a chart's image starts. Its caption follows.
CHART_LABEL = "Chart: "
Node = str | dict[str, Any]

_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
ROMAN = tuple("x" * tens + units for tens in range(4) for units in _UNITS)

_PLAIN_TAGS = ("p", "strong", "em", "code", "ul", "li", "h3", "blockquote", "pre")
# JupyterLab would take the text between two dollar signs for maths.
_NO_MATHS = "tex2jax_ignore mathjax_ignore"


def node(tag: str, *body: Node, **attributes: Any) -> dict[str, Any]:
    return {"tag": tag, "body": list(body), **attributes}


def list_label(pattern: str, number: int) -> str:
    """`(c)` for the pattern `(a)` and 3. A pattern counts in `1`, `a`, `A` or `i`."""
    kind = pattern.strip("().")
    if kind == "i" and number < len(ROMAN):
        return pattern.replace(kind, ROMAN[number])
    return pattern.replace(
        kind, chr(ord(kind) + number - 1) if kind in "aA" and number <= 26 else str(number)
    )


def bundle(block: dict[str, Any]) -> dict[str, Any]:
    """A block in each format that Jupyter stores."""
    return {
        "text/plain": plain_text(block),
        "text/html": f'<div class="{_NO_MATHS}">{html(block)}</div>',
        MIME: block,
    }


def plain_text(item: Node) -> str:
    if isinstance(item, str):
        return item
    if item["tag"] == "table":
        return f"Table: {item['caption']}"
    if item["tag"] in ("br", "picture"):
        return item.get("caption", " ")
    separator = "" if item["tag"] in ("p", "strong", "em", "li", "h3", "link") else "\n"
    return separator.join(map(plain_text, item["body"]))


def html(item: Node) -> str:
    if isinstance(item, str):
        return escape(item, quote=False)
    tag, inner = item["tag"], "".join(map(html, item["body"]))
    if tag in _PLAIN_TAGS:
        return f"<{tag}>{inner}</{tag}>"
    match tag:
        case "table":
            return _table(item)
        case "prose" | "page_end":
            return inner
        case "br":
            return "<br>"
        case "link":
            return f'<a href="{escape(item["address"])}" rel="noreferrer">{inner}</a>'
        case "ol":
            return _numbered_list(item)
        case "picture":
            caption = html(node("chart", item["caption"])) if item["caption"] and "inline" not in item else ""
            return caption + image_html(item, item["caption"])
        case "number":
            return f"<span{_figure_attribute(item)}>{inner}</span>"
        case "note" | "check":
            return (
                f'<blockquote class="{tag}"><p><strong>{html(item["title"])}</strong></p>{inner}</blockquote>'
            )
        case "working":
            title, *steps = map(html, item["body"])
            lines = "".join(f"<br>= {step}" for step in steps)
            return f'<blockquote class="working"><strong>{title}</strong>{lines}</blockquote>'
        case "tiles":
            return f'<ul class="tiles">{inner}</ul>'
        case "tile":
            return f"<li><strong>{inner}</strong> {html(item['label'])}</li>"
        case "chart":
            return f'<p class="chart-caption"><strong>{inner}</strong></p>'
    raise ValueError(f"no such block: {tag}")


def image_html(picture: dict[str, Any], description: str) -> str:
    source = f"data:{picture['mime']};base64,{picture['data']}"
    return f'<img alt="{escape(description)}" width="{picture["width"] / 0.75:.0f}" src="{source}">'


def _numbered_list(item: dict[str, Any]) -> str:
    pattern, start = item.get("pattern", "1."), item.get("start", 1)
    entries = list(map(html, item["body"]))
    if not pattern.endswith("."):  # HTML's own numbers all end in a full stop
        entries = [
            entry.replace("<li>", f"""<li style="list-style-type:'{list_label(pattern, number)} '">""", 1)
            for number, entry in enumerate(entries, start)
        ]
    return f'<ol type="{pattern.strip("().")}" start="{start}">{"".join(entries)}</ol>'


def _figure_attribute(item: Node) -> str:
    return f' data-figure="{escape(item["id"])}"' if isinstance(item, dict) and item.get("id") else ""


def _table(table: dict[str, Any]) -> str:
    aligns = ["" if numeric else ' style="text-align:left"' for numeric in table["numeric"]]

    def row(cells: list[Node], tag: str) -> str:
        drawn = (
            f"<{tag}{align}{_figure_attribute(cell)}>{_cell(cell)}</{tag}>"
            for cell, align in zip(cells, aligns, strict=True)
        )
        return f"<tr>{''.join(drawn)}</tr>\n"

    headings = [f"{label} ({unit})" if unit else label for label, unit in table["header"]]
    body = "".join(row(cells, "td") for cells in table["rows"])
    foot = f"<tfoot>{row(table['total'], 'td')}</tfoot>" if table["total"] else ""
    caption = f"<caption>{html(table['caption'])}</caption>" if table["caption"] else ""
    note = f'<p class="table-note"><small>{html(table["note"])}</small></p>' if table["note"] else ""
    return (
        f'<div class="table"><table>{caption}<thead>{row([*headings], "th")}</thead>'
        f"<tbody>{body}</tbody>{foot}</table></div>{note}"
    )


def _cell(cell: Node) -> str:
    if isinstance(cell, str):
        return html(cell)
    if "body" in cell:
        return "".join(map(html, cell["body"])) or "&nbsp;"
    lead = f"<strong>{html(cell['lead'])}</strong> " if "lead" in cell else ""
    return lead + html(cell["text"]) + (f"<sup>{cell['mark']}</sup>" if "mark" in cell else "")
