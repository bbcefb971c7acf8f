"""The core's checked copy of what options need. search/need_arrays.py makes the arrays."""
from libc.stdint cimport int32_t, int64_t

from jsscore.core.kernel.interface cimport MAX_NEEDS, Need, Bank
from jsscore.core.shop.checked cimport copy_numbers, copy_within, within
from jsscore.core.support.memory cimport Arena


cdef Needs read_needs(
    Arena arena, arrays, int32_t n_options, int64_t horizon, bint banking
) except *:
    """Without `banking`, each resource is a bank of its own."""
    if arrays is None:
        return Needs(
            0, 0, 1, False, NULL, arena.ticks(0), <NeedSet*>arena.take(1, sizeof(NeedSet)), NULL
        )
    cdef int32_t option, count = len(arrays.free), n_sets = len(arrays.sets)
    cdef const Bank* banks = copy_banks(arena, arrays.banks, count, banking)
    cdef const int32_t* set_of_option = arena.copy_indices(arrays.set_of_option, n_options)
    for option in range(n_options):
        within(set_of_option[option], n_sets)
    return Needs(
        count, max([len(each.needs) for each in arrays.sets]), n_sets,
        banking and len(arrays.banks) < count, banks,
        copy_within(arena, arrays.free, count, horizon), copy_sets(arena, arrays, banks, count),
        set_of_option,
    )


cdef const Bank* copy_banks(Arena arena, lists, int32_t count, bint banking) except NULL:
    cdef Bank* banks = <Bank*>arena.take(count, sizeof(Bank))
    cdef const int32_t* members
    cdef int32_t place
    if sorted([member for own in lists for member in own]) != list(range(count)):
        raise ValueError("the banks must hold each resource once")
    for own in lists:
        members = copy_numbers(arena, own, count)
        for place in range(len(own)):
            banks[members[place]] = Bank(members, len(own)) if banking else Bank(members + place, 1)
    return banks


cdef const NeedSet* copy_sets(Arena arena, arrays, const Bank* banks, int32_t count) except NULL:
    cdef Need* lists = <Need*>arena.take(len(arrays.lists), sizeof(Need))
    cdef NeedSet* sets = <NeedSet*>arena.take(len(arrays.sets), sizeof(NeedSet))
    cdef Need* needs
    for number, own in enumerate(arrays.lists):
        n_banks = len({banks[within(member, count)].members[0] for member in own})
        lists[number] = Need(0, copy_numbers(arena, own, count), len(own), n_banks)
    for number, (own, proven) in enumerate(arrays.sets):
        if not len(own) == len(proven) <= MAX_NEEDS:
            raise ValueError("the number of needs is out of range")
        needs = <Need*>arena.take(len(own), sizeof(Need))
        for place, (listed, attended) in enumerate(own):
            needs[place] = lists[within(listed, len(arrays.lists))]
            needs[place].attended = max(attended, 0)
        sets[number] = NeedSet(needs, copy_numbers(arena, proven, count), len(own))
    return sets
