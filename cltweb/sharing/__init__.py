"""Working together on a project: history, named versions, comments and read-only links."""
