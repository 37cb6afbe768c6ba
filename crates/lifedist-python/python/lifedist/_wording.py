"""The command's sentences in Python's terms: keywords for flags, and positions for the rows of a file."""

import re

from ._flags import FLAGS

_BY_WORD = {flag.word: flag for flags in FLAGS.values() for flag in flags.values()}
_METHODS = {"--json": "to_dict()", "--csv": "to_frame()"}

# After a flag these words go on with the sentence. Any other is the flag's value.
_PROSE = (
    "a|above|alone|also|an|and|applies|are|as|at|but|by|can|cannot|does|for|gives|has|holds|if|in|is|leaves"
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
_ROWS = re.compile(r"\b(rows?) (\d+(?:(?:, | and | to )\d+)*)\b")
_NUMBER = re.compile(r"-?\d+(\.\d+)?(e-?\d+)?")

# The header is row 1 of a file, so the first row of data is row 2.
_FIRST_ROW = 2


def with_keywords(text: str) -> str:
    """Return `text` with `interval="profile"` for `--interval profile`, and calls for commands."""
    if "-" not in text and "lifedist " not in text:
        return text
    text = _QUOTED_FLAG.sub(lambda found: _keyword(found[1] or found[2]), text)
    text = _ALTERNATIVES.sub(lambda found: found[1].replace("|", " or "), text)
    return _FLAG.sub(_argument, _COMMAND.sub(_call, text))


def with_positions(text: str) -> str:
    """Return `text` with each row of a file named as its position in an array or a frame, from 0."""

    def positions(found: re.Match[str]) -> str:
        numbers = re.sub(r"\d+", lambda number: str(int(number[0]) - _FIRST_ROW), found[2])
        return "the header" if found[2] == "1" else f"{found[1].replace('row', 'position')} {numbers}"

    return _ROWS.sub(positions, text).replace("the file", "the table")


def _keyword(word: str) -> str:
    return _BY_WORD[word].keywords[0] if word in _BY_WORD else _METHODS.get(word, word)


def _argument(found: re.Match[str]) -> str:
    word, value, gap = found[1], found[2], found[3] or ""
    flag = _BY_WORD.get(word)
    if flag is None or flag.kind == "switch" or value is None:
        rest = f" {value}{gap}" if value else gap and ", "
        if flag is None:
            return f"{_keyword(word)}{rest}"
        # A bare keyword would read as an ordinary word, as in "name it with mode".
        return f"{_keyword(word)}=True{rest}" if flag.kind == "switch" else f"`{_keyword(word)}`{rest}"
    return f"{_keyword(word)}={_literal(value, flag.kind)}{gap and ', '}"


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
