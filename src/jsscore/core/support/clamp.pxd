cdef inline double clamped(double value, double least, double most) noexcept nogil:
    """Also turns NaN into `least`, so that the result can be cast to an integer."""
    return min(value, most) if value > least else least
