# SFC64, Chris Doty-Humphrey's generator. NumPy has it too, so Python can draw the same numbers.
from libc.stdint cimport int32_t, uint64_t


cdef struct Random:
    uint64_t a
    uint64_t b
    uint64_t c
    uint64_t counter


cdef inline uint64_t draw(Random* state) noexcept nogil:
    cdef uint64_t result = state.a + state.b + state.counter
    state.counter += 1
    state.a = state.b ^ (state.b >> 11)
    state.b = state.c + (state.c << 3)
    state.c = ((state.c << 24) | (state.c >> 40)) + result
    return result


cdef inline Random seeded(uint64_t seed, uint64_t stream) noexcept nogil:
    cdef Random state = Random(seed, stream, 0x9E3779B97F4A7C15ULL, 1)
    for _ in range(20):  # until nearby seeds have nothing in common
        draw(&state)
    return state


cdef inline int32_t below(Random* state, int32_t bound) noexcept nogil:
    return <int32_t>(((draw(state) >> 32) * <uint64_t>bound) >> 32)


cdef inline double uniform(Random* state) noexcept nogil:
    """In (0, 1]."""
    return <double><long long>((draw(state) >> 11) + 1) * (1.0 / 9007199254740992.0)
