"""Materials, tested build-ups, junction data and requirement sets, as admins keep them."""
