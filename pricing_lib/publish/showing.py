"""Displaying a block in the running notebook."""

from typing import Any

from IPython.display import display

from pricing_lib.publish import NOTEBOOK_ONLY
from pricing_lib.publish.blocks import bundle


def show(block: dict[str, Any], notebook_only: bool = False) -> None:
    """What is `notebook_only` is left out of the report."""
    display(bundle(block), raw=True, metadata={NOTEBOOK_ONLY: True} if notebook_only else None)
