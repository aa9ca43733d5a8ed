"""The syntax that a family of formats shares: Bayesian networks, problem lines, streams of numbers, and XML."""
