from django.apps import AppConfig


class PlansConfig(AppConfig):
    name = "cltweb.plans"

    def ready(self) -> None:
        from cltweb.plans.pictures import pass_on
        from cltweb.projects.views import duplicated

        duplicated.connect(pass_on)
