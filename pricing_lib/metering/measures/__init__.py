"""Measuring a load: energy, demand and when they fall."""
