"""A class: its crews, who sits in them, what each may send, and what is kept so that it can be resumed."""
