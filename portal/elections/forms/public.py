"""The forms that voters see."""

from typing import Any

from django import forms
from django.utils.translation import gettext, gettext_lazy

from portal.accounts.forms import AddressField, TokenField


class VoterAddressField(AddressField):
    def clean(self, value: Any) -> str:
        try:
            return super().clean(value)
        except forms.ValidationError:
            message = gettext("Enter an e-mail address, such as name@example.org.")
            raise forms.ValidationError(message) from None


class LostCodeForm(forms.Form):
    email = VoterAddressField(
        label=gettext_lazy("Your e-mail address"),
        help_text=gettext_lazy("The one that the organisers have for you."),
        widget=forms.EmailInput({"autocomplete": "email"}),
    )


class TokenForm(forms.Form):
    token = TokenField()
