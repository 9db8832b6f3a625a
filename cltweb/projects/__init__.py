"""Projects and their records: who may reach them, and the one way to read and change a design."""
