# The Metropolis rule, turned around so that the random number is drawn before the neighbour is
# decoded: Δ is accepted with probability exp(-Δ/T) when Δ <= T·e and e is exponential.
from libc.stdint cimport INT64_MAX, int64_t, uint64_t
from libc.string cimport memcpy

from jsscore._random cimport Random, draw, exponential


cdef inline int64_t acceptance_limit(
    Random* random, int64_t current, double temperature, double unit
) noexcept nogil:
    """The largest total to accept. `unit` is the change in total that counts as Δ = 1."""
    cdef double allowed = temperature * exponential(random) * unit
    if not allowed < <double>(INT64_MAX // 2):
        return INT64_MAX
    return current + min(<int64_t>allowed, INT64_MAX - current)


cdef inline double rough_exponential(Random* random) noexcept nogil:
    """Exponential noise to within 0.06, without calling `log`.

    Read as an integer, a double's bits are a piecewise linear log2 of it.
    """
    cdef double number = <double><int64_t>((draw(random) >> 52) + 1)
    cdef int64_t bits = 0
    memcpy(&bits, &number, sizeof(bits))
    return <double>((<int64_t>(1023 + 12) << 52) - bits) * (0.693 / <double>(<uint64_t>1 << 52))
