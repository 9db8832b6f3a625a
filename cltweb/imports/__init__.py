"""From an IFC model to a floor plan, and back as BCF."""
