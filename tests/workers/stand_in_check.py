"""Stands in for `rcverify check` where a test is about the service. A word in the first model says how to behave."""

import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

prepared, *arguments = sys.argv[1:]
model = Path(arguments[1]).read_text(errors="replace")
Path("progress.jsonl").write_text('{"stage": "Analysing", "fraction": 0.4}\n')
if "UNUSABLE" in model:
    print(f"rcverify: {arguments[1]}: is not an IFC file", file=sys.stderr)
    sys.exit(2)
if "FAULT" in model:
    print("ZeroDivisionError", file=sys.stderr)
    sys.exit(3)
if "SILENT" in model:
    sys.exit(1)
if "ELSEWHERE" in model:
    print(f"rcverify: {Path.cwd()}/project/models/subproject/f.csv: is empty", file=sys.stderr)
    sys.exit(2)
if "HELPED" in model:  # by a process of its own, which does all the work
    work = f"import time; hoard = b'x' * {200_000_000 * ('HUNGRY' in model)}; time.sleep(600)"
    helper = subprocess.Popen([sys.executable, "-S", "-c", work], start_new_session="ALOOF" in model)
    Path(model.split("<")[1].split(">")[0]).write_text(f"{helper.pid}\n")
    if "FORGOTTEN" not in model:
        helper.wait()
hoard = b"x" * 200_000_000 if "GREEDY" in model else b""
if "ENDLESS" in model or hoard:
    time.sleep(600)
variant = next((folder for folder in Path(prepared).iterdir() if folder.name in model), Path(prepared) / "EMPTY")
files = {p.as_posix(): p.read_text(errors="replace") for top in ("models", "project") for p in Path(top).rglob("*.*")}
shutil.copytree(variant, "out")
Path("out/seen.json").write_text(json.dumps({"arguments": arguments, "files": files, "environment": dict(os.environ)}))
