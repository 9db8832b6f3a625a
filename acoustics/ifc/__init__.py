"""From an IFC model to a floor plan. The modules, in the order that data flows:

`process` starts the bounded `child`, which alone imports ifcopenshell. There `source` unpacks and checks the
file, and `entities` and `layer_sets` turn it into the plain `model`, whose shapes are `solids`. `spaces`,
`enclosures`, `overlaps` and `open_plans` make the rooms; `probes` finds what lies between them, and
`openings` their doors and windows; `uses` and `dwellings` read their names. `read` chains these to a
`reading`.

`proposals` gives each layer a material, and `assemblies` each stack of layers a build-up. `compose` makes the
plan of a reading and the user's choices, `again` keeps their work on an earlier one, and `bcf` writes what
fails back for the model.
"""
