"""Sound insulation requirements between dwellings, and verdicts against them."""
