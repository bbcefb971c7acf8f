/* SSE2, AVX2 and AVX-512. Only the functions marked with a TARGET use more than SSE2. */
#include <immintrin.h>

/* A scan goes through each 128 bits apart, and then hands up their top lanes. */
#define BY_BYTES(STEP, shift, a) STEP(shift(a, 2)) STEP(shift(a, 4)) STEP(shift(a, 8))
#define TOP_BYTES 0x0F0E

#define ISA sse2_
#define TARGET
#define VECTOR __m128i
#define ADD PASTE(_mm_, add_epi, BITS)
#define ADD_SATURATING _mm_adds_epi16
#define SUBTRACT PASTE(_mm_, sub_epi, BITS)
#define IF_LATER(a, b, then, otherwise) blend_sse2(PASTE(less, BITS, _sse2)(b, a), then, otherwise)
#define ANY_LATER(a, b) _mm_movemask_epi8(PASTE(less, BITS, _sse2)(b, a))
#define less16_sse2 _mm_cmplt_epi16
#define less32_sse2 _mm_cmplt_epi32
#define IF_EQUAL(a, b, then, otherwise) blend_sse2(PASTE(equal, BITS, _sse2)(a, b), then, otherwise)
#define equal16_sse2 _mm_cmpeq_epi16
#define equal32_sse2 _mm_cmpeq_epi32
/* Positions fit the low half of a lane. */
#define equal64_sse2(a, b) _mm_shuffle_epi32(_mm_cmpeq_epi32(a, b), 0xA0)
/* The difference of two times cannot overflow, so its sign orders them. */
#define less64_sse2(a, b) _mm_shuffle_epi32(_mm_srai_epi32(_mm_sub_epi64(a, b), 31), 0xF5)
static __m128i blend_sse2(__m128i mask, __m128i then, __m128i otherwise) {
    return _mm_or_si128(_mm_and_si128(mask, then), _mm_andnot_si128(mask, otherwise));
}
#define BITS 16
#define SPLAT _mm_set1_epi16
#define LATER _mm_max_epi16
#define EARLIER _mm_min_epi16
#define LOAD(at) _mm_loadu_si128((const __m128i *)(at))
#define STORE(at, a) _mm_storeu_si128((__m128i *)(at), a)
#define MULTIPLY _mm_mullo_epi16
#define SHIFT_DOWN _mm_srai_epi16
#define DEDUCT _mm_subs_epu16
#define MAGNITUDE(a) LATER(a, SUBTRACT(SPLAT(0), a))
#define COUNT_LATER count_later_sse2
#define LAST(a) _mm_shuffle_epi32(_mm_shufflehi_epi16(a, 0xFF), 0xFF)
#define SCAN(STEP, a) BY_BYTES(STEP, _mm_slli_si128, a)
static int count_later_sse2(__m128i a, __m128i b) {
    const __m128i none = _mm_setzero_si128(), later = _mm_sub_epi16(none, _mm_cmpgt_epi16(a, b));
    return _mm_cvtsi128_si32(_mm_sad_epu8(_mm_packs_epi16(later, none), none));
}
#include "lanes.h"
#define BITS 32
#define SPLAT _mm_set1_epi32
#define LATER(a, b) blend_sse2(_mm_cmpgt_epi32(a, b), a, b)
#include "lanes.h"
#define BITS 64
#define SPLAT _mm_set1_epi64x
#define LATER(a, b) blend_sse2(less64_sse2(a, b), b, a)
#include "lanes.h"
#undef ISA
#undef TARGET
#undef VECTOR
#undef ADD
#undef ADD_SATURATING
#undef SUBTRACT
#undef IF_EQUAL
#undef IF_LATER
#undef ANY_LATER

#define ISA avx2_
#define TARGET ENABLE("avx2,popcnt")
#define VECTOR __m256i
#define ADD PASTE(_mm256_, add_epi, BITS)
#define ADD_SATURATING _mm256_adds_epi16
#define SUBTRACT PASTE(_mm256_, sub_epi, BITS)
#define IF_LATER(a, b, then, otherwise) \
    _mm256_blendv_epi8(otherwise, then, PASTE(_mm256_, cmpgt_epi, BITS)(a, b))
#define ANY_LATER(a, b) _mm256_movemask_epi8(PASTE(_mm256_, cmpgt_epi, BITS)(a, b))
#define IF_EQUAL(a, b, then, otherwise) \
    _mm256_blendv_epi8(otherwise, then, PASTE(_mm256_, cmpeq_epi, BITS)(a, b))
