"""Shops and results from files. docs/files.md and docs/tables.md show each layout."""
