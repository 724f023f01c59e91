"""The choice of language, and `languages`."""

from argparse import Namespace

from scenes.common.errors import BadInput, quoted
from scenes.common.files import claim, write_whole
from scenes.languages import catalogues
from scenes.languages.translating import speak
from viewer.common.settings import Settings
from viewer.terminal.console import print_table, say


def _of_the_system() -> list[str]:
    from PyQt6.QtCore import QLocale  # which knows how to ask each desktop, and needs no display

    return QLocale.system().uiLanguages()


def choose_language(arguments: Namespace) -> None:
    """That of `--language`, or else the one last chosen in the window, or else the system's."""
    if (asked := arguments.language) is not None and catalogues.nearest([asked]) is None:
        raise BadInput(
            f"--language: there is no catalogue for {quoted(asked)}; choose from {', '.join(catalogues.codes())}, "
            "or start one with `ashwatch languages CODE`"
        )
    code = catalogues.nearest([asked or Settings.load().language]) or catalogues.nearest(_of_the_system())
    try:
        speak(language := catalogues.read_language(code or catalogues.ENGLISH))
    except BadInput as error:
        if asked:
            raise
        say(f"Warning: {error}. English is used instead.")
    else:
        say(*(f"Warning: {each}" for each in language.problems))


def _progress(code: str, texts: set[str]) -> str:
    try:
        language = catalogues.read_language(code)
    except BadInput as error:
        say(f"Warning: {error}")
        return "damaged"
    say(*(f"Warning: {each}" for each in language.problems))
    return f"{len(texts) if code == catalogues.ENGLISH else len(texts & set(language.translations))} of {len(texts)}"


def languages(arguments: Namespace) -> None:
    if arguments.code is None:
        texts = {catalogues.source_of(each) for each in catalogues.read_catalogue(catalogues.TEMPLATE) if each.id}
        rows = [(code, catalogues.own_name(code), _progress(code, texts)) for code in catalogues.codes()]
        print_table("", ("Code", "Language", "Texts"), rows)
        say(f"Your own catalogues go in {catalogues.own_folder()}")
        return
    if (code := catalogues.as_code(arguments.code)) is None:
        raise BadInput(f"{quoted(arguments.code)} is not a language's code; write one like is, ja or pt_BR")
    path = catalogues.own_folder() / f"{code}.po"
    if path.exists():
        raise BadInput(f"{path}: it exists already; edit it, or move it away to start afresh")
    claim([path], force=False)
    write_whole(path, catalogues.starter(code))
    print(path)
    say(f"Fill it in with Poedit or a text editor, and try it with `ashwatch --language {code}`.")
