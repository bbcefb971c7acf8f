# The Metropolis rule, turned around so that the random number is drawn before the neighbour is
# decoded: Δ is accepted with probability exp(-Δ/T) when Δ <= T·e and e is exponential.
from libc.math cimport log
from libc.stdint cimport INT64_MAX, int64_t, uint64_t
from libc.string cimport memcpy

from jsscore.core.support.random cimport Random, below, uniform


cdef inline int64_t acceptance_limit(
    int64_t current, double temperature, double exponential, double unit
) noexcept nogil:
    """The largest total to accept. `unit` is the change in total that counts as Δ = 1."""
    cdef double allowed = temperature * exponential * unit
    if not allowed < <double>(INT64_MAX // 2):
        return INT64_MAX
    return current + min(<int64_t>allowed, INT64_MAX - current)


cdef inline double exponential_of(double chance) noexcept nogil:
    return -log(chance)


cdef inline double exponential_bound(double chance) noexcept nogil:
    """At least `exponential_of`, and within 0.07 of it, without calling `log`.

    Read as an integer, a double's bits are a piecewise linear log2 of it.
    """
    cdef int64_t bits = 0
    memcpy(&bits, &chance, sizeof(bits))
    return <double>((<int64_t>1023 << 52) - bits) * (0.6932 / <double>(<uint64_t>1 << 52))


cdef inline double rough_exponential(Random* random) noexcept nogil:
    return exponential_bound(uniform(random))


cdef enum:
    NOISE_SIZE = 512
    NOISE_A_STEP = 64


cdef struct Noise:
    # Exponential numbers drawn once, since drawing one costs more than ranking the move it is for.
    float values[NOISE_SIZE + NOISE_A_STEP]


cdef inline void fill(Noise* noise, Random* random, double scale) noexcept nogil:
    for index in range(NOISE_SIZE + NOISE_A_STEP):
        noise.values[index] = <float>(scale * rough_exponential(random))


cdef inline const float* noise_for_step(const Noise* noise, Random* random) noexcept nogil:
    """NOISE_A_STEP numbers."""
    return &noise.values[below(random, NOISE_SIZE)]
