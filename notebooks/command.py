"""Runs seatbound for the notebooks."""
import json
import shutil
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILT = ROOT / "bin" / "seatbound"


def seatbound(*args):
    """Run a command from the repository's root, and return its JSON. Raise if it fails."""
    program = BUILT if BUILT.exists() else shutil.which("seatbound")
    if program is None:
        raise FileNotFoundError("seatbound is not built: run make")
    done = subprocess.run([program, *map(str, args), "--json"], cwd=ROOT, capture_output=True, encoding="utf-8")
    if done.returncode != 0:
        raise RuntimeError(f"seatbound exited with {done.returncode}:\n{done.stderr}")
    return json.loads(done.stdout)
