"""Verdicts on the page: the project overview, requirements and the 35 countries."""
