"""Which vector path the fast method takes."""

import os

from jsscore.core.kernel.paths import BEST_SIMD
from jsscore.errors import SettingsError, quoted

PATHS = ("scalar", "portable", "avx2", "avx512")
AVAILABLE = PATHS[: BEST_SIMD + 1]
_ALIASES = {"sse2": "portable", "neon": "portable", "": PATHS[-1]}


def chosen_path() -> str:
    """The best path that the processor has and JSSCORE_SIMD allows."""
    cap = os.environ.get("JSSCORE_SIMD", "").strip().lower()
    cap = _ALIASES.get(cap, cap)
    if cap not in PATHS:
        raise SettingsError(f"JSSCORE_SIMD must be one of {', '.join(PATHS)}, not {quoted(cap)}")
    return cap if cap in AVAILABLE else AVAILABLE[-1]
