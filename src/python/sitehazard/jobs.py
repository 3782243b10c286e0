"""Writes a job file from a mapping. The program checks its keys when it reads it."""

from __future__ import annotations

import json
import numbers
import os
import re
from pathlib import Path
from typing import Any, Iterator, Mapping

from .program import PathLike


def write_job(path: PathLike, tables: Mapping[str, Any], *, comment: str = "", overwrite: bool = False) -> Path:
    """Writes `{"sites": {"path": "parcels.gpkg"}, "layers": {"elevation": {...}}}` as TOML, and gives its path.

    Paths in it start from the job's folder. A list of mappings becomes an array of tables, such as [[joins]]. A value
    of None is left out.
    """
    lines = [f"# {line}".rstrip() for line in comment.splitlines()]
    text = "\n".join([*lines, *lines_of({"format_version": 1, **tables}, ())]) + "\n"
    job = Path(path)
    if job.exists() and not overwrite:
        raise FileExistsError(f"{job} exists. Give overwrite=True to replace it.")
    target = job.resolve()
    partial = target.with_name(f".{target.name}.{os.getpid()}.partial")
    try:
        partial.write_text(text, encoding="utf-8")
        if target.exists():
            partial.chmod(target.stat().st_mode)
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)
    return job


def lines_of(table: Mapping[Any, Any], place: tuple[str, ...]) -> Iterator[str]:
    inner = {key: value for key, value in table.items() if isinstance(value, Mapping) or is_array_of_tables(value)}
    yield from (f"{key_of(key)} = {value_of(value)}" for key, value in table.items()
                if key not in inner and value is not None)
    for key, value in inner.items():
        name = (*place, key_of(key))
        for part in [value] if isinstance(value, Mapping) else value:
            lines = list(lines_of(part, name))
            if part is not value:
                yield from ("", f"[[{'.'.join(name)}]]")
            elif lines and lines[0]:
                yield from ("", f"[{'.'.join(name)}]")
            yield from lines


def is_array_of_tables(value: object) -> bool:
    return isinstance(value, (list, tuple)) and bool(value) and all(isinstance(item, Mapping) for item in value)


def key_of(key: object) -> str:
    return str(key) if re.fullmatch(r"[A-Za-z0-9_-]+", str(key)) else value_of(str(key))


def value_of(value: object) -> str:
    if isinstance(value, (str, os.PathLike)):
        # TOML's escapes are JSON's, but that it also forbids the character DEL.
        return json.dumps(os.fspath(value), ensure_ascii=False).replace("\x7f", "\\u007f")
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, numbers.Real):
        return repr(float(value))
    if isinstance(value, (list, tuple)):
        return f"[{', '.join(value_of(item) for item in value)}]"
    raise TypeError(f"A job cannot hold {value!r}. Give text, a number, True or False, a list or a mapping.")
