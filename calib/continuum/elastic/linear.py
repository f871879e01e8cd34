"""Solves with the bodies' stiffness plus links whose tangents keep changing."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import qdldl
from scipy.sparse import bsr_array, csc_array, csc_matrix, csr_array
from scipy.sparse.linalg import splu

from calib.arrays import Floats, Integers

#: Factorising n unknowns costs about as much as this many back-solves, times √n.
_FACTORISING = 0.12
#: LU does twice that work, and orders the unknowns anew, at the cost of this many more.
_ORDERING = 15
#: With more unknowns, LU's dense blocks make up for its extra work, and it is the faster.
_LARGE = 100_000
#: A contact that has taken this many factorisations will take many more, so it is condensed,
#: if it has more than `_SMALL` unknowns. Below that, the dense matrix is no faster.
_STUBBORN, _SMALL = 40, 3000


class LinkedSystem:
    """Solves (K + Bᵀ·D·B)·u = f for the link tangents D of the moment.

    A few changed links are a low-rank update of the last factorisation (Woodbury's identity).
    Sliding with friction makes D unsymmetric, and takes LU in place of the cheaper LDLᵀ.
    A contact that is slow to settle is condensed onto its links, and not factorised again.
    """

    def __init__(self, stiffness: csc_array, link_motion: csr_array) -> None:
        self.stiffness, self.link_motion = stiffness, link_motion
        self.factorisations = 0
        self._factorised: Floats | None = None
        self._solved: dict[bytes, Floats] = {}
        self._symmetric: _SymmetricFactors | None = None
        self._condensed: _Condensed | None = None

    def solve(self, tangents: Floats, loads: Floats) -> Floats:
        """Displacements (size, r) under `loads` (size, r), with (k, 2, 2) link `tangents`."""
        if self.factorisations >= _STUBBORN and len(loads) > _SMALL:
            self._condensed = self._condensed or _Condensed(self.stiffness, self.link_motion)
            return self._condensed.solve(tangents, loads)
        if self._factorised is None:
            self._factorise(tangents)
            return self._back_solve(loads)
        change = tangents - self._factorised
        rows = np.flatnonzero(change.any(axis=2))
        new = [row for row in rows.tolist() if row not in self._responses]
        cost = _FACTORISING * math.sqrt(len(loads))
        if len(new) > (cost if _is_diagonal(tangents) else 2 * cost + _ORDERING):
            self._factorise(tangents)
            return self._back_solve(loads)
        if new:
            unit_forces = self.link_motion[new].toarray().T
            for row, response in zip(new, self._solve(unit_forces).T, strict=True):
                self._responses[row] = response, self.link_motion @ response
        plain = self._back_solve(loads)
        if not len(rows):
            return plain
        responses, motions = zip(*(self._responses[row] for row in rows.tolist()), strict=True)

        def extra_forces(motion: Floats) -> Floats:
            by_link = motion.reshape(len(change), 2, -1)[rows // 2]
            return np.einsum("rj,rjn->rn", change.reshape(-1, 2)[rows], by_link)

        coupling = np.eye(len(rows)) + extra_forces(np.array(motions).T)
        amounts = np.linalg.solve(coupling, extra_forces(self.link_motion @ plain))
        return plain - np.array(responses).T @ amounts

    def _back_solve(self, loads: Floats) -> Floats:
        """By the last factors. A load that the last call had too, as the push, is not redone."""
        keys = [load.tobytes() for load in loads.T]
        self._solved = {
            key: self._solved[key] if key in self._solved else self._solve(load[:, None])[:, 0]
            for key, load in zip(keys, loads.T, strict=True)
        }
        return np.array([self._solved[key] for key in keys]).T

    def _factorise(self, tangents: Floats) -> None:
        self._solve: Callable[[Floats], Floats]
        if _is_diagonal(tangents) and self.stiffness.shape[0] < _LARGE:
            self._symmetric = self._symmetric or _SymmetricFactors(self.stiffness, self.link_motion)
            self._solve = self._symmetric.factorise(tangents.diagonal(axis1=1, axis2=2).ravel())
        else:
            count = len(tangents)
            layout = tangents, np.arange(count), np.arange(count + 1)
            blocks = bsr_array(layout, shape=(2 * count, 2 * count)).tocsr()
            # A plane mesh has small supernodes, on which SuperLU's default panels only lose time.
            self._solve = splu(
                self.stiffness + (self.link_motion.T @ (blocks @ self.link_motion)).tocsc(),
                permc_spec="MMD_AT_PLUS_A",
                diag_pivot_thresh=0.0,
                relax=1,
                panel_size=2,
                options={"SymmetricMode": True},
            ).solve
        self._factorised = tangents
        self._responses: dict[int, tuple[Floats, Floats]] = {}
        self._solved = {}
        self.factorisations += 1


class _Condensed:
    """The bodies on soft springs, factorised once, and their dense flexibility at the links."""

    def __init__(self, stiffness: csc_array, link_motion: csr_array) -> None:
        count = link_motion.shape[0]
        self._motion, self._spring = link_motion, 1e-3 * float(np.median(stiffness.diagonal()))
        self._solve = _SymmetricFactors(stiffness, link_motion).factorise(
            np.full(count, self._spring)
        )
        unit_forces = (link_motion[[row]].toarray().T for row in range(count))
        self._flexibility = np.hstack([link_motion @ self._solve(force) for force in unit_forces])

    def solve(self, tangents: Floats, loads: Floats) -> Floats:
        change, count = tangents - self._spring * np.eye(2), len(self._flexibility)

        def extra_forces(motion: Floats) -> Floats:
            return (change @ motion.reshape(len(change), 2, -1)).reshape(count, -1)

        plain, coupling = self._solve(loads), np.eye(count) + extra_forces(self._flexibility)
        amounts = np.linalg.solve(coupling, extra_forces(self._motion @ plain))
        return plain - self._solve(self._motion.T @ amounts)


class _SymmetricFactors:
    """LDLᵀ of K + Bᵀ·diag(d)·B, whose pattern is ordered once and serves every d."""

    def __init__(self, stiffness: csc_array, link_motion: csr_array) -> None:
        size = stiffness.shape[0]
        springs, rows, columns, weights = _spring_entries(link_motion)
        # Adding the smallest number makes room for the links' entries and changes no other.
        room = csc_array((np.full(len(rows), np.finfo(float).tiny), (rows, columns)), (size, size))
        self._matrix = csc_matrix(_upper(stiffness) + room)
        keys = _columns(self._matrix) * size + self._matrix.indices
        self._slots = np.searchsorted(keys, columns.astype(np.int64) * size + rows)
        self._bodies = self._matrix.data[self._slots]
        self._springs, self._weights = springs, weights
        self._factors: Any = None

    def factorise(self, springs: Floats) -> Callable[[Floats], Floats]:
        self._matrix.data[self._slots] = self._bodies
        np.add.at(self._matrix.data, self._slots, self._weights * springs[self._springs])
        if self._factors is None:
            self._factors = qdldl.Solver(self._matrix, upper=True)
        else:
            self._factors.update(self._matrix, upper=True)
        return self._solve

    def _solve(self, loads: Floats) -> Floats:
        columns = np.ascontiguousarray(loads.T)
        return np.array([self._factors.solve(c) if c.any() else c for c in columns]).T


def _is_diagonal(tangents: Floats) -> bool:
    return not (tangents[:, 1, 0].any() or tangents[:, 0, 1].any())


def _spring_entries(motion: csr_array) -> tuple[Integers, Integers, Integers, Floats]:
    """The upper triangle of bᵀ·b for each row b of `motion`: that row, i, j and the entry."""
    owner = _columns(motion)
    reach = int(np.diff(motion.indptr).max(initial=0))
    first = np.arange(motion.nnz).repeat(reach)
    second = first + np.tile(np.arange(reach), motion.nnz)
    together = second < motion.indptr[owner[first] + 1]
    first, second = first[together], second[together]
    i, j = np.sort([motion.indices[first], motion.indices[second]], axis=0)
    return owner[first], i, j, motion.data[first] * motion.data[second]


def _upper(matrix: csc_array) -> csc_array:
    """As `scipy.sparse.triu`, without its detour through another format."""
    matrix.sum_duplicates()
    kept = np.flatnonzero(matrix.indices <= _columns(matrix))
    starts = np.searchsorted(kept, matrix.indptr).astype(matrix.indices.dtype)
    return csc_array((matrix.data[kept], matrix.indices[kept], starts), matrix.shape)


def _columns(matrix: csc_array) -> Integers:
    """The column of each stored entry; in a CSR matrix, its row."""
    return np.arange(len(matrix.indptr) - 1, dtype=np.int64).repeat(np.diff(matrix.indptr))
