"""What a notebook shows: the page, and the tables and charts that notebooks share."""

from pathlib import Path

FONTS = Path(__file__).parent / "fonts"
