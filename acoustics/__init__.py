"""Sound insulation of timber buildings, from layers to verdicts. No Django, no database, no HTML."""
