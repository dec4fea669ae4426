"""The fast path: everyday formulas as Python closures, with the evaluator behind them."""
