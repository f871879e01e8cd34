"""A panel's secant stiffness, refined until its mesh error is within the tolerance."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import chain, islice, repeat

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree
from threadpoolctl import ThreadpoolController

from calib.arrays import Floats, Integers
from calib.continuum.elastic.contact import (
    LOAD_STEPS,
    State,
    can_jam,
    fewest_steps,
    other_loads,
    push_to,
)
from calib.continuum.links import PartedMesh
from calib.continuum.member_forces import MemberCuts, MemberForces
from calib.continuum.members import Member, panel_members
from calib.continuum.meshing.generator import MAX_UNKNOWNS, graded_mesh
from calib.continuum.meshing.mesh import Mesh
from calib.continuum.model import Continuum, discretise
from calib.continuum.parts import panel_parts
from calib.errors import AnalysisError
from calib.panel.layout import FRAME_REGIONS
from calib.panel.model import Panel

#: The matrices here are too small for BLAS threads to pay.
one_blas_thread = ThreadpoolController().wrap(limits=1)
#: A mesh whose elements differ by more than this factor in area is graded.
_GRADED = 20
#: Loads that differ by this factor are different equilibria, and not the error of a step.
_DISTINCT = 1.05


@dataclass(frozen=True, eq=False)
class Solution:
    """The continuum at the target drift, in mm, N and MPa."""

    points: Floats  # (n, 2)
    cells: Integers  # (m, 6), corners and then the middles of sides 01, 12 and 20
    regions: NDArray[np.str_]  # (m,)
    displacement: Floats  # (n, 2)
    stress: Floats  # (m, 3): σxx, σyy and τxy at the centroid
    contact_nodes: Integers  # (k,)
    contact_pressure: Floats  # (k,), positive in compression
    contact_shear: Floats  # (k,)
    load: float
    drift: float
    #: Estimated mesh error of the stiffness, as a fraction.
    error: float
    unknowns: int
    panel: Panel
    mesh: PartedMesh
    element_forces: Floats  # (m, 12)
    link_forces: Floats  # (k, 2)
    volumes: Floats  # (m, 3 points)
    #: (1 + load steps, cells of masonry, 3 points, 3): before the push, and after each even step.
    wall_stresses: Floats
    #: The element forces and the link forces that the push adds.
    pushed_forces: tuple[Floats, Floats]
    #: The least and the largest load found, where friction allows more than one equilibrium.
    load_range: tuple[float, float] | None

    def column_forces_of_push(self) -> tuple[MemberForces, ...]:
        """Along the left and the right column, less those under gravity alone."""
        return MemberCuts(self.mesh, panel_members(self.panel)[:2]).forces(*self.pushed_forces)

    @cached_property
    def member_forces(self) -> tuple[MemberForces, ...]:
        """Along the left and the right column, the beam and each tie, gravity included."""
        return self._forces(panel_members(self.panel))

    @cached_property
    def column_forces(self) -> tuple[MemberForces, ...]:
        """The first two of `member_forces`."""
        return self._forces(panel_members(self.panel)[:2])

    def _forces(self, members: list[Member]) -> tuple[MemberForces, ...]:
        cuts = MemberCuts(self.mesh, members)
        found = cuts.forces(self.element_forces, self.link_forces)
        if not self.panel.is_built_late:
            return found
        continuum, state = under_gravity(self.panel.bare())
        cuts = MemberCuts(continuum.mesh, [forces.member for forces in found[:3]])
        first = cuts.forces(continuum.element_forces(continuum.stresses(state.displacements)))
        return (*map(MemberForces.plus, found, first), *found[3:])

    @property
    def column_shear(self) -> float:
        """In the windward column just under the beam; above a part-height wall, all it carries."""
        sign = self.panel.load.sign
        return sign * float(self.column_forces[0 if sign > 0 else 1].shear[-1])

    @property
    def stiffness(self) -> float:
        """Secant stiffness in N/mm."""
        return self.load / self.drift

    @property
    def contact_points(self) -> Floats:
        """(k, 2)."""
        return self.points[self.contact_nodes]

    @property
    def wall_touches_frame(self) -> bool:
        """Whether any masonry bears on the frame, or anything in the bay is bonded to it."""
        in_frame = np.isin(self.regions, FRAME_REGIONS)
        bonded = np.intersect1d(self.cells[in_frame], self.cells[~in_frame])
        bearing = np.abs(self.contact_pressure).sum() > 1e-9 * np.abs(self.stress).max()
        return bool(len(bonded) or bearing)


@dataclass(frozen=True, eq=False)
class Refinement:
    """The continuum on one mesh, after each load step."""

    continuum: Continuum
    states: list[State]
    #: The load at the drift, extrapolated from this mesh and the one before.
    load: float
    #: The size of that correction, as a fraction. It is infinite on the first mesh.
    error: float


@one_blas_thread
def solve(panel: Panel) -> Solution:
    """Solve on a graded mesh, and halve its elements until the error is within the tolerance."""
    steps = refinements(panel, graded_mesh(panel), _builder(panel), panel.target_drift)
    loads: list[float] = []  # On each mesh, as solved.
    others: list[float] = []  # On the first mesh, in longer steps.
    while True:
        step = next(steps)
        loads.append(step.states[-1].load)
        jams = can_jam(step.continuum)
        if jams and len(loads) == 1:
            others = [*loads, *other_loads(step.continuum, panel.target_drift)]
        found = [*others, *loads, step.load]
        if step.error <= panel.mesh.tolerance:
            distinct = jams and max(others) > _DISTINCT * min(others)
            return _solution(panel, step, (min(found), max(found)) if distinct else None)
        if jams and _wanders(loads):
            # Each mesh wedges the wall in another position, so a finer one would come no nearer.
            last = replace(step, load=loads[-1], error=abs(loads[-2] / loads[-1] - 1))
            return _solution(panel, last, (min(found[:-1]), max(found[:-1])))


def _wanders(loads: list[float]) -> bool:
    """Whether the last change between meshes turns round or grows, as no mesh error does."""
    changes = np.diff(loads)
    return len(changes) > 1 and not 0 < changes[-1] / changes[-2] < 1


def _builder(panel: Panel) -> Callable[[Mesh], Continuum]:
    parts = panel_parts(panel)

    def build(mesh: Mesh) -> Continuum:
        continuum = discretise(panel, mesh, parts)
        # A wall that is built into a loaded frame feels only what comes after.
        return replace(continuum, gravity=continuum.gravity * (not panel.is_built_late))

    return build


@one_blas_thread
def coarse_wall_stresses(panel: Panel, drift: float) -> tuple[Floats, Floats]:
    """The masonry's volumes on the first mesh, and its stresses in even steps up to `drift`."""
    continuum = _builder(panel)(graded_mesh(panel))
    stresses = _wall_stresses(continuum, push_to(continuum, drift, steps=LOAD_STEPS))
    return continuum.volumes[continuum.mesh.regions == "wall"], stresses


