import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from wiener_sym._verification.integer_products import product_coefficients


@given(st.integers(1, 120), st.integers(1, 120), st.integers(0, 300), st.randoms(use_true_random=True))
def test_products_are_those_of_numpy(length, other_length, bits, draws):
    extremes = (-(2**bits), 2**bits, 0, draws.getrandbits(bits))
    a, b = ([draws.choice(extremes) for _ in range(count)] for count in (length, other_length))
    expected = np.convolve(np.array(a, object), np.array(b, object))
    assert product_coefficients(a, b, range(-2, len(expected) + 2)) == [0, 0, *expected, 0, 0]


def test_the_largest_sums_fit_their_slots():
    for sign in (1, -1):
        assert product_coefficients([255] * 127, [sign * 255] * 127, range(253))[126] == sign * 127 * 255**2
