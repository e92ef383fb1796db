"""A flat rectangular shell element, of which only a part need hold material.

All its strains are linear, so it is integrated exactly from the area and second moments of that part. The membrane
is exact in pure bending. The plate has the edge shear strains of MITC4 (Bathe and Dvorkin 1985) and the residual
bending flexibility of MacNeal (1978), which makes a strip of elements exact as a beam.

The nodes run anticlockwise from the lower left. Each has three displacements and three right-handed rotations.
"""

from dataclasses import dataclass

import numpy as np

from structural_analysis.elements.elasticity import Elasticity
from structural_model.geometry import Floats, Ints, floats

XI = np.array([-1.0, 1.0, 1.0, -1.0])
ETA = np.array([-1.0, -1.0, 1.0, 1.0])
CORNERS = np.column_stack([XI, ETA]) / 2
U, V, W, RX, RY, RZ = range(6)

_SHEAR_FACTOR = 5 / 6
_DRILLING = 0.01  # of the shear modulus: enough to carry a rotation from facet to facet, too little to stiffen them
_LEAST_FILL = 1e-5  # keeps the matrix regular where a cell holds a sliver


@dataclass(frozen=True, eq=False)
class Cells:
    """Rectangles, and the material in each. Positions are from the rectangle's centre."""

    size: Floats  # (n, 2)
    area: Floats
    centroid: Floats  # (n, 2)
    variance: Floats  # (n, 2): the second moments about the centroid, over the area
    stiffening: Floats  # of the plate, inside a joint

    def take(self, index: Ints) -> "Cells":
        return Cells(
            self.size[index], self.area[index], self.centroid[index], self.variance[index], self.stiffening[index]
        )


def shape(size: Floats, at: Floats) -> tuple[Floats, Floats, Floats]:
    """The four shape functions, and their slopes along x and y."""
    N, dx, dy = _shape(*size.T, *at.T)
    return N.T, dx.T, dy.T


def _shape(a: Floats, b: Floats, x: Floats, y: Floats) -> tuple[Floats, Floats, Floats]:
    """Each (4, n)."""
    xi, eta = XI[:, None], ETA[:, None]
    along_x, along_y = 0.5 + xi * (x / a), 0.5 + eta * (y / b)
    return along_x * along_y, xi / a * along_y, eta / b * along_x


def strains(cells: Cells, *, drilling: bool) -> Floats:
    """(n, rows, 4, 6): εx, εy, γxy, κx, κy, κxy, γxz, γyz at the centroid, six gradients, and four drilling slips."""
    a, b = cells.size[:, :1], cells.size[:, 1:]
    _, dx, dy = shape(cells.size, cells.centroid)
    warp = XI * ETA / (a * b)
    B = np.zeros((len(a), 18 if drilling else 14, 4, 6))
    B[:, 0, :, U], B[:, 1, :, V] = dx, dy
    B[:, 2, :, U], B[:, 2, :, V] = dy, dx
    B[:, 3, :, RY], B[:, 4, :, RX] = dx, -dy
    B[:, 5, :, RY], B[:, 5, :, RX] = dy, -dx
    B[:, 6, :, W], B[:, 6, :, RY] = dx, dx * XI * a / 2
    B[:, 7, :, W], B[:, 7, :, RX] = dy, -dy * ETA * b / 2
    B[:, 8, :, U] = B[:, 9, :, V] = B[:, 10, :, RY] = B[:, 11, :, RX] = warp
    B[:, 12, :, W], B[:, 12, :, RY] = warp, ETA / (2 * b)
    B[:, 13, :, W], B[:, 13, :, RX] = warp, -XI / (2 * a)
    if drilling:
        B[:, 14:, :, U], B[:, 14:, :, V] = dy[:, None] / 2, -dx[:, None] / 2
        B[:, 14:, :, RZ] = np.eye(4)
    return B


def rigidities(cells: Cells, thickness: float, elasticity: Elasticity) -> Floats:
    """(n, 8, 8): from the first eight strains to nx, ny, nxy, mx, my, mxy, vx, vy."""
    nu = elasticity.poisson
    plane = elasticity.modulus / (1 - nu**2) * np.array([[1, nu, 0], [nu, 1, 0], [0, 0, (1 - nu) / 2]])
    plate = plane * thickness**3 / 12 * elasticity.bending_factor
    plate[2, 2] *= elasticity.torsion_factor
    flexibility = elasticity.shear_flexibility / (_SHEAR_FACTOR * thickness) + cells.size**2 / (12 * plate[0, 0])
    C = np.zeros((len(cells.area), 8, 8))
    C[:, :3, :3] = plane * thickness
    C[:, 3:6, 3:6] = plate
    C[:, [6, 7], [6, 7]] = 1 / flexibility
    C[:, 3:, 3:] *= cells.stiffening[:, None, None]
    return C


def stiffness(cells: Cells, B: Floats, thickness: float, elasticity: Elasticity) -> Floats:
    """(n, 24, 24), from `strains` in whichever axes the nodes have."""
    C = rigidities(cells, thickness, elasticity)
    B = B.reshape(len(C), -1, 24)
    whole = cells.size.prod(axis=1)
    area = np.maximum(cells.area, _LEAST_FILL * whole)
    xx, yy = np.maximum(cells.area[:, None] * cells.variance, _LEAST_FILL * whole[:, None] * cells.size**2 / 12).T
    membrane = elasticity.modulus * thickness
    twist = _DRILLING * elasticity.shear_modulus * thickness * area / 4
    weights = np.column_stack(
        [membrane * yy, membrane * xx, C[:, 3, 3] * yy, C[:, 4, 4] * xx, C[:, 6, 6] * yy, C[:, 7, 7] * xx, *[twist] * 4]
    )[:, : B.shape[1] - 8]
    stressed = np.concatenate([area[:, None, None] * C @ B[:, :8], weights[:, :, None] * B[:, 8:]], axis=1)
    return floats(B.transpose(0, 2, 1) @ stressed)


def share(size: Floats, at: Floats, wrench: Floats, *, straight: bool) -> Floats:
    """(n, 4, 6): the nodal forces that do the work of a force and moment at a point of the mid-plane.

    The moment about the normal becomes a couple of forces. Along a curve (not `straight`) the nodes get no fixed-end
    moments, which would belong to the polygon and not to the arc.
    """
    (a, b), (x, y), wrench = size.T.copy(), at.T.copy(), wrench.T.copy()  # numpy is quick along the long axis
    N, dx, dy = _shape(a, b, x, y)
    nodal = N[:, None] * wrench
    half_turn, press = wrench[RZ] / 2, N * wrench[W] / 2
    nodal[:, U] -= dy * half_turn
    nodal[:, V] += dx * half_turn
    nodal[:, RZ] = 0
    nodal[:, RX] += press * (y - ETA[:, None] * b / 2)
    if straight:
        nodal[:, RY] -= press * (x - XI[:, None] * a / 2)
    return nodal.transpose(2, 0, 1)
