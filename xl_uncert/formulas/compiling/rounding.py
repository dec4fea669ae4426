"""Arithmetic that gives NaN where its last bit might not be Excel's.

Excel for Windows rounds a result to 64 bits and then to 53, and so does the engine. That differs
from rounding once only if the exact result lies very near halfway between two floats, which is
about one case in a thousand. The error of each rounding is found exactly, as in T. J. Dekker's
double-length arithmetic.
"""

from math import nan, sqrt

# Splits a float into halves whose products are exact.
_SPLITTER = 2.0**27 + 1
# An error that is enlarged by this tips a result that is near halfway.
_MARGIN = 1.001


def add(a: float, b: float) -> float:
    total = a + b
    part = total - a
    error = (a - (total - part)) + (b - part)
    # Exactly halfway is common in a sum, and is rounded alike both ways.
    if total + error * _MARGIN == total or (total + 2 * error) - total == 2 * error:
        return total
    return nan


def subtract(a: float, b: float) -> float:
    return add(a, -b)


def multiply(a: float, b: float) -> float:
    product = a * b
    error = product and _product_error(a, b, product)
    if product + error * _MARGIN == product or (product + 2 * error) - product == 2 * error:
        return product
    return nan


def divide(a: float, b: float) -> float:
    quotient = a / b
    back = quotient * b
    error = quotient and (a - back - _product_error(quotient, b, back)) / b
    return quotient if quotient + error * _MARGIN == quotient else nan


def square_root(x: float) -> float:
    root = sqrt(x) if x >= 0 else nan
    back = root * root
    error = root and (x - back - _product_error(root, root, back)) / (2 * root)
    return root if root + error * _MARGIN == root else nan


def _product_error(a: float, b: float, product: float) -> float:
    a_high, b_high = a * _SPLITTER, b * _SPLITTER
    a_high, b_high = a_high - (a_high - a), b_high - (b_high - b)
    a_low, b_low = a - a_high, b - b_high
    return a_high * b_high - product + a_high * b_low + a_low * b_high + a_low * b_low
