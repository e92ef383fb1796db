import io
from dataclasses import replace

import openpyxl

from reports.force_template import template_bytes
from structural_model.actions import Actions
from structural_model.cuts import SectionCut
from structural_model.geometry import UP, Frame
from structural_model.provenance import Source
from tests.reports.runs import check, detail, results, run_of


def test_a_name_with_a_control_character_enters_the_workbook():
    run = run_of(results(detail("B\x0b2", 6.0, check(0.5))))
    cut = SectionCut(name="face", member=0, frame=Frame.from_xz((0, 0, 0), (1, 0, 0), UP))
    joint = replace(run.verified[0].detail, cuts=(cut,))
    analysis = replace(run.analysis, actions={joint.id: Actions((), Source.ANALYSIS)})
    run = replace(run, analysis=analysis, verified=(replace(run.verified[0], detail=joint),))
    assert openpyxl.load_workbook(io.BytesIO(template_bytes(run, workbook=True)))["forces"]["B2"].value == "B 2"
