"""Users, teams and roles, and the limits on how often anyone may ask."""
