"""The table of a census with colours for many graphs. It needs pandas, and so is imported late."""

from typing import Any

import pandas as pd


class ColoredCensus(pd.DataFrame):
    """A DataFrame whose columns are shapes with their colours. Whatever is made from it is a plain one."""

    def reindex(self, *args: Any, **options: Any) -> Any:
        """As for any DataFrame, but bare shapes are an error. They would fit no column, and so make every feature zero."""
        table = super().reindex(*args, **options)
        if isinstance(self.columns, pd.MultiIndex) and not all(
            isinstance(name, tuple) for name in table.columns
        ):
            raise ValueError(
                "these columns are shapes with their colours; reindex to the columns of another such table, "
                'or add the colours up first with .T.groupby(level="shape").sum().T'
            )
        return table
