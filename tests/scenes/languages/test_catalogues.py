import gettext
import io
import re

import pytest
from babel.messages.mofile import write_mo

from scenes import load_scene
from scenes.common.errors import BadInput
from scenes.languages import catalogues, tr, tr_count
from scenes.languages.catalogues import BUILT_IN, TEMPLATE, fields_in, nearest, read_catalogue, read_language, source_of
from scenes.languages.terms import angle_text, span_text
from scenes.languages.translating import speak
from tests.helpers import ashwatch, call
from tools.catalogues import texts

OURS = ("de", "es", "fr", "id", "it")
HEADER = 'msgid ""\nmsgstr ""\n"Content-Type: text/plain; charset=UTF-8\\n"\n\n'
CONTACT = 'msgid "In contact with {station}"\nmsgstr "Í sambandi við {station}"\n'


def entries(path):
    return {source_of(each): each for each in read_catalogue(path) if each.id}


@pytest.fixture
def own(data_folder):
    """Writes a teacher's catalogue."""

    def write(text, code="is", encoding="utf-8"):
        catalogues.own_folder().mkdir(exist_ok=True)
        (catalogues.own_folder() / f"{code}.po").write_bytes(text.encode(encoding))
        return read_language(code)

    return write


def test_the_template_has_every_text_of_the_code_and_the_scenes():
    found = {each if isinstance(each, str) else each[0] for each, _ in texts()}
    assert found == set(entries(TEMPLATE)) and {"Well done!", "Your first flight"} <= found


@pytest.mark.parametrize("code", OURS)
def test_our_catalogues_are_whole_and_keep_each_field(code):
    language, template = read_language(code), entries(TEMPLATE)
    assert set(language.translations) == set(template) and not language.problems
    for source, found in language.translations.items():
        assert all(fields_in(form) == fields_in(source) for form in found.forms), source
    sentences = [each for each in template if len(each.split()) > 4]
    assert [each for each in sentences if each in language.translations[each].forms] == []


@pytest.mark.parametrize("code", OURS)
def test_plurals_are_chosen_as_gettext_chooses_them(code):
    write_mo(compiled := io.BytesIO(), read_catalogue(BUILT_IN / f"{code}.po"))
    theirs, forms = gettext.GNUTranslations(io.BytesIO(compiled.getvalue())), ("{count} hour", "{count} hours")
    speak(read_language(code))
    for count in range(4):
        assert tr_count(*forms, count) == theirs.ngettext(*forms, count).format(count=count)


def test_no_label_is_a_bare_acronym():
    assert [each for each in entries(TEMPLATE) if re.fullmatch(r"\W*[A-Z]{2,}\W*", each)] == []


def test_figures_take_the_decimal_sign_and_names_keep_their_points_and_braces():
    speak(read_language("de"))
    assert (angle_text(0.25), span_text(7200)) == ("0,25°", "120 Minuten")
    assert "St. {x}" in tr("In contact with {station}", station="St. {x}") and tr("My {own} 1.5") == "My {own} 1.5"


def test_the_nearest_catalogue_is_found(own):
    own(HEADER, "pt_BR")
    assert [nearest([each]) for each in ("de-AT", "it_IT.UTF-8", "pt", "FR", "C")] == ["de", "it", "pt_BR", "fr", None]
    assert nearest(["ja-JP", "es-419", "en"]) == "es"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_a_teachers_catalogue_is_read_however_it_was_saved(encoding, end, own):
    speak(own((HEADER + CONTACT).replace("\n", end), encoding=encoding))
    assert tr("In contact with {station}", station="Vík") == "Í sambandi við Vík" and tr("Close") == "Close"


def test_a_teachers_entry_wins_unless_it_is_doubtful_or_would_break(own):
    ours = read_language("it").translations
    wrong = [("Points: {points}", "{punti}"), ("Ash of {volcano}", "{volcano.__class__}"), ("{angle} off", "{angle")]
    text = "".join(f'msgid "{source}"\nmsgstr "{each}"\n\n' for source, each in [("Close", "Via"), *wrong])
    text += 'msgid "{count} day"\nmsgid_plural "{count} days"\nmsgstr[0] "dì"\nmsgstr[1] ""\n\n'
    language = own(HEADER + text + '#, fuzzy\nmsgid "Keys"\nmsgstr "Forse"\n', "it")
    assert {each for each in ours if language.translations[each].forms != ours[each].forms} == {"Close"}
    assert [re.search(r"line (\d+)", each)[1] for each in language.problems] == ["8", "11", "14", "17"]


@pytest.mark.parametrize("line", ["msgstr “Loka”", 'msgstr "Loka', "Loka"])
def test_a_broken_catalogue_is_named_with_its_line(line, own):
    with pytest.raises(BadInput, match=r"is\.po: line 6"):
        own(f'{HEADER}msgid "Close"\n{line}\n')


def test_a_teacher_starts_a_language_and_tours_in_it(data_folder, tmp_path, capsys):
    out = tmp_path / "tour.toml"
    assert (
        call("tour", "etna-pass", "--language", "is", "--out", out) == 2
        and "ashwatch languages" in capsys.readouterr().err
    )
    assert call("languages", "is") == 0
    path, source = catalogues.own_folder() / "is.po", 'msgid "Time in flight: {span}."\nmsgstr '
    path.write_text(path.read_text("utf-8").replace(f'{source}""', f'{source}"Flugtími: {{span}}."'), "utf-8")
    assert call("languages", "is") == 2  # and the work is kept
    assert call("languages") == 0 and re.search(r"is\W+Íslenska\W+1 of", capsys.readouterr().out)
    assert call("tour", "etna-pass", "--language", "is", "--out", out) == 0
    assert load_scene(out).tour.steps[-1].caption.startswith("Flugtími: ")


def test_the_systems_language_is_followed(data_folder, tmp_path):
    ashwatch("tour", "etna-pass", "--out", tmp_path / "tour.toml", env={"LANGUAGE": "", "LC_ALL": "it_CH.UTF-8"})
    speak(read_language("it"))
    assert load_scene(tmp_path / "tour.toml").description == tr("A walkthrough of what happens in this mission.")
