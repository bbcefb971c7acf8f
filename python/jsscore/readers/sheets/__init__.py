"""From CSV, workbooks and DataFrames to sheets of cells."""
