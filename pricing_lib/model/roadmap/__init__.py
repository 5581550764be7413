"""Prices for the years after a case's own: each year's revenue, its destination, and the step towards it."""

from pricing_lib.model.roadmap.stage import ARRIVED, CONFLICT, PHASING, ROADMAP, record_roadmap

__all__ = ["ARRIVED", "CONFLICT", "PHASING", "ROADMAP", "record_roadmap"]
