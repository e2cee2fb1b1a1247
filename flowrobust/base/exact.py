"""Exact numbers: reading them, scaling them to integers and printing them."""

import math
import numbers
import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from flowrobust.base import limits
from flowrobust.base.errors import InputError, quote

Number = int | Fraction
NumberLike = int | float | Fraction | Decimal | str

_DECIMAL = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE](?P<exponent>[+-]?\d+))?", re.ASCII)
_RATIO = re.compile(r"[+-]?\d+/0*[1-9]\d*", re.ASCII)
_TOO_LARGE = 10**limits.DIGITS.most


def to_number(value: object, what: str) -> Number:
    """Read `value` exactly. A float means the decimal that it prints as."""
    if type(value) is int and abs(value) < _TOO_LARGE:
        return value
    if type(value) is str and value.isascii() and value.isdigit() and len(value) < 20:
        return int(value)
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal | str):
        raise InputError(f"{what} must be a number, not {quote(value)}")
    if isinstance(value, numbers.Rational):
        number = Fraction(int(value.numerator), int(value.denominator))
    else:
        number = _parse(str(value).strip().replace("\N{MINUS SIGN}", "-"), what)
    if max(abs(number.numerator), number.denominator) >= _TOO_LARGE:
        limits.DIGITS.enforce(limits.DIGITS.most + 1, what)
    return simplest(number)


def _parse(text: str, what: str) -> Fraction:
    decimal = _DECIMAL.fullmatch(text)
    if not decimal and not _RATIO.fullmatch(text):
        raise InputError(f"{what} must be a number, not {quote(text)}")
    limits.DIGITS.enforce(len(text) - 2, what)
    if decimal and decimal["exponent"]:
        limits.DIGITS.enforce(abs(int(decimal["exponent"])), what)
    return Fraction(text)


def to_integer(value: object, what: str, why: str = "") -> int:
    """Read a whole number; `3.0` is one."""
    number = to_number(value, what)
    if not isinstance(number, int):
        raise InputError(f"{what} must be a whole number, not {show(number)}{why}")
    return number


def to_count(value: object, what: str, why: str = "") -> int:
    """Read a whole number that is not negative."""
    count = to_integer(value, what, why)
    if count < 0:
        raise InputError(f"{what} must not be negative, but is {count}")
    return count


def simplest(number: Number) -> Number:
    return number.numerator if number.denominator == 1 else number


def magnitude(number: Number) -> Number:
    return -number if number < 0 else number


def scale_to_integers(values: Sequence[Number]) -> tuple[list[int], Fraction]:
    """The smallest integers in the same proportion, and what one unit of them is worth."""
    scale = math.lcm(*{value.denominator for value in values})
    scaled = [value.numerator * (scale // value.denominator) for value in values]
    divisor = math.gcd(*scaled) or 1
    return [value // divisor for value in scaled], Fraction(divisor, scale)


def show(number: Number) -> str:
    """The exact decimal, or `p/q` where there is none."""
    numerator, denominator = number.numerator, number.denominator
    places = denominator.bit_length()
    shifted, rest = divmod(abs(numerator) * 10**places, denominator)
    # Through Decimal, because str() refuses integers of over 4,300 digits.
    if rest:
        return f"{Decimal(numerator)}/{Decimal(denominator)}"
    digits = str(Decimal(shifted)).zfill(places + 1)
    text = f"{digits[:-places]}.{digits[-places:]}".rstrip("0").rstrip(".")
    return f"-{text}" if numerator < 0 else text
