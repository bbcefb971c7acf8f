/* SSE2, AVX2 and AVX-512. Only the functions marked with a TARGET use more than SSE2. */
#include <immintrin.h>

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
#include "pass.h"
#define BITS 32
#define SPLAT _mm_set1_epi32
#define EARLIER(a, b) blend_sse2(_mm_cmpgt_epi32(a, b), b, a)
#define LATER(a, b) blend_sse2(_mm_cmpgt_epi32(a, b), a, b)
#define LOAD(at) _mm_loadu_si128((const __m128i *)(at))
#define STORE(at, a) _mm_storeu_si128((__m128i *)(at), a)
#define AND _mm_and_si128
#define OR _mm_or_si128
#define LAST(a) _mm_shuffle_epi32(a, 0xFF)
#define UP(a, fill, by) OR(_mm_slli_si128(a, 4 * by), _mm_srli_si128(fill, 16 - 4 * by))
#define SCAN(STEP) STEP(1) STEP(2)
#include "pass.h"
#define BITS 64
#define SPLAT _mm_set1_epi64x
#define LATER(a, b) blend_sse2(less64_sse2(a, b), b, a)
#include "pass.h"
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
#define TARGET ENABLE("avx2")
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
#include "pass.h"
#define BITS 32
#define SPLAT _mm256_set1_epi32
#define EARLIER _mm256_min_epi32
#define LATER _mm256_max_epi32
#define LOAD(at) _mm256_loadu_si256((const __m256i *)(at))
#define STORE(at, a) _mm256_storeu_si256((__m256i *)(at), a)
#define AND _mm256_and_si256
#define OR _mm256_or_si256
#define LAST(a) _mm256_permutevar8x32_epi32(a, SPLAT(7))
#define UP(a, fill, by) _mm256_alignr_epi8(a, _mm256_permute2x128_si256(a, fill, 2), 16 - 4 * by)
#define SCAN(STEP) STEP(1) STEP(2) STEP(4)
#include "pass.h"
#define BITS 64
#define SPLAT _mm256_set1_epi64x
#define LATER(a, b) _mm256_blendv_epi8(b, a, _mm256_cmpgt_epi64(a, b))
#include "pass.h"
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
#define TARGET ENABLE("avx512f,avx512bw,avx512dq,avx512vl")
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
#include "pass.h"
#define BITS 32
#define SPLAT _mm512_set1_epi32
#define EARLIER _mm512_min_epi32
#define LATER _mm512_max_epi32
#define LOAD _mm512_loadu_si512
#define STORE _mm512_storeu_si512
#define AND _mm512_and_si512
#define OR _mm512_or_si512
#define LAST(a) _mm512_permutexvar_epi32(SPLAT(15), a)
#define UP(a, fill, by) _mm512_alignr_epi32(a, fill, 16 - by)
#define SCAN(STEP) STEP(1) STEP(2) STEP(4) STEP(8)
#include "pass.h"
#define BITS 64
#define SPLAT _mm512_set1_epi64
#define LATER _mm512_max_epi64
#include "pass.h"

static const path PATHS[] = {SCALAR_PATH, PATH(sse2), PATH(avx2), PATH(avx512)};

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
