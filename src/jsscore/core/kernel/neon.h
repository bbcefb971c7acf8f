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
#include "pass.h"
#undef VECTOR

#define BITS 32
#define VECTOR int32x4_t
#define SPLAT vdupq_n_s32
#define EARLIER vminq_s32
#define LATER vmaxq_s32
#define LOAD vld1q_s32
#define STORE vst1q_s32
#define AND vandq_s32
#define OR vorrq_s32
#define LAST(a) vdupq_laneq_s32(a, 3)
#define UP(a, fill, by) vextq_s32(fill, a, 4 - by)
#define SCAN(STEP) STEP(1) STEP(2)
#include "pass.h"
#undef VECTOR

#define BITS 64
#define VECTOR int64x2_t
#define SPLAT vdupq_n_s64
#define LATER(a, b) vbslq_s64(vcgtq_s64(a, b), a, b)
#include "pass.h"

static const path PATHS[] = {SCALAR_PATH, PATH(neon)};

int jss_best_simd(void) { return JSS_PORTABLE; }
