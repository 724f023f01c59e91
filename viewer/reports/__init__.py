"""Self-contained HTML pages. Templates escape every value, so the text of users stays text."""
