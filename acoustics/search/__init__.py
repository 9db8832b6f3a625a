"""Finding the least change that meets a requirement, or what can be left out of a design that does."""
