"""The DataFrame that `census_many` returns for graphs with colours.

Unlike the other modules, this one imports pandas at the top. So it is itself imported only inside
`census_many`.
"""

from typing import Any

import pandas as pd


class ColoredCensus(pd.DataFrame):
    """A DataFrame with a row per graph, and a MultiIndex of columns such as (shape, vertex_colors).

    The subclass exists only to guard `reindex`. Every table that is derived from it is a plain DataFrame.
    """

    def reindex(self, *args: Any, **options: Any) -> Any:
        """Like `DataFrame.reindex`, but raises `ValueError` if the new columns are not tuples.

        For a census without colours, `.reindex(columns=shapes(k), fill_value=0)` is the usual idiom. Here
        those plain strings would match no column, and every count would silently become zero.
        """
        table = super().reindex(*args, **options)
        has_color_levels = isinstance(self.columns, pd.MultiIndex)
        if has_color_levels and not all(isinstance(name, tuple) for name in table.columns):
            raise ValueError(
                "these columns are shapes with their colours; reindex to the columns of another such table, "
                'or add the colours up first with .T.groupby(level="shape").sum().T'
            )
        return table