def _wall_stresses(continuum: Continuum, states: list[State], scale: float = 1.0) -> Floats:
    inside, path = continuum.mesh.regions == "wall", [state.displacements for state in states]
    if not continuum.gravity.any():
        path.insert(0, np.zeros(continuum.size))
    scaled = (path[0] + scale * (moved - path[0]) for moved in path)
    # Single precision is enough to find a crack, and there may be many steps of a fine mesh.
    return np.array([continuum.stresses(moved)[inside].astype(np.float32) for moved in scaled])


def under_gravity(panel: Panel) -> tuple[Continuum, State]:
    """The continuum of a panel that has a gravity load, before it is pushed."""
    steps = refinements(panel, graded_mesh(panel), partial(discretise, panel), panel.target_drift)
    second = next(islice(steps, 1, None))
    return second.continuum, second.states[0]


def refinements(
    panel: Panel, mesh: Mesh, build: Callable[[Mesh], Continuum], drift: float
) -> Iterator[Refinement]:
    """The continuum pushed to `drift` on `mesh` and on each halving of it.

    Richardson's extrapolation takes a share of the last change off the load, and that correction
    is also the estimate of the error. A graded mesh starts at second order, where the share is a
    third. Later, and on an even mesh, the corners slow it towards first order. The error left is
    then up to the whole change, so a share of a half is within its own size of the truth.
    """
    continuum, guesses, coarse_load = build(mesh), None, None
    areas, steps = mesh.areas(), None
    shares = chain([1 / 3] if areas.max() > _GRADED * areas.min() else [], repeat(1 / 2))
    while True:
        try:
            states = one_blas_thread(push_to)(continuum, drift, guesses, steps)
            if coarse_load is None and can_jam(continuum):
                states, steps = one_blas_thread(fewest_steps)(continuum, drift, states)
        except AnalysisError as failure:
            raise AnalysisError(f"{panel.name}: {failure}") from None
        load, error = states[-1].load, np.inf
        if coarse_load is not None:
            correction = next(shares) * (coarse_load - load)
            load, error = load - correction, abs(correction / load)
        yield Refinement(continuum, states, load, error)
        if 4 * continuum.size > MAX_UNKNOWNS:
            reached = f"still {error:.2%}" if np.isfinite(error) else "unknown"
            raise AnalysisError(
                f"{panel.name}: the mesh error is {reached}, and a finer mesh would pass the "
                f"limit of {MAX_UNKNOWNS:,} unknowns. Raise mesh.tolerance or mesh.size."
            )
        mesh, coarse, coarse_load = mesh.halved(), continuum, states[-1].load
        continuum = build(mesh)
        guesses = transfer(coarse, states, continuum)


