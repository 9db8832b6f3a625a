"""Who may GET and who may POST each route; None: the method is not allowed. One module for each app.

A module has `ROUTES`, and may have `QUERIES` (what a route needs beyond the ids in its address) and
`ids(project, owner)`, which gives a function that makes each of its own kinds of id.
"""

OWNER = frozenset({"owner"})
EDITORS = OWNER | {"editor"}
MEMBERS = EDITORS | {"viewer"}
READERS = MEMBERS | {"link holder"}
USERS = MEMBERS | {"outsider"}
ANYONE = USERS | READERS | {"anonymous"}
