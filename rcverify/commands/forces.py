"""`rcverify forces`."""

from pathlib import Path
from typing import Annotated

import typer

from rcverify.commands.options import Models, ProjectFile
from structural_model.errors import InputError, writing


def forces(
    models: Models,
    project: ProjectFile = None,
    out: Annotated[Path, typer.Option(metavar="FILE", help="A new .csv or .xlsx file.")] = Path("forces.csv"),
) -> None:
    """Write a table that lists the details, to fill with forces from your own analysis."""
    from rcverify.inputs.project_file import read_project
    from rcverify.pipeline import verify_models
    from reports.force_template import template_bytes
    from structural_model.settings.project import Project

    if out.exists():  # said before the analysis, which may take minutes
        raise InputError(out, "exists already. Name another file with --out")
    run = verify_models(models, read_project(project) if project else Project())
    table = template_bytes(run, workbook=out.suffix.lower() == ".xlsx")
    with writing(out), out.open("xb") as file:
        file.write(table)
    typer.echo(
        f"{out} lists {len(run.verified)} details. Fill it in, and name it under [[forces]] in the project file."
    )
