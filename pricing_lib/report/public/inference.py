"""Whether a customer's own figures can be worked back from the totals that are published.

Each total is, to first order, a weighted sum of confidential inputs. A reader can find a confidential figure if it is
a combination of those sums, and can come near it if it is nearly one. This takes the reader to know the whole method,
and which of its rules applies to which customer.
"""

from collections.abc import Collection, Iterator, Sequence

import numpy as np

from pricing_lib.tracing import Figure
from pricing_lib.tracing.graph import ancestry, partials

_RANK_TOLERANCE = 1e-9
# For each confidential input, the change in a figure if that input doubles.
_Slopes = dict[Figure, float]


def doubts_left(
    totals: Sequence[Figure], wanted: Sequence[Figure], hidden: Collection[Figure]
) -> Iterator[tuple[Figure, float]]:
    """For each wanted figure, the share of it that the totals leave unknown. At 0, they give it exactly.

    `hidden` is every figure that is not published, with each step from those to the totals.
    """
    slopes: dict[Figure, _Slopes] = {}
    starts = {*totals}
    for figure in ancestry([*totals, *wanted]):
        if figure in hidden or figure in starts:
            own: _Slopes = {figure: figure.value} if not figure.operands and figure.value else {}
            for operand, partial in zip(figure.operands, partials(figure), strict=True):
                for source, slope in slopes[operand].items() if partial and operand in hidden else ():
                    own[source] = own.get(source, 0.0) + partial * slope
            slopes[figure] = own
    columns = {
        source: at for at, source in enumerate({one: None for total in totals for one in slopes[total]})
    }
    known = np.zeros((len(totals), len(columns)))
    for row, total in zip(known, totals, strict=True):
        row[[columns[source] for source in slopes[total]]] = list(slopes[total].values())
        row /= np.linalg.norm(row) or 1
    if not known.any():
        return
    _, sizes, directions = np.linalg.svd(known, full_matrices=False)
    basis = directions[sizes > _RANK_TOLERANCE * sizes[0]]
    for figure in wanted:
        if whole := sum(slope**2 for slope in slopes[figure].values()):
            shown = {columns[source]: slope for source, slope in slopes[figure].items() if source in columns}
            found = basis[:, list(shown)] @ np.array(list(shown.values()))
            yield figure, max(0.0, 1 - float(found @ found) / whole) ** 0.5
