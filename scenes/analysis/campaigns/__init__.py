"""Monte Carlo: many dispersed runs of one scene."""
