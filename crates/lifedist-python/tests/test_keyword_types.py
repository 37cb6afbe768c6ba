"""`_keywords.py` is written from the flags. After changing one, run this with SNAPSHOTS=overwrite."""

import os
from pathlib import Path

import lifedist
from lifedist._flags import FLAGS

HEAD = '''"""The keywords of each function, for type checkers. tests/test_keyword_types.py writes this file."""

from collections.abc import Iterable
from typing import TypedDict

from ._progress import Progress
from ._types import AnyLaw, AnyModel, Assignments, Column, Conditions, Data, Date, Label, Number, Path, Whole

# fmt: off
'''
TYPES = {
    "switch": "bool",
    "bool": "bool",
    "float": "Number",
    "int": "Whole",
    "text": "str",
    "pair": "tuple[float, float] | str",
    "model": "AnyModel",
    "law": "AnyLaw",
}


def annotation(flag):
    one = TYPES.get(flag.kind, flag.kind.title())
    is_list = (flag.repeats or flag.form == "TERMS") and flag.kind not in ("assignments", "conditions")
    return f"{one} | Iterable[{one}] | None" if is_list else f"{one} | None"


def written():
    """Each command's class, after a base class for each section of the help that several share."""
    sections = {}
    for command, flags in FLAGS.items():
        lines = {"": [], "Options of every command": ["    progress: Progress"]}
        for keyword, flag in flags.items():
            lines.setdefault(flag.heading, []).append(f"    {keyword}: {annotation(flag)}")
        sections[command] = [(heading, "\n".join(body)) for heading, body in lines.items() if body]
    del sections["completions"]
    every = [section for own in sections.values() for section in own]
    bases, classes = {}, [HEAD]
    for heading, body in every:
        name = "_" + heading.title().replace(" ", "")
        if heading and every.count((heading, body)) > 1 and name not in bases.values():
            bases[heading, body] = name
            classes.append(f"class {name}(TypedDict, total=False):\n{body}\n")
    for command, own in sections.items():
        parents = ", ".join(bases[section] for section in own if section in bases)
        body = "\n".join(section[1] for section in own if section not in bases) or "    pass"
        classes.append(f"class {command.title().replace('-', '')}Keywords({parents}, total=False):\n{body}\n")
    return "\n\n".join(classes)


def test_the_types_are_those_of_the_flags():
    path = Path(lifedist.__file__).with_name("_keywords.py")
    if os.environ.get("SNAPSHOTS") == "overwrite":
        path.write_text(written())
    assert path.read_text() == written()
