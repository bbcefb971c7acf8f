/* NEON, which every ARM64 processor has. */
#include <arm_neon.h>

#define ISA neon_
#define TARGET
#define ADD PASTE(vaddq_, s, BITS)
#define ADD_SATURATING vqaddq_s16
#define SUBTRACT PASTE(vsubq_, s, BITS)
#define IF_LATER(a, b, then, otherwise) \
    PASTE(vbslq_, s, BITS)(PASTE(vcgtq_, s, BITS)(a, b), then, otherwise)
#define ANY_LATER(a, b) vmaxvq_u8(PASTE(vreinterpretq_u8_, u, BITS)(PASTE(vcgtq_, s, BITS)(a, b)))
#define IF_EQUAL(a, b, then, otherwise) \
    PASTE(vbslq_, s, BITS)(PASTE(vceqq_, s, BITS)(a, b), then, otherwise)

#define BITS 16
#define VECTOR int16x8_t
#define SPLAT vdupq_n_s16
#define LATER vmaxq_s16
#define EARLIER vminq_s16
#define LOAD vld1q_s16
#define STORE vst1q_s16
#define MULTIPLY vmulq_s16
#define SHIFT_DOWN(a, bits) vshlq_s16(a, SPLAT((int16_t)-(bits)))
#define DEDUCT(a, b) \
    vreinterpretq_s16_u16(vqsubq_u16(vreinterpretq_u16_s16(a), vreinterpretq_u16_s16(b)))
#define MAGNITUDE vabsq_s16
#define COUNT_LATER(a, b) vaddvq_u16(vshrq_n_u16(vcgtq_s16(a, b), 15))
#define LAST(a) vdupq_laneq_s16(a, 7)
#define UP(a, by) vextq_s16(SPLAT(0), a, 8 - by)
#define SCAN(STEP, a) STEP(UP(a, 1)) STEP(UP(a, 2)) STEP(UP(a, 4))
#include "lanes.h"
#undef VECTOR

#define BITS 32
#define VECTOR int32x4_t
#define SPLAT vdupq_n_s32
#define LATER vmaxq_s32
#include "lanes.h"
#undef VECTOR

#define BITS 64
#define VECTOR int64x2_t
#define SPLAT vdupq_n_s64
#define LATER(a, b) vbslq_s64(vcgtq_s64(a, b), a, b)
#include "lanes.h"

static const path PATHS[] = {SCALAR_PATH, PATH(neon, neon)};

int jss_best_simd(void) { return JSS_PORTABLE; }
