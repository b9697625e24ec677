"""Kernels between binary floats, decimals (digits * 10**exponent) and integer lengths."""

import cython

from planarcut.arrays import Floats, Ints

if not cython.compiled:
    from planarcut.structures.intrinsics import prefetch

UNDECIDED = -2  # in place of digits: the caller must use repr
POWERS = 280  # the tables run from 10**-POWERS to 10**POWERS


def _high_half(x: float) -> float:
    """The leading 26 bits, so that products of halves are exact (Veltkamp's split)."""
    spread = x * 134217729.0
    return spread - (spread - x)


def shortest_decimals(
    value: Floats, bits: Ints, high: Floats, low: Floats, half_gap: Floats, digits: Ints, exponent: Ints
) -> int:
    """Give each float the shortest decimal that reads back as it, and return how many are UNDECIDED.

    x is scaled to 17 or 18 whole digits in double-double arithmetic, high[k] + low[k] being a power of ten.
    Ever finer roundings of that are tried until one lies within half a unit in x's last place.
    """
    failed = 0
    with cython.nogil:
        for i in range(len(value)):
            x = value[i]
            digits[i], exponent[i] = 0, 0
            if x == 0:
                continue
            if not 1e-250 < x < 1e250:
                digits[i] = -2
                failed += 1
                continue
            biased = bits[i] >> 52
            shift = 16 - (((biased - 1023) * 78913) >> 18)  # 78913 / 2**18 is log10(2)
            power = high[shift + 280]
            whole = x * power
            rest = _high_half(x) * _high_half(power) - whole
            rest += _high_half(x) * (power - _high_half(power)) + (x - _high_half(x)) * _high_half(power)
            rest += (x - _high_half(x)) * (power - _high_half(power)) + x * low[shift + 280]
            base, gap = cython.cast(cython.longlong, whole), half_gap[biased] * power
            step, place = 100, 2
            while True:
                nearest = cython.cdiv(base, step)
                error = (base - nearest * step) + rest
                while error < -0.5 * step:
                    nearest, error = nearest - 1, error + step
                while error > 0.5 * step:
                    nearest, error = nearest + 1, error - step
                error = max(error, -error)
                if error < gap * 1.000001 or step == 1:
                    break
                step, place = cython.cdiv(step, 10), place - 1
            # Near ties are left undecided, as are powers of two, below which floats are twice as dense.
            if error > min(gap, 0.5 * step) * 0.999999 or (error > 0 and bits[i] == bits[i] >> 52 << 52):
                digits[i] = -2
                failed += 1
                continue
            while cython.cmod(nearest, 10) == 0:
                nearest, place = cython.cdiv(nearest, 10), place + 1
            digits[i], exponent[i] = nearest, place - shift
    return failed


def scale(digits: Ints, exponent: Ints, unit: int, limit: int, power: Ints, room: Ints, lengths: Ints) -> None:
    """Count whole units of 10**unit, up to `limit`. power[k] is 10**k, and room[k] is limit // power[k]."""
    with cython.nogil:
        for i in range(len(digits)):
            length, shift = digits[i], exponent[i] - unit
            if length < 0:
                length = limit
            elif shift < 0:
                length = min(cython.cdiv(length, power[-shift]), limit) if shift > -19 else 0
            elif shift < 19 and length <= room[shift]:
                length *= power[shift]
            elif length > 0:
                length = limit
            lengths[i] = length


def spread(lengths: Ints, darts: Ints, limit: int, spread_out: Ints) -> None:
    """Give each dart its edge's length, up to `limit`; a negative one is infinite."""
    with cython.nogil:
        for i in range(len(darts)):
            prefetch(cython.address(lengths[0]), darts[min(i + 48, len(darts) - 1)] >> 1)
            length = lengths[darts[i] >> 1]
            spread_out[i] = length if 0 <= length < limit else limit
