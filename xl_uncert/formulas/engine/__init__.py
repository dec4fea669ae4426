"""Excel's own functions, from formulon, and our corrections. Nothing else knows that engine."""

from xl_uncert.formulas.engine.book import EngineBook, is_native
from xl_uncert.formulas.engine.compiled import is_compiled
from xl_uncert.formulas.engine.runtime import EngineError

__all__ = ["EngineBook", "EngineError", "is_compiled", "is_native"]
