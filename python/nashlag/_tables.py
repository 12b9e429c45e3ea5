"""A CSV file of ours as a pandas table, with its numbers exact and its texts as the user wrote them."""
from __future__ import annotations

import io
import re
from typing import Any

import numpy as np
import pandas as pd

_LABELS = ("game", "method", "delay", "method_a", "method_b", "claim", "player_name", "strategy", "tied_with")
# The apostrophe that keeps a spreadsheet from taking a text for a formula. A negative number never gets one.
_GUARD = re.compile(r"\A'(?='*[ \t\r\n]*[=+\-@])(?!'*-(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?\Z)")
_ROWS_AT_ONCE = 100_000


def read_table(csv: bytes) -> pd.DataFrame:
    # A label such as "NA" or "1" stays text.
    table = _read(csv, low_memory=False, dtype=dict.fromkeys(_LABELS, str))
    _read_numbers_exactly(csv, table)
    if b"'" in csv:
        for name in table.columns:
            if pd.api.types.is_string_dtype(table[name].dtype):
                table[name] = table[name].replace(_GUARD, "", regex=True)
    return table.rename(columns=lambda name: _GUARD.sub("", name))


def _read(csv: bytes, **options: Any) -> Any:
    return pd.read_csv(io.BytesIO(csv), keep_default_na=False, na_values=[""], **options)


def _read_numbers_exactly(csv: bytes, table: pd.DataFrame) -> None:
    """Older versions of pandas round a number's last digit unless given an option that newer ones deprecate."""
    names = [name for name in table.columns if table[name].dtype == np.float64]
    if not names:
        return
    with _read(csv, usecols=names, dtype=object, chunksize=_ROWS_AT_ONCE) as parts:
        table[names] = np.concatenate([part.to_numpy().astype(np.float64) for part in parts])
