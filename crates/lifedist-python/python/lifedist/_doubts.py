"""Warnings that only data in memory can need."""

import re

from ._calls import Call


def doubts_on(call: Call, notes: list[str]) -> list[str]:
    """Return the warnings on the table of a call. A script shows no `notes`, so those on lost rows move there."""
    table = call.table
    if table is None:
        return []
    # A file may have titles and totals, but in a frame such a row is more likely a unit.
    doubts = []
    for note in notes.copy():
        if note.startswith("skipped ") and "left blank" not in note:
            notes.remove(note)
            doubts.append(note)
    if table.used_unit and table.unit is None:
        doubts.append(
            f"durations were read as {table.used_unit}, and so are all other times; `unit` settles that"
        )
    if table.categories:
        terms = " ".join(word for word in call.words if word.startswith(("--terms=", "--on=")))
        as_numbers = re.sub(r"factor\([^)]*\)", "", terms)
        doubts += [
            f"column {name} holds categories, but they are numbers and were taken as such; for an effect "
            f"of each, write factor({name})"
            for name in table.categories
            if re.search(rf"(?<![\w-]){re.escape(name)}(?![\w(])", as_numbers) and table.holds_numbers(name)
        ]
    return doubts
