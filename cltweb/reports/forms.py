from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from acoustics.language import languages
from acoustics.schema import InputError
from cltweb.reports import logos
from cltweb.reports.models import ReportSettings
from cltweb.ui.languages import own_name


class IssueForm(forms.Form):
    purpose = forms.CharField(
        label=_("What it is for"),
        help_text=_("Printed on the cover, such as “Building permit”."),
        max_length=200,
        required=False,
    )
    appendix = forms.BooleanField(label=_("With the full calculation as an appendix"), required=False)


def _languages() -> list[tuple[str, str]]:
    return [(code, own_name(code)) for code in languages()]


class CoverForm(forms.ModelForm):
    language = forms.ChoiceField(label=_("Language of the report and the workbook"), choices=_languages)
    logo = forms.FileField(
        label=_("The office’s logo"),
        help_text=_("PNG or JPEG. It is used in all of the team’s reports."),
        required=False,
        widget=forms.FileInput(attrs={"accept": "image/png,image/jpeg"}),
    )
    remove_logo = forms.BooleanField(label=_("Remove the logo"), required=False)

    class Meta:
        model = ReportSettings
        fields = ["author", "client", "address", "revision", "language"]

    def __init__(self, *args: Any, has_logo: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not has_logo:
            del self.fields["remove_logo"]

    def clean_logo(self) -> bytes | None:
        file = self.cleaned_data["logo"]
        try:
            return logos.cleaned(file.read(logos.MAX_BYTES + 1)) if file else None
        except InputError as error:
            raise forms.ValidationError(str(error)) from None
