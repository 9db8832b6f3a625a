from django.apps import AppConfig
from django.conf import settings

from acoustics import language
from cltweb.ui import catalogues, languages


class UiConfig(AppConfig):
    name = "cltweb.ui"

    def ready(self) -> None:
        catalogues.compile_into(settings.COMPILED_LOCALE_DIR, language.languages())
        language.follow(languages.active)
