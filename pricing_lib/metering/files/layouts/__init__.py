"""One module for each layout of meter file. Each turns a file's rows into batches of readings."""
