"""Runs Unsaddle and its peers side by side, and prints the results as Markdown."""
