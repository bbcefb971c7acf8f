# Lets the core's modules cimport one another as jsscore._name.
