"""Earlier data, as the file that the command reads."""

import csv
import os
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from ._reading import number_text

Prior = str | os.PathLike[str] | Iterable[Mapping[str, float | None]]


@contextmanager
def prior_path(prior: Prior | None) -> Iterator[str | None]:
    """A path that holds the prior for as long as the block lasts. There is none for no rows."""
    if isinstance(prior, str | os.PathLike):
        yield os.fspath(prior)
        return
    rows = [] if prior is None else [{name: number_text(x, name) for name, x in row.items()} for row in prior]
    if not rows:
        yield None
        return
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "prior.csv")
        with path.open("w", encoding="utf-8", newline="") as file:
            table = csv.DictWriter(file, list(dict.fromkeys(name for row in rows for name in row)))
            table.writeheader()
            table.writerows(rows)
        yield str(path)