#define BITS 16
#define SPLAT _mm256_set1_epi16
#define LATER _mm256_max_epi16
#define EARLIER _mm256_min_epi16
#define LOAD(at) _mm256_loadu_si256((const __m256i *)(at))
#define STORE(at, a) _mm256_storeu_si256((__m256i *)(at), a)
#define MULTIPLY _mm256_mullo_epi16
#define SHIFT_DOWN _mm256_srai_epi16
#define DEDUCT _mm256_subs_epu16
#define MAGNITUDE _mm256_abs_epi16
#define COUNT_LATER(a, b) (_mm_popcnt_u32((unsigned)ANY_LATER(a, b)) / 2u)
#define TOPS_256(a) _mm256_shuffle_epi8(a, SPLAT(TOP_BYTES))
#define LAST(a) _mm256_permute4x64_epi64(TOPS_256(a), 0xFF)
#define SCAN(STEP, a) \
    BY_BYTES(STEP, _mm256_slli_si256, a) STEP(_mm256_permute2x128_si256(TOPS_256(a), a, 0x08))
#include "lanes.h"
#define BITS 32
#define SPLAT _mm256_set1_epi32
#define LATER _mm256_max_epi32
#include "lanes.h"
#define BITS 64
#define SPLAT _mm256_set1_epi64x
#define LATER(a, b) _mm256_blendv_epi8(b, a, _mm256_cmpgt_epi64(a, b))
#include "lanes.h"
#undef ISA
#undef TARGET
#undef VECTOR
#undef ADD
#undef ADD_SATURATING
#undef SUBTRACT
#undef IF_EQUAL
#undef IF_LATER
#undef ANY_LATER

#define ISA avx512_
#define TARGET ENABLE("avx512f,avx512bw,avx512dq,avx512vl,popcnt")
#define VECTOR __m512i
#define ADD PASTE(_mm512_, add_epi, BITS)
#define ADD_SATURATING _mm512_adds_epi16
#define SUBTRACT PASTE(_mm512_, sub_epi, BITS)
#define ANY_LATER PASTE(_mm512_cmpgt_epi, BITS, _mask)
#define IF_LATER(a, b, then, otherwise) \
    PASTE(_mm512_, mask_mov_epi, BITS)(otherwise, ANY_LATER(a, b), then)
#define IF_EQUAL(a, b, then, otherwise) \
    PASTE(_mm512_, mask_mov_epi, BITS)(otherwise, PASTE(_mm512_cmpeq_epi, BITS, _mask)(a, b), then)
#define BITS 16
#define SPLAT _mm512_set1_epi16
#define LATER _mm512_max_epi16
#define EARLIER _mm512_min_epi16
#define LOAD _mm512_loadu_si512
#define STORE _mm512_storeu_si512
#define MULTIPLY _mm512_mullo_epi16
#define SHIFT_DOWN _mm512_srai_epi16
#define DEDUCT _mm512_subs_epu16
#define COUNT_LATER(a, b) _mm_popcnt_u32(ANY_LATER(a, b))
#define TOPS_512(a, up) \
    _mm512_alignr_epi64(_mm512_shuffle_epi8(a, SPLAT(TOP_BYTES)), SPLAT(0), 8 - 2 * up)
#define LAST(a) _mm512_permutexvar_epi16(SPLAT(31), a)
#define SCAN(STEP, a) \
    BY_BYTES(STEP, _mm512_bslli_epi128, a) STEP(TOPS_512(a, 1)) STEP(TOPS_512(a, 2))
#include "lanes.h"
#define BITS 32
#define SPLAT _mm512_set1_epi32
#define LATER _mm512_max_epi32
#include "lanes.h"
#define BITS 64
#define SPLAT _mm512_set1_epi64
#define LATER _mm512_max_epi64
#include "lanes.h"

static const path PATHS[] = {SCALAR_PATH, PATH(sse2, sse2), PATH(avx2, avx2), PATH(avx512, avx2)};

#ifdef _MSC_VER
#include <intrin.h>
#define cpuid(leaf, out) __cpuidex((int *)(out), leaf, 0)
ENABLE("xsave") static unsigned saved_registers(void) { return (unsigned)_xgetbv(0); }
#else
#include <cpuid.h>
#define cpuid(leaf, out) __cpuid_count(leaf, 0, (out)[0], (out)[1], (out)[2], (out)[3])
static unsigned saved_registers(void) {
    unsigned low, high;
    __asm__("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
    return low;
}
#endif

#define HAS(bits, wanted) (((bits) & (wanted)) == (wanted))

int jss_best_simd(void) {
    const unsigned xsave_and_avx = 3u << 27, avx2 = 1u << 5, avx512_f_dq_bw_vl = 0xC0030000u;
    const unsigned ymm_state = 0x06, zmm_state = 0xE6;
    unsigned highest[4], basic[4], extended[4];
    cpuid(0, highest);
    cpuid(1, basic);
    if (highest[0] < 7 || !HAS(basic[2], xsave_and_avx)) return JSS_PORTABLE;
    cpuid(7, extended);
    if (!HAS(saved_registers(), ymm_state) || !HAS(extended[1], avx2)) return JSS_PORTABLE;
    if (!HAS(saved_registers(), zmm_state) || !HAS(extended[1], avx512_f_dq_bw_vl)) return JSS_AVX2;
    return JSS_AVX512;
}
