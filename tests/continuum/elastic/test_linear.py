import numpy as np
import pytest
from scipy.sparse import block_diag, coo_array
from scipy.sparse.linalg import spsolve

from calib.continuum.elastic.linear import LinkedSystem
from calib.continuum.elastic.refinement import solve
from calib.continuum.meshing.generator import graded_mesh
from calib.continuum.model import discretise


@pytest.mark.parametrize(("large", "stubborn"), [(100_000, 40), (0, 40), (100_000, 1)])
def test_each_way_of_solving_agrees_with_a_plain_sparse_solve(
    reference, monkeypatch, large, stubborn
):
    for name, value in {"_LARGE": large, "_STUBBORN": stubborn, "_SMALL": 0}.items():
        monkeypatch.setattr(f"calib.continuum.elastic.linear.{name}", value)
    panel = reference("window-confined")
    body = discretise(panel, graded_mesh(panel))
    system, motion = LinkedSystem(body.stiffness(), body.link_motion), body.link_motion
    random = np.random.default_rng(1)
    closed = body.law.normal[:, None, None] * np.eye(2)
    # Many changed links are factorised and few are an update, with friction or without.
    for changed, friction, factorisations in [
        (0, 0, 1),
        (100, 0, 2),
        (102, 0, 2),
        (102, 0.7, 3),
        (98, 0.7, 3),
        (0, 0, 4),
    ]:
        tangents = closed.copy()
        tangents[:changed, 1, 1] = 0
        tangents[:changed, 1, 0] = friction * tangents[:changed, 0, 0]
        loads = np.column_stack([random.normal(size=body.size), body.push])
        expected = spsolve(
            body.stiffness() + motion.T @ block_diag(list(map(coo_array, tangents))) @ motion, loads
        )
        assert system.solve(tangents, loads) == pytest.approx(expected, rel=1e-6, abs=1e-11)
        assert system.factorisations == min(factorisations, stubborn)


def test_a_large_frame_without_links_is_solved(reference, monkeypatch):
    monkeypatch.setattr("calib.continuum.elastic.linear._LARGE", 0)
    assert solve(reference("bare")).stiffness == pytest.approx(6354, rel=0.01)
