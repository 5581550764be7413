"""Reading meter files of each layout into readings."""
