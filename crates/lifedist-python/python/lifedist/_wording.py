"""The command's sentences in Python's terms: keywords for flags, and positions for the rows of a file."""

import re
from collections.abc import Sequence

from ._flags import FLAGS

_BY_WORD = {flag.word: flag for flags in FLAGS.values() for flag in flags.values()}
_METHODS = {"--json": "to_dict()", "--csv": "to_frame()"}

# After a flag these words go on with the sentence. Any other is the flag's value.
_PROSE = (
    "above|alone|also|and|applies|are|as|at|but|by|can|cannot|does|for|gives|has|holds|if|in|is|leaves"
    "|may|must|names|needs|of|on|only|or|says|sets|takes|that|the|to|too|was|when|which|with|without|wrote"
)
_VALUE = rf"(?!(?:{_PROSE})\b(?![-=]))(?:'[^']*'|\"[^\"]*\"|(?!--)[^\s,;:`)]+(?:[,:][^\s,;:`)]+)*(?<!\.))"
_FLAG = re.compile(rf"(?<![\w-])(--[a-z][a-z-]*[a-z]|-[no])(?![\w-])(?: ({_VALUE}))?( (?=--[a-z]))?")
# The parser of the command line quotes a flag with the form of its value.
_QUOTED_FLAG = re.compile(r"'?(--[a-z-]+|-n) <[^>]*>'?|'(--[a-z-]+)'")
_ALTERNATIVES = re.compile(r"<(\w+(?:\|\w+)+)>")
_COMMAND = re.compile(
    rf"`?lifedist ({'|'.join(FLAGS)})\b( FILE)?((?: --[a-z-]+(?: {_VALUE})?)*)`?(?<![ ,])",
)
# What stands in quotes is the user's own text.
_ROWS = re.compile(r'"[^"]*"|' r"\b(rows?) (\d+(?:(?:, | and | to )\d+)*)\b")
_EMPTY_CELL = re.compile(r"(the empty cell is not [^;]*)")
_NUMBER = re.compile(r"-?\d+(\.\d+)?(e-?\d+)?")

# The header is row 1 of a file, so the first row of data is row 2.
_FIRST_ROW = 2


def with_keywords(text: str, labels: Sequence[object] = ()) -> str:
    """Return `text` with `interval="profile"` for `--interval profile`, and calls for commands.

    A column that it names by number gets its label instead, if the `labels` of a table are given.
    """
    if "--" not in text and " -" not in text and "'-" not in text and "lifedist " not in text:
        return text
    text = _QUOTED_FLAG.sub(lambda found: _keyword(found[1] or found[2]), text)
    text = _ALTERNATIVES.sub(lambda found: found[1].replace("|", " or "), text)
    return _FLAG.sub(lambda found: _argument(found, labels), _COMMAND.sub(_call, text))


def with_positions(text: str) -> str:
    """Return `text` with each row of a file named as its position in an array or a frame, from 0."""

    def positions(found: re.Match[str]) -> str:
        if found[2] is None:
            return found[0]
        numbers = re.sub(r"\d+", lambda number: str(int(number[0]) - _FIRST_ROW), found[2])
        return "the header" if found[2] == "1" else f"{found[1].replace('row', 'position')} {numbers}"

    text = (_ROWS.sub(positions, text) if "row" in text else text).replace("the file", "the table")
    return _EMPTY_CELL.sub(r"\1; drop the rows in which it is not known", text)


def _keyword(word: str) -> str:
    return _BY_WORD[word].keywords[0] if word in _BY_WORD else _METHODS.get(word, word)


def _argument(found: re.Match[str], labels: Sequence[object] = ()) -> str:
    word, value, gap = found[1], found[2], found[3] or ""
    flag = _BY_WORD.get(word)
    is_prose = value in ("a", "an") and flag is not None and not flag.form.startswith("COL")
    if flag is None or flag.kind == "switch" or value is None or is_prose:
        rest = f" {value}{gap}" if value else gap and ", "
        if flag is None:
            return f"{_keyword(word)}{rest}"
        # A bare keyword would read as an ordinary word, as in "name it with mode".
        return f"{_keyword(word)}=True{rest}" if flag.kind == "switch" else f"`{_keyword(word)}`{rest}"
    is_numbered = flag.form.startswith("COL") and value.isdecimal() and 0 < int(value) <= len(labels)
    literal = repr(labels[int(value) - 1]) if is_numbered else _literal(value, flag.kind)
    return f"{_keyword(word)}={literal}{gap and ', '}"


def _literal(value: str, kind: str) -> str:
    if kind == "bool":
        return str(value == "yes")
    if kind in ("float", "int", "pair"):
        return f"({value.replace(',', ', ')})" if "," in value else value
    # A column's number counts from 1, as text. An integer would be taken for its label.
    is_number = kind == "text" and _NUMBER.fullmatch(value)
    return value if is_number or value[0] in "'\"" else f'"{value}"'


def _call(found: re.Match[str]) -> str:
    flags = [part for part in re.split(r" (?=--)", found[3]) if part]
    methods = [f".{_METHODS[flag]}" for flag in flags if flag in _METHODS]
    arguments = [_FLAG.sub(_argument, flag).strip("`") for flag in flags if flag not in _METHODS]
    inside = ", ".join(["data"] * bool(found[2]) + arguments)
    return f"lifedist.{found[1].replace('-', '_')}({inside}){''.join(methods)}"
