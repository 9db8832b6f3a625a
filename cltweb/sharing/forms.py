from django import forms
from django.utils.translation import gettext_lazy as _

from cltweb.sharing.models import MAX_COMMENT_LENGTH


class VersionForm(forms.Form):
    name = forms.CharField(
        label=_("Keep the project as it is now, under a name"),
        max_length=100,
        widget=forms.TextInput({"placeholder": _("Sent to the client")}),
    )


class LinkForm(forms.Form):
    label = forms.CharField(label=_("Who is it for?"), max_length=100)


class LinesField(forms.CharField):
    def to_python(self, value: object) -> str:
        """Browsers count a line break as one character, and send it as two."""
        return (super().to_python(value) or "").replace("\r\n", "\n")


class CommentForm(forms.Form):
    text = LinesField(
        label=_("Add a comment"), max_length=MAX_COMMENT_LENGTH, widget=forms.Textarea({"rows": 2})
    )
