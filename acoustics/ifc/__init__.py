"""From an IFC model to a floor plan. The modules, in the order that data flows:

process, child, limits  a child process bounded in time and memory, which alone imports ifcopenshell
source                  the file unpacked and checked
entities, layer_sets    its spaces and elements as the plain `model`, whose shapes are `solids`
spaces, enclosures      drafts of rooms, from the spaces or else from the walls
overlaps, open_plans    those drafts cut apart and joined
surfaces, probes        their walls, floors and roofs, and the layers that rays meet there
openings                their doors and windows
uses, dwellings         their uses and dwellings, from names, zones and doors
read, reading           the chain of these steps, and its result, which is stored as JSON
proposals, assemblies   a material for each layer, and a build-up for each stack of layers
compose                 the plan of a reading and the user's choices
reimport, differences   that plan put into a design, keeping the user's work; what that changes, in words
bcf                     the failing pairs, written back for the model
"""
