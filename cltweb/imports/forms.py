from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.functional import lazy
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from acoustics.ifc import source
from acoustics.schema import InputError
from cltweb.imports import jobs
from cltweb.projects.forms import NewForm


class ModelField(forms.FileField):
    def __init__(self) -> None:
        limit = {"data-limit": source.MAX_MB * 2**20, "data-too-large": lazy(source.too_large, str)()}
        super().__init__(
            label=_("IFC model"),
            help_text=format_lazy(
                _("IFC2X3 or IFC4, plain or zipped, up to {limit} MB."), limit=source.MAX_MB
            ),
            widget=forms.FileInput({"accept": ".ifc,.ifczip,.zip,.gz", **limit}),
        )

    def validate(self, value: UploadedFile) -> None:
        super().validate(value)
        try:
            source.check_start(value)
            jobs.check_room()
        except InputError as error:
            raise forms.ValidationError(str(error)) from None


class UploadForm(forms.Form):
    file = ModelField()


class NewFromModelForm(NewForm):
    file = ModelField()
    field_order = ["file"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        name = self.fields["name"]
        name.required, name.help_text = False, _("Leave it empty to take the file’s name.")
        name.widget.attrs.pop("autofocus", None)

    def clean_name(self) -> str:
        upload = self.cleaned_data.get("file")
        return self.cleaned_data["name"] or source.stem(upload.name if upload else "")
