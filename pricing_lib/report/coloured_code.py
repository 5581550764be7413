"""A cell's code, as the web page shows it."""

from functools import lru_cache

from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

_LEXER, _FORMATTER = PythonLexer(), HtmlFormatter(cssclass="code")


@lru_cache(maxsize=1024)
def code_html(source: str) -> str:
    """Slow, so a build asks for it while the cell runs, and it is ready for the page."""
    return highlight(source, _LEXER, _FORMATTER)
