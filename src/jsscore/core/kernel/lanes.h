/* Template: all the other templates, for one instruction set and lane width.
 * Needs ISA, BITS, TARGET, VECTOR, SPLAT, ADD, ADD_SATURATING, LATER, and what those list. */

#define NAME(stem) PASTE(stem##_, ISA, BITS)
#define LANE PASTE(int, BITS, _t)
#define LANES ((int)(sizeof(VECTOR) / sizeof(LANE)))
#define LANE_MAX PASTE(INT, BITS, _MAX)
#if BITS == 16
#define SUM int32_t
#define DELAY ADD_SATURATING
#include "timetable.h"
#else
#define SUM int64_t
#define DELAY ADD
#endif
#include "pass.h"

TARGET static int NAME(score_plain)(const jss_shop *shop, const jss_batch *batch, prefix *done,
                                    void *rows) {
    return NAME(passes)(shop, batch, done, rows, 1);
}

#undef NAME
#undef LANE
#undef LANES
#undef LANE_MAX
#undef SUM
#undef DELAY
#undef BITS
#undef SPLAT
#undef LATER
