"""Sentences as formulas. Numbers join them by `&`, which follows the PC's decimal mark."""

import re

LEVEL = 'ROUND(100*Level,4)&"%"'


def say(text: str) -> str:
    """The formula for a text in which each «formula» stands for its value."""
    parts = re.split("[«»]", text)
    return "&".join(
        part if index % 2 else '"' + part.replace('"', '""') + '"'
        for index, part in enumerate(parts)
        if part or len(parts) == 1
    )


def cell_text(text: str) -> str:
    """A text for `say` as the content of a cell: a formula only if it needs to be."""
    return f"={say(text)}" if "«" in text else text


def either(condition: str, text: str, otherwise: str = "") -> str:
    """A piece for `say`: one text where the condition holds, and else the other."""
    return f"«IF({condition},{say(text)},{say(otherwise)})»"


def amount(number: str, unit: str, digits: int = 3) -> str:
    """A piece for `say`: a number to that many significant digits, with its unit."""
    return f'«TRIM({_rounded(number, digits)}&" "&{unit})»'


def percentage(share: str, digits: int = 3) -> str:
    """A piece for `say`: a fraction as a percentage."""
    return f"«{_rounded(f'100*({share})', digits)}»%"


def _rounded(number: str, digits: int) -> str:
    return f"IF({number}=0,0,ROUND({number},{digits - 1}-INT(LOG10(ABS({number})))))"


def counted(number: str, one: str, several: str) -> str:
    """A piece for `say`, such as `1 point lies` or `2 points lie`."""
    return f"«{number}» " + either(f"{number}=1", one, several)


def yes_or_no(condition: str) -> str:
    return f'IF({condition},"yes","no")'


def with_unit(name: str, unit: str) -> str:
    """The formula for a heading such as `Pressure (bar)`."""
    return f'{name}&IF({unit}="",""," ("&{unit}&")")'
