"""Screens sites into a GeoDataFrame. Only this module needs GeoPandas, and only when it is used."""

from __future__ import annotations

import json
import os
import tempfile
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any, Sequence

from .commands import Input, Outcome, run
from .program import Cancel, PathLike, Progress, RunError, SiteHazardWarning

if TYPE_CHECKING:
    import geopandas
    import pandas


def screen(sites: PathLike | geopandas.GeoDataFrame | geopandas.GeoSeries, job: PathLike, *, layer: str | None = None,
           columns: str | Sequence[str] | None = None, threads: int | None = None, progress: Progress | None = None,
           cancel: Cancel | None = None, program: PathLike | None = None,
           **inputs: Input | pandas.Series) -> geopandas.GeoDataFrame:
    """The criteria of some sites, from the layers of a job: a row for each, in their order.

    A frame comes back with its own index, geometry and columns. One of those whose name the result needs gains the
    prefix `input_`. An input is one value for all sites, which outranks all else, or for a frame a Series with a value
    for each, which ranks as a column of the sites: below an engineer's determination.

    What holds for the whole job is raised as a `SiteHazardWarning`, and kept in `attrs["notices"]`. Read `status` and
    `flags` beside every row.
    """
    try:
        import geopandas
        import pandas
    except ImportError as error:
        raise ImportError("screen() gives a GeoDataFrame, so it needs GeoPandas. Install that, or use "
                          "run(job, output, sites=path), which writes a file.") from error

    by_site = {name: value for name, value in inputs.items() if isinstance(value, pandas.Series)}
    for_all: dict[str, Any] = {name: value for name, value in inputs.items() if name not in by_site}
    frame = None if isinstance(sites, (str, os.PathLike)) else frame_of(sites)
    if frame is None and by_site:
        raise TypeError(f"{', '.join(by_site)}: a Series goes with a frame of sites. Read the file into one first.")
    with tempfile.TemporaryDirectory(prefix="sitehazard-") as folder:
        path, output = sites, Path(folder, "result.gpkg")
        if frame is not None:
            path = Path(folder, "frame.gpkg")
            write_sites(frame, by_site, path)
        outcome = run(job, output, sites=path, sites_layer=layer, set_from={name: column_for(name) for name in by_site},
                      columns=columns, threads=threads, progress=progress, cancel=cancel, program=program,
                      **for_all)
        result = geopandas.read_file(output, layer="sites", ignore_geometry=frame is not None)
        if frame is not None:
            result = joined(frame, result.drop(columns=copied_columns(frame, result, output)))
    result.attrs["notices"] = dict(outcome.notices)
    warn_of(outcome)
    return result


def frame_of(sites: object) -> geopandas.GeoDataFrame:
    import geopandas

    frame = geopandas.GeoDataFrame(geometry=sites) if isinstance(sites, geopandas.GeoSeries) else sites
    if not isinstance(frame, geopandas.GeoDataFrame):
        raise TypeError(f"The sites must be a path or a GeoDataFrame, not {type(sites).__name__}.")
    if frame.empty:
        raise ValueError("The frame has no sites.")
    if frame.crs is None:
        raise ValueError("The sites have no CRS. Give them theirs, as in sites.set_crs(2193).")
    return frame


def column_for(name: str) -> str:
    return f"given_{name}"


def write_sites(frame: geopandas.GeoDataFrame, by_site: dict[str, pandas.Series], path: Path) -> None:
    """Writes every column, since the job may name any, in the few types that any GeoPandas can write."""
    import geopandas
    import pandas

    cells = {}
    for name, values in by_site.items():
        if column_for(name) in (str(own).lower() for own in frame.columns):
            raise ValueError(f"{name}: the sites have a column named {column_for(name)}, which it needs. Rename that.")
        if not values.index.equals(frame.index):
            if not (values.index.is_unique and frame.index.isin(values.index).all()):
                raise ValueError(f"{name}: the Series does not have the index of the sites. Give one value for each.")
            values = values.reindex(frame.index)
        cells[column_for(name)] = values
    for name, values in frame.items():
        # A GeoPackage cannot hold two names that differ only in case.
        if values.dtype.name != "geometry" and str(name).lower() not in ["", *(taken.lower() for taken in cells)]:
            cells[str(name)] = values
    for name, values in cells.items():
        is_number = values.dtype.name in ("int64", "float64")
        if values.dtype.name == "float64" and values.hasnans and (values.dropna() % 1 == 0).all():
            values, is_number = values.astype("Int64"), False  # whole numbers with gaps, which may be a join's key
        cells[name] = values.to_numpy() if is_number else [
            None if missing else str(value) for value, missing in zip(values, pandas.isna(values))]
    table = geopandas.GeoDataFrame(pandas.DataFrame(cells, index=range(len(frame))).assign(
        sitehazard_geometry=frame.geometry.values), geometry="sitehazard_geometry", crs=frame.crs)
    table.to_file(path, driver="GPKG", index=False, FID="sitehazard_fid", GEOMETRY_NAME="sitehazard_geometry",
                  SPATIAL_INDEX="NO")


def copied_columns(frame: geopandas.GeoDataFrame, result: pandas.DataFrame, output: Path) -> list[str]:
    """Those that the job kept from the sites, and the frame therefore has already."""
    settings = json.loads(Path(f"{output}.run.json").read_text("utf-8"))["settings"]["sites"]
    kept = {name.lower() for key in ("keep", "label") for name in settings.get(key, [])}
    names = (f"input_{name}" if f"input_{name}" in result and f"input_{name}" not in frame else name
             for name in frame.columns if str(name).lower() in kept)
    return [name for name in names if name in result]


def joined(frame: geopandas.GeoDataFrame, result: pandas.DataFrame) -> geopandas.GeoDataFrame:
    import geopandas
    import pandas

    if len(result) != len(frame):
        raise RunError(f"The program gave {len(result)} rows for {len(frame)} sites, so they cannot be matched.")
    own_columns = set(result.columns)
    renamed = {}
    for name in frame.columns:
        if name in own_columns:
            renamed[name] = f"input_{name}"
            while renamed[name] in frame.columns:
                renamed[name] = f"input_{renamed[name]}"
    both = pandas.concat([pandas.DataFrame(frame).rename(columns=renamed).reset_index(drop=True), result], axis=1)
    both.index = frame.index
    return geopandas.GeoDataFrame(both, geometry=renamed.get(frame.geometry.name, frame.geometry.name))


def warn_of(outcome: Outcome) -> None:
    for message in outcome.notices.values():
        warnings.warn(message, SiteHazardWarning, stacklevel=3)
    if outcome.failed:
        warnings.warn(f"{outcome.failed} of the {outcome.sites} sites failed. The column 'message' says why.",
                      SiteHazardWarning, stacklevel=3)
