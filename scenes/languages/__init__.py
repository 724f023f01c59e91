"""What visitors read, in their own language. The catalogues are gettext's `.po` files."""

from scenes.languages.translating import phrase as phrase
from scenes.languages.translating import tr as tr
from scenes.languages.translating import tr_count as tr_count
