"""Commands that the user can paste into a terminal."""

import re
import shlex
import shutil
import sys
from collections.abc import Sequence

_BARE_ON_WINDOWS = re.compile(r"--?[a-z-]+|\w[\w.=:/\\-]*", re.ASCII)
_VARIABLE = re.compile(r"%\w[^\s%]*%")
# Within double quotes, PowerShell still reads these, and cmd.exe a variable.
_NOT_FOR_BOTH = re.compile(rf'[$`"“”„]|\\$|{_VARIABLE.pattern}')


def command_lines(arguments: Sequence[str], windows: bool = sys.platform == "win32") -> list[str]:
    """One line; or on Windows, where no quoting suits both, a line for each of its two shells."""
    program = ["xl-uncert"] if shutil.which("xl-uncert") else [sys.executable, "-m", "xl_uncert"]
    words = [*program, *arguments]
    if not windows:
        return [shlex.join(words)]
    starts_bare = _BARE_ON_WINDOWS.fullmatch(words[0])
    if starts_bare and not any(map(_NOT_FOR_BOTH.search, words)):
        return [for_cmd(words)]
    return ["In the Command Prompt:", for_cmd(words), "In PowerShell:", for_powershell(words)]


def for_cmd(words: Sequence[str]) -> str:
    def quoted(word: str) -> str:
        text = '"' + re.sub(r'(\\*)("|$)', r"\1\1\2\2", word) + '"'
        # With quotation marks inside it, %NAME% is no variable, and the program does not see them.
        return re.sub(r"%(\w)", r'%"\1"', text) if _VARIABLE.search(word) else text

    return " ".join(word if _BARE_ON_WINDOWS.fullmatch(word) else quoted(word) for word in words)


def for_powershell(words: Sequence[str]) -> str:
    """For Windows PowerShell, which passes a quotation mark on only after a backslash."""

    def quoted(word: str) -> str:
        escaped = re.sub(r'(\\*)"', r'\1\1\\"', word)
        return "'" + re.sub("(['‘’‚‛])", r"\1\1", escaped) + "'"

    line = " ".join(word if _BARE_ON_WINDOWS.fullmatch(word) else quoted(word) for word in words)
    return f"& {line}" if line.startswith("'") else line