def transfer(coarse: Continuum, states: list[State], fine: Continuum) -> list[Floats] | None:
    """The link motion of each coarse state, interpolated at the links of the fine mesh."""
    if not len(coarse.link_areas):
        return None

    def places(continuum: Continuum) -> Floats:
        links = continuum.mesh.links
        return np.hstack([continuum.mesh.points[links.wall_nodes], 1e6 * links.normals])

    distances, nearest = KDTree(places(coarse)).query(places(fine), k=2)
    weights = 1 / (distances + 1e-9)
    weights /= weights.sum(axis=1, keepdims=True)
    motions = (coarse.motion(state.displacements)[nearest] for state in states)
    return [np.einsum("kn,kni->ki", weights, motion) for motion in motions]


def _solution(panel: Panel, last: Refinement, load_range: tuple[float, float] | None) -> Solution:
    continuum, state = last.continuum, last.states[-1]
    # What the push adds to gravity is scaled to the extrapolated load, so all stays in balance.
    scale, start = last.load / state.load, last.states[0]
    weighs = float(continuum.gravity.any())
    first, first_links = (
        continuum.stresses(weighs * start.displacements),
        weighs * start.link_forces,
    )
    added = scale * (continuum.stresses(state.displacements) - first)
    stresses, added_links = first + added, scale * (state.link_forces - first_links)
    mesh, tractions = continuum.mesh, scale * state.link_forces / continuum.link_areas[:, None]
    return Solution(
        points=mesh.points,
        cells=mesh.cells,
        regions=mesh.regions,
        displacement=continuum.at_nodes(state.displacements),
        stress=stresses.mean(axis=1),
        contact_nodes=mesh.links.wall_nodes,
        contact_pressure=tractions[:, 0],
        contact_shear=tractions[:, 1],
        load=last.load,
        drift=panel.target_drift,
        error=last.error,
        unknowns=continuum.size,
        panel=panel,
        mesh=mesh,
        element_forces=continuum.element_forces(stresses),
        link_forces=first_links + added_links,
        volumes=continuum.volumes,
        wall_stresses=_wall_stresses(continuum, last.states, scale),
        pushed_forces=(continuum.element_forces(added), added_links),
        load_range=load_range,
    )
