"""From sheets of cells to a shop. docs/tables.md shows each table."""
