"""Applying the method to a case, stage by stage, and giving every result its id."""

from pricing_lib.model.calculated import Model
from pricing_lib.model.model import CaseOrModel, as_model, calculate, load_case

__all__ = ["CaseOrModel", "Model", "as_model", "calculate", "load_case"]
