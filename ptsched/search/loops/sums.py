"""The small sums that some numbers can make, as the bits of one integer. Begin with NO_TERMS."""

from ptsched.search.loops.jit import inner

NO_TERMS = 1  # only the sum 0
_WORD = 62  # nothing is known about sums from here on


@inner
def with_term(sums: int, term: int) -> int:
    return sums | sums << min(term, _WORD)


@inner
def largest_sum(sums: int, limit: int) -> int:
    """No sum up to `limit` is larger than this."""
    while limit < _WORD and not sums >> limit & 1:
        limit -= 1
    return limit
