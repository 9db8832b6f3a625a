"""The pages on which admins edit the catalogue, and teams their own library.

`tables` names the tables and who may edit them, and `views` lists them. A short entry has one of the
`forms`. `tested` and `rules` are live forms, which `drafts` saves on request. `in_projects` copies
build-ups between a project and its team's library. `admin` leads here from Django's admin.
"""
