"""Large members that are worked on side by side each keep their own forces."""

import numpy as np
import pytest
import shapely

from structural_analysis import threads
from structural_model.geometry import Frame
from tests.structural_analysis.rig import FZ, MY, X, Z, area, edge, idealised, panel, run, section


def test_three_cantilevers_in_two_threads_meet_statics(monkeypatch):
    monkeypatch.setattr(threads, "_LARGE", 1)
    monkeypatch.setattr(threads, "has_second_core", lambda: True)
    slabs = [
        panel(shapely.box(0, 0, 3000, 2000), 200, Frame(np.array([0, 5000.0 * at, 0]), np.eye(3))) for at in range(3)
    ]
    outcome = run(
        idealised(*slabs),
        [section(at, (1000, 5000 * at + 1000, 0), X, Z, 2000) for at in range(3)],
        loads=[area(at + 1, select=str(at)) for at in range(3)],
        supports=[edge((0, 5 * at, 0), (0, 5 * at + 2, 0), select=str(at)) for at in range(3)],
    )
    for at in range(3):  # 2 m by 2 m lie beyond the cut
        assert abs(outcome.forces(at)[[FZ, MY]]) == pytest.approx([4e3 * (at + 1), 4e6 * (at + 1)], rel=1e-4)
