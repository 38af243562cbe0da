"""Writing answers: a module for each format, and `output` to put the text in its place."""
