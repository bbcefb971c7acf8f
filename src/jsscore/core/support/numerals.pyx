"""Many numbers as text. Python takes ten times as long, which is most of writing a large front."""
from libc.stdint cimport int64_t, uint64_t

from jsscore.core.support.memory cimport Arena

cdef enum:
    BLANK_BYTE = 0xFF  # never occurs in UTF-8
    LONGEST = 21       # 19 digits, with a sign and a point

BLANK = bytes([BLANK_BYTE])


cdef inline char* write(char* out, int64_t number, int decimals) noexcept nogil:
    cdef char digits[LONGEST]
    cdef int count = 0
    cdef uint64_t ticks = -<uint64_t>number if number < 0 else number
    if number < 0:
        out[0], out = b"-", out + 1
    while decimals and ticks % 10 == 0:
        ticks, decimals = ticks // 10, decimals - 1
    while ticks or count <= decimals:
        digits[count] = 48 + ticks % 10
        ticks, count = ticks // 10, count + 1
    while count:
        if count == decimals:
            out[0], out = b".", out + 1
        count -= 1
        out[0], out = digits[count], out + 1
    return out


def filled(bytes form not None, ticks, scale=1):
    """Each BLANK gives way to the next of `ticks`, over `scale`, which is a power of ten."""
    cdef Py_ssize_t count = form.count(BLANK)
    cdef int decimals = len(str(scale)) - 1
    cdef Arena arena = Arena()
    cdef const int64_t* number = arena.copy_ticks(ticks, count)
    cdef char* text = <char*>arena.take(len(form) + count * LONGEST, 1)
    cdef char* out = text
    cdef unsigned char byte
    if decimals > 18 or scale != 10 ** <object>decimals:
        raise ValueError("the scale is not a power of ten within 63 bits")
    for byte in form:
        if byte != BLANK_BYTE:
            out[0], out = byte, out + 1
        else:
            out, number = write(out, number[0], decimals), number + 1
    return text[:out - text]
