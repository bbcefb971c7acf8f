# Lets the core's modules cimport one another as jsscore.core.folder.module.
