"""The parts of the docs that are generated from the `struct param` tables."""
