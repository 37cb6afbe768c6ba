"""The flags of each command, by keyword, as the command itself declares them."""

from . import _native

FLAGS: dict[str, dict[str, _native.Flag]] = {
    command: {keyword: flag for flag in flags for keyword in flag.keywords}
    for command, flags in _native.flags()
}
