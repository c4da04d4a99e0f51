from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.errors import InputError
from engine.inputs.numbers import exact, to_text, whole


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("0,5", "1/2"),
        (" 1 / 3 ", "1/3"),
        ("1e-3", "1/1000"),
        ("−2", "-2"),
        (".5", "1/2"),
        ("0,125", "1/8"),
        ("1.234", "617/500"),
        ("1.5/4", "3/8"),
        ("1e30", 10**30),
        (0.1, "1/10"),
        (Decimal("2.90"), "29/10"),
        (np.float32(0.1), "1/10"),
        (np.int64(3), 3),
    ],
)
def test_numbers_as_people_write_them(value, expected):
    assert exact(value) == Fraction(expected)


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        *(
            (value, "must be a number")
            for value in ("", "two", "1 2", "1_0", "1/2/3", "1+1", None, True, [1])
        ),
        *((value, "must be a number") for value in (float("nan"), float("inf"))),
        *((value, "out of range") for value in ("2e30", "1e-31", "1e999999999", 10**31)),
        *((value, "too many digits") for value in ("0." + "1" * 60, "9" * 10_000)),
        ("1/0", "divides by zero"),
        ("1,234", "ambiguous"),
    ],
)
def test_refusals_name_the_value_and_the_cause(value, cause):
    with pytest.raises(InputError, match=f"^The rate .*{cause}"):
        exact(value, "The rate")


def test_whole_numbers():
    assert whole("1e8", "Arrivals", 1, 10**8) == 10**8
    for value in (0, "1.5", 10**8 + 1):
        with pytest.raises(InputError, match="whole number from 1 to 100,000,000"):
            whole(value, "Arrivals", 1, 10**8)


def test_text_is_a_decimal_where_one_ends():
    assert [to_text(Fraction(x)) for x in ("0", "120", "-1/8", "1/3")] == ["0", "120", "-0.125", "1/3"]


@settings(derandomize=True, deadline=None)
@given(st.integers(-(10**30), 10**30), st.integers(1, 10**30) | st.integers(0, 99).map(lambda k: 2**k))
def test_text_reads_back(top, bottom):
    assert exact(to_text(Fraction(top, bottom))) == Fraction(top, bottom)
