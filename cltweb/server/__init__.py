"""Running the application: its environment, start-up, logs, health and backups."""
