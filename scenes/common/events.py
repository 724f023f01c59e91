"""What happened in a flight, in the form that everything from the radio to a report passes on."""

from typing import Any

Event = dict[str, Any]  # as `summary.json` holds it: `t_s`, `source`, `name`, and its details
