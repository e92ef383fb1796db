"""Fails unless the wheel holds every file of the packages, such as templates and tables, and nothing else."""

import sys
import zipfile
from pathlib import Path

NOT_SHIPPED = ("tests", "benchmarks")

packages = [path.parent for path in Path().glob("*/__init__.py") if path.parent.name not in NOT_SHIPPED]
files = [path for package in packages for path in package.rglob("*") if path.is_file()]
wanted = {path.as_posix() for path in files if "__pycache__" not in path.parts}
held = {name for name in zipfile.ZipFile(sys.argv[1]).namelist() if ".dist-info/" not in name}
if wanted != held:
    sys.exit(f"The wheel lacks {sorted(wanted - held)}, and should not hold {sorted(held - wanted)}")
