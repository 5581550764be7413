"""The Word file: pandoc writes the prose and its equations, and the blocks of data are then put between."""

from pricing_lib.report.word.document import word_of

__all__ = ["word_of"]
