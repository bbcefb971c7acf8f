# Cooling laws. One step serves both: alpha = 1 gives Lundy-Mees, and beta = 0 geometric cooling.
from libc.stdint cimport int64_t


cdef struct Cooling:
    double temperature
    double end       # frozen at or below this
    double alpha     # T <- alpha·T after every `length` moves
    int64_t length
    double beta      # T <- T / (1 + beta·T) after every move


cdef inline void cool(Cooling* cooling, int64_t* moves_at_level) noexcept nogil:
    cooling.temperature /= 1.0 + cooling.beta * cooling.temperature
    moves_at_level[0] += 1
    if moves_at_level[0] >= cooling.length:
        moves_at_level[0] = 0
        cooling.temperature *= cooling.alpha


cdef inline double between(double hot, double cold, double progress) noexcept nogil:
    """Lundy-Mees in closed form, from `hot` at progress 0 to `cold` at 1."""
    return 1.0 / ((1.0 - progress) / hot + progress / cold)
