"""Moved to `pricing_lib.reading.icps`."""

from pricing_lib.reading.icps import full_icp

__all__ = ["full_icp"]
