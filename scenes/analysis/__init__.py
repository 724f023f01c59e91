"""Work over many flights, or none: design analysis, the four papers, and Monte Carlo campaigns."""
