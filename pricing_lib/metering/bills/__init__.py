"""Customers' bills, from their measured loads."""
