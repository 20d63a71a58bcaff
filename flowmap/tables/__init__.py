"""A file, and its columns with their meanings and units. This package knows no model."""
