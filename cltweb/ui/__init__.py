"""What every page shares: template tags, charts and drawings."""
