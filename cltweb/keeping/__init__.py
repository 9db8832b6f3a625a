"""Pages on which admins and teams keep tested build-ups, rules, junctions and products."""
