import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial.distance import pdist, squareform

from tpdf.kernels.mixing.boruvka import boruvka
from tpdf.kernels.mixing.points import new_points
from tpdf.kernels.mixing.spanning_tree import spanning_tree


def cloud(shape, count, rng):
    """(scalars, count)."""
    z, c = rng.random((2, count))
    sheet = np.array([z**k * c ** (k % 3) / (1 + k) for k in range(11)])
    return {
        "line": z[np.newaxis],
        "sheet": sheet,
        "thick sheet": sheet + 0.01 * rng.normal(size=sheet.shape),
        "cube": rng.random((11, count)),
        "lattice": 1.0 * rng.integers(0, 17, (3, count)),
        "clones": sheet[:, rng.integers(0, count // 2 + 1, count)],
        "pure streams": np.clip(3 * sheet - 0.3, 0, 1),
        "clusters": rng.random((4, 7))[:, rng.integers(0, 7, count)]
        + 1e-3 * z**4 * rng.normal(size=(4, count)),
    }[shape]


SHAPES = ["line", "sheet", "thick sheet", "cube", "lattice", "clones", "pure streams", "clusters"]


def scipy_length(points):
    # SciPy reads a distance near zero as no edge. Adding one to every edge leaves the tree as it is.
    return minimum_spanning_tree(squareform(pdist(points.T) + 1)).sum() - (points.shape[1] - 1)


def tree_of(phi, members, unit):
    padded = np.pad(phi, [(0, 0), (0, 1)])
    nodes, parent = spanning_tree(padded[:, :-1], members.astype(np.int32), phi.min(1), phi.max(1), unit)
    assert sorted(nodes) == sorted(members)
    assert (parent[:-1] > np.arange(len(nodes) - 1)).all()
    return nodes, parent


def length(points, nodes, parent):
    return np.linalg.norm(points[:, nodes] - points[:, nodes[parent]], axis=0).sum()


@pytest.mark.parametrize("count", [2, 33, 500, 1501])
@pytest.mark.parametrize("shape", SHAPES)
def test_length_equals_scipys(shape, count):
    phi = cloud(shape, count, np.random.default_rng(count))
    phi[0, 0] += 1
    nodes, parent = tree_of(phi, np.arange(count), np.ones(len(phi)))
    assert length(phi, nodes, parent) == pytest.approx(
        scipy_length(phi), rel=1e-6 if shape == "clusters" else 1e-8
    )


@given(st.sampled_from(SHAPES), st.integers(1, 700), st.integers(0, 2**32))
def test_boruvka_is_exact_on_whole_numbers_with_many_ties(shape, count, seed):
    whole = np.rint(40 * cloud(shape, count, np.random.default_rng(seed)))
    points = new_points(*whole.shape)
    points[:, :count] = whole
    edges = np.zeros((count, 2), np.int32)
    assert boruvka(points, np.arange(count, dtype=np.int32), edges, 1.0)
    ends = whole[:, edges]
    assert np.linalg.norm(ends[..., 0] - ends[..., 1], axis=0).sum() == pytest.approx(scipy_length(whole))


@pytest.mark.parametrize(("shape", "suits"), [("sheet", True), ("cube", False)])
def test_boruvka_gives_way_in_many_dimensions(shape, suits):
    points = new_points(11, 3000)
    points[:, :3000] = np.rint(2**20 * cloud(shape, 3000, np.random.default_rng(0)))
    assert boruvka(points, np.arange(3000, dtype=np.int32), np.zeros((3000, 2), np.int32), 0.1) == suits


def test_only_members_and_scaled_rows_count():
    rng = np.random.default_rng(1)
    phi, unit, members = rng.random((3, 300)), np.array([1.0, 0.0, 20.0]), rng.permutation(300)[:120]
    scaled = phi * unit[:, np.newaxis]
    assert length(scaled, *tree_of(phi, members, unit)) == pytest.approx(
        scipy_length(scaled[:, members]), rel=1e-8
    )


def test_identical_particles_form_a_chain():
    nodes, parent = tree_of(np.repeat([[0.0, 1.0]], 50, axis=1), np.arange(100), np.ones(1))
    assert np.bincount([*range(99), *parent[:-1]]).max() == 2
