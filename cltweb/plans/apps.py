from django.apps import AppConfig


class PlansConfig(AppConfig):
    name = "cltweb.plans"

    def ready(self) -> None:
        from cltweb.plans.pictures import copy_pictures
        from cltweb.projects.views import duplicated

        duplicated.connect(copy_pictures)
