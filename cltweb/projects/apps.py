from django.apps import AppConfig


class ProjectsConfig(AppConfig):
    name = "cltweb.projects"

    def ready(self) -> None:
        from cltweb.accounts.signals import signed_up
        from cltweb.projects.example import give_copy

        signed_up.connect(give_copy)
