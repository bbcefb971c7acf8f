"""The three-phase annealing of Osorio, Lasso and Ruiz (2012)."""
