"""Putting readings together into each ICP's load."""
