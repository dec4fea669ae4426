"""Results whose order in time matters."""

from xl_uncert.core.errors import WrongKindError
from xl_uncert.functions.reading.block import Block
from xl_uncert.functions.reading.elementwise import Elements, read_elements


def read_sequence(block: Block) -> Elements:
    require_order(block)
    return read_elements(block)


def require_order(block: Block) -> None:
    if not block.is_list:
        raise WrongKindError(
            f"{block.name} must be one row or one column, since their order in time matters."
        )
