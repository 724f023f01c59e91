"""Puts English text into the language that is in use. What has no translation stays in English."""

from string import Formatter
from typing import Any

from scenes.languages.catalogues import Language


class _Speaker(Formatter):
    language = Language()

    def format_field(self, value: Any, format_spec: str) -> str:
        text = format(value, format_spec)
        return text if isinstance(value, str) else text.replace(".", self.language.decimal_sign)


_SPEAKER = _Speaker()


def speak(language: Language) -> None:
    _SPEAKER.language = language


def language_in_use() -> Language:
    return _SPEAKER.language


def phrase(text: str) -> str:
    """Marks text for the catalogues, where it is only to be translated later."""
    return text


def tr(text: str, /, **values: object) -> str:
    """With values, its {fields} are filled in. With none, braces mean nothing, so it may be a user's own text."""
    found = _SPEAKER.language.translations.get(text)
    text = found.forms[0] if found else text
    return _SPEAKER.format(text, **values) if values else text


def tr_count(one: str, many: str, count: int, /, **values: object) -> str:
    """The form that suits the count, which fills the field {count}."""
    if found := _SPEAKER.language.translations.get(one):
        text = found.forms[min(found.form_for(count), len(found.forms) - 1)]
    else:
        text = one if count == 1 else many
    return _SPEAKER.format(text, count=count, **values)


def number_text(value: float, form: str) -> str:
    """With this language's decimal sign."""
    return _SPEAKER.format_field(value, form)
