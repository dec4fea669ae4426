"""Excel's rules for what a formula refers to, shared by the evaluator and the tracer."""
