"""The kinds of anneal that the fast method shares its time among."""

from jsscore.search.fast.kinds.critical_path import CriticalPath, CutAndRepair
from jsscore.search.fast.kinds.dispatching import Dispatching
from jsscore.search.fast.kinds.kind import Kind
from jsscore.search.fast.kinds.lagrangian import Compression, Lagrangian
from jsscore.search.fast.kinds.neighbourhood import Neighbourhood
from jsscore.search.fast.kinds.overtaking import Overtaking
from jsscore.search.fast.kinds.reinsertion import Reinsertion

KINDS: tuple[type[Kind], ...] = (
    Lagrangian,
    Compression,
    CriticalPath,
    CutAndRepair,
    Dispatching,
    Reinsertion,
    Neighbourhood,
    Overtaking,
)
