"""A run, and the calls that give one."""

from __future__ import annotations

import json
import os
import shutil
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _core
from ._errors import BadInput, in_keywords, translated
from ._folder import Folder, TemporaryFolder
from ._job import warn, watched
from ._keywords import path_of, whole_number
from ._points import select, select_rows
from ._tables import Tables, frame_of

if TYPE_CHECKING:
    import numpy
    from matplotlib.animation import FuncAnimation
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from numpy.typing import NDArray
    from pandas import DataFrame

_ACTIVITY = "theory activity"


class Flips(NamedTuple):
    """Every flip of one replica, in order of time.

    Attributes
    ----------
    start : which spins are up at time zero, in the shape of the lattice.
    t : the time of each flip.
    site : its site, as an index into start.flat.
    up : whether it leaves its spin up.
    """

    start: NDArray[numpy.bool_]
    t: NDArray[numpy.float64]
    site: NDArray[numpy.int64]
    up: NDArray[numpy.bool_]


class Run:
    """What an experiment, `load` or `merge` returns. It can be pickled.

    Attributes
    ----------
    experiment : the name of its function.
    tables : a pandas DataFrame for each of the command's CSV files, by name.
    points : the names of its sets of replicas, such as "eps=0.1".
    complete : False if replicas are missing, in which case the tables hold the rest.
    warnings : what the run warned of, such as why a column is empty.
    timing : the seconds, events and flips of the commands that have filled its folder.
    """

    def __init__(self, contents: _core.Contents, folder: Folder | None) -> None:
        self._contents: _core.Contents | None = contents
        notes = "".join(f"{in_keywords(note)}\n" for note in contents.notes)
        if contents.timing:
            notes += f"{contents.timing_text}\n"
        self._summary = f"{contents.summary.readable()}{contents.shares}{notes}"
        self.timing: dict[str, float] = contents.timing
        self._folder = folder
        self.experiment: str = contents.experiment
        self.tables: Mapping[str, DataFrame] = Tables(contents.tables)
        self.points: list[str] = contents.points
        self.complete: bool = contents.complete
        self.warnings: list[str] = [in_keywords(text) for text in contents.warnings]

    @property
    def path(self) -> Path:
        """Its folder. Without `out`, that is removed when this object goes."""
        if self._folder is None:
            raise BadInput("dry_run has computed nothing, and has only its tables")
        return self._folder.path

    @property
    def manifest(self) -> dict[str, Any]:
        """All that decides its numbers, with every default spelt out."""
        name = "model.json" if self.experiment == _ACTIVITY else "manifest.json"
        return dict(json.loads((self.path / name).read_bytes()))

    @property
    def plots(self) -> list[str]:
        """The names that `plot` takes."""
        return [figure.name for figure in self._figures({}) if not figure.is_animated]

    def plot(
        self,
        name: str | None = None,
        point: str | None = None,
        *,
        ax: Axes | Iterable[Axes] | None = None,
        **values: object,
    ) -> Figure:
        """One of the command's figures, by default the first, drawn by matplotlib.

        A point's name, or values such as eps=0.1 or softness=1e-3, leave out the rest.
        `ax` is where to draw it: one Axes, or one for each of its panels.
        """
        from ._plot import draw

        is_whole = point is None and not values
        if self.experiment == _ACTIVITY and not is_whole:
            raise BadInput("the plots of theory.activity are chosen by name alone")
        chosen = {} if is_whole else select_rows(self.points, point, values)
        figures = [figure for figure in self._figures(chosen) if not figure.is_animated]
        for figure in figures:
            if name in (None, figure.name):
                return draw(figure, ax)
        names = ", ".join(figure.name for figure in figures) or "none so far"
        raise BadInput(
            f"name takes one of the {'run' if is_whole else 'point'}'s plots ({names});"
            f" got {name!r}"
        )

    def animation(self, point: str | None = None, **values: object) -> FuncAnimation:
        """The frames of one point of a trajectory in two or three dimensions."""
        from ._plot import animate

        chosen = select_rows(self.points, select(self.points, point, values), {})
        for figure in self._figures(chosen):
            if figure.is_animated:
                return animate(figure)
        raise BadInput(
            "only a trajectory with frames and a dimension above 1 is animated"
        )

    def tallies(
        self, point: str | None = None, **values: object
    ) -> dict[str, NDArray[Any]]:
        """One point's raw counts, each with a row for every finished replica.

        Give the point's name or its values, such as eps=0.1 or temperature=0.5, unless it
        is the only one.
        "samples" has the sample times, and "seed" and "replica" say whose each row is.
        """
        import numpy

        replicas = self._replicas(point, values, spins=False)
        arrays = {"samples": numpy.array(replicas.samples), **_fields_of(replicas)}
        if replicas.samples_in_stage:
            arrays["samples_in_stage"] = numpy.array(replicas.samples_in_stage)
        arrays["seed"] = numpy.array(replicas.seeds, dtype=numpy.uint64)
        arrays["replica"] = numpy.array(replicas.numbers, dtype=numpy.int64)
        return arrays

    def spins(
        self, point: str | None = None, *, shaped: bool | None = None, **values: object
    ) -> NDArray[numpy.bool_]:
        """Which spins are up: replicas x samples x sites. The run needs `save_spins`.

        With `shaped`, the sites of a lattice have the axes y, x or z, y, x.
        That is the default for a trajectory.
        """
        return self._plane("spins", point, values, shaped)

    def flipped(
        self, point: str | None = None, *, shaped: bool | None = None, **values: object
    ) -> NDArray[numpy.bool_]:
        """As `spins`, for the sites that have flipped since time zero."""
        return self._plane("flipped", point, values, shaped)

    def frames(
        self, point: str | None = None, **values: object
    ) -> NDArray[numpy.bool_]:
        """The spins that a trajectory draws: frames x sites, or frames x rows x columns.

        They are of its first replica, and need no `save_spins`.
        """
        import numpy

        if self.experiment != "trajectory":
            raise BadInput("only a trajectory has frames; other runs have spins")
        table = self.tables["frames"]
        name = select(self.points, point, values)
        for column, value in select_rows(self.points, name, {}).items():
            table = table[numpy.isclose(table[column], float(value), 1e-11, 0)]
        if table.empty:
            raise BadInput(f"the run has no frames at {name}")
        digits = numpy.frombuffer("".join(table["spins"]).encode(), dtype=numpy.uint8)
        rows = int(table["y"].max()) + 1
        shape = (len(table) // rows, rows, -1) if rows > 1 else (len(table), -1)
        return numpy.equal(digits, ord("1")).reshape(shape)

    def flips(
        self,
        point: str | None = None,
        *,
        replica: int = 0,
        seed: int | None = None,
        **values: object,
    ) -> Flips:
        """Every flip of one replica of a trajectory. The run needs `save_flips`.

        `seed` chooses among the seeds of a merged run.
        """
        import numpy

        path, name = self.path, select(self.points, point, values)
        number = whole_number("replica", replica)
        its_seed = None if seed is None else whole_number("seed", seed)
        saved = watched(lambda job: job.flips(path, name, number, its_seed))
        return Flips(
            saved.start.astype(numpy.bool_).reshape(saved.shape),
            numpy.array(saved.times, dtype=numpy.float64),
            saved.sites.astype(numpy.int64),
            saved.is_up.astype(numpy.bool_),
        )

    def edges(
        self,
        point: str | None = None,
        *,
        replica: int = 0,
        seed: int | None = None,
        **values: object,
    ) -> NDArray[numpy.int64]:
        """The graph of one replica, with a row of two sites for each edge.

        The sites are numbered as in `spins`. With graph="regular:K", every replica of
        every point has a graph of its own.
        """
        import numpy

        path = self.path
        if self.experiment == _ACTIVITY:
            raise BadInput(
                "theory.activity has no replicas; its manifest has the graph"
            )
        name = select(self.points, point, values)
        number = whole_number("replica", replica)
        its_seed = None if seed is None else whole_number("seed", seed)
        graph = watched(lambda job: job.edges(path, name, number, its_seed))
        return graph.ends.astype(numpy.int64).reshape(-1, 2)

    def status(self) -> DataFrame:
        """What is done and what is missing in its folder now."""
        path = self.path
        return frame_of(watched(lambda job: job.status(path)))

    def export(self, out: str | os.PathLike[str], *, unpack: bool = False) -> None:
        """Writes every replica's data to one new file: CSV if it is named so, or HDF5.

        With `unpack`, HDF5 gets a byte for each spin, in the shape of the lattice.
        """
        path, file = self.path, path_of("out", out)
        watched(lambda job: job.export_to(path, file, bool(unpack)))

    def __repr__(self) -> str:
        kept = self._folder is not None and not isinstance(
            self._folder, TemporaryFolder
        )
        return (
            f"{self.experiment}{f' in {str(self.path)!r}' if kept else ''}"
            f"{'' if self.complete or self._folder is None else ', unfinished'}\n"
            f"{self._summary}Tables: {', '.join(self.tables)}"
        )

    def __reduce__(self) -> tuple[Any, ...]:
        if self._folder is None:
            return object.__new__, (Run,), self.__dict__ | {"_contents": None}
        return _unpickled, (self._folder,)

    def _figures(self, rows: dict[str, str]) -> list[_core.Figure]:
        return [] if self._contents is None else self._contents.figures(rows)

    def _replicas(
        self, point: str | None, values: Mapping[str, object], spins: bool
    ) -> _core.Replicas:
        path = self.path
        if self.experiment == _ACTIVITY:
            raise BadInput("theory.activity has no replicas, and so only its tables")
        name = select(self.points, point, values)
        return watched(lambda job: job.replicas(path, name, spins))

    def _plane(
        self,
        name: str,
        point: str | None,
        values: Mapping[str, object],
        shaped: bool | None,
    ) -> NDArray[numpy.bool_]:
        import numpy

        replicas = self._replicas(point, values, spins=True)
        if not replicas.fields:
            raise BadInput("save_spins was not set, so the run has kept no spins")
        octets = _fields_of(replicas)[name].view(numpy.uint8)
        bits = numpy.unpackbits(
            octets, axis=-1, count=replicas.sites, bitorder="little"
        )
        if shaped is None:
            shaped = self.experiment == "trajectory"
        sites = replicas.shape if shaped else [replicas.sites]
        return bits.view(numpy.bool_).reshape(*bits.shape[:2], *sites)


def _fields_of(replicas: _core.Replicas) -> dict[str, NDArray[Any]]:
    rows = replicas.tallies
    arrays = {}
    for field in replicas.fields:
        shape = (field.rows,) if field.columns is None else (field.rows, field.columns)
        end = field.offset + field.rows * (field.columns or 1)
        arrays[field.name] = (
            rows[:, field.offset : end].copy().reshape(len(rows), *shape)
        )
    return arrays


def _unpickled(folder: Folder) -> Run:
    """With no warnings, which its maker has had."""
    with translated():
        return Run(_core.Job().load(folder.path), folder)


def _made_in(
    out: object, make: Callable[[_core.Job, Path, bool], _core.Contents]
) -> Run:
    """A folder that is kept gets the command's plots too, where there is a gnuplot."""
    folder = TemporaryFolder() if out is None else Folder(Path(path_of("out", out)))
    path = folder.path
    plots = out is not None and shutil.which("gnuplot") is not None
    try:
        return Run(watched(lambda job: make(job, path, plots)), folder)
    except BaseException:
        # A notebook keeps the traceback, and with it the folder.
        if isinstance(folder, TemporaryFolder):
            folder.remove()
        raise


def simulate(experiment: str, settings: _core.Settings) -> Run:
    if settings.has("dry-run"):
        return Run(watched(lambda job: job.preview(experiment, settings)), None)
    out = settings.path("out") if settings.has("out") else None
    run = _made_in(
        out, lambda job, path, plots: job.simulate(experiment, settings, path, plots)
    )
    if not run.complete:
        warn(f"stopped early; {'with out, ' * (out is None)}the same call continues")
    return run


def load(path: str | os.PathLike[str]) -> Run:
    """Opens the folder of any release, finished or not, and writes nothing in it.

    That may be a run folder, or one that `theory.activity` has filled. It warns only of
    damaged or missing parts. The warnings of the run itself are in `Run.warnings`.
    """
    folder = Folder(Path(path_of("path", path)))
    return Run(watched(lambda job: job.load(folder.path)), folder)


def merge(
    runs: Iterable[Run | str | os.PathLike[str]],
    *,
    out: str | os.PathLike[str] | None = None,
) -> Run:
    """Joins shards, or runs that differ only in their seed or in the values swept."""
    kept = (
        list(runs) if isinstance(runs, Iterable) and not isinstance(runs, str) else []
    )
    if not kept:
        raise BadInput(f"runs takes a list of runs or of their folders; got {runs!r}")
    paths = [path_of("runs", run.path if isinstance(run, Run) else run) for run in kept]
    return _made_in(out, lambda job, path, plots: job.merge(paths, path, plots))
