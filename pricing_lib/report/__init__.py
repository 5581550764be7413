"""Running the notebooks, and writing the report's PDF, HTML and folder."""

from pathlib import Path

TEMPLATES = Path(__file__).parent / "templates"
