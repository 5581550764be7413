"""Customers' profiles, which costs are shared by."""
