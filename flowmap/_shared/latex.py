"""Any text, as LaTeX that prints it with no package."""

import unicodedata

_SIGNS = {char: f"\\{char}" for char in "#$%&_"} | {
    "{": r"\textbraceleft{}",
    "}": r"\textbraceright{}",
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # after a row's end, these two would be read as its options
    "*": "{*}",
    "–": "--",
    "±": r"$\pm$",
    "ß": r"{\ss}",
    "ø": r"{\o}",
    "ł": r"{\l}",
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0307\u0308\u030c\u0327", "`'^~.\"vc", strict=True))
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "varsigma sigma tau upsilon phi chi psi omega"
).split()
_SIGNS |= {chr(0x3B1 + k): f"$\\{name}$" for k, name in enumerate(_GREEK) if name != "omicron"}


def _character(char: str) -> str:
    if char in _SIGNS or " " <= char <= "~":
        return _SIGNS.get(char, char)
    letter, *marks = list(unicodedata.normalize("NFD", char))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"{{\\{_ACCENTS[marks[0]]}{{{letter}}}}}"
    return " " if char.isspace() else f"(U+{ord(char):04X})"


def escaped(text: object) -> str:
    return "".join(map(_character, unicodedata.normalize("NFC", str(text))))
