from PyQt6.QtGui import QTextDocumentFragment

from viewer.widgets import button, label

MARKUP = "<h1>R&D</h1>"


def test_a_users_text_stays_text(application):
    shown = label(MARKUP, explains=MARKUP)
    assert shown.sizeHint().width() >= shown.fontMetrics().horizontalAdvance(MARKUP)
    assert QTextDocumentFragment.fromHtml(shown.toolTip()).toPlainText() == MARKUP
    assert button(MARKUP).shortcut().isEmpty()
