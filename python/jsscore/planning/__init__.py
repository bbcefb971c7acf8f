"""The planner's routine: a folder with the plan in force, the next plan, and what-if questions."""
