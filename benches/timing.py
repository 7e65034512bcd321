"""What the benchmarks share."""
import subprocess
import time
from itertools import islice
from pathlib import Path


def measure(command: list[str], status: int = 0) -> tuple[float, float]:
    """Wall seconds and peak MB of one run. A child of this process would begin with its memory, so GNU time asks."""
    start = time.perf_counter()
    timed = ["time", "--format=%M", *command]
    run = subprocess.run(timed, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=False)
    if run.returncode != status:
        raise SystemExit(f"failed: {command[0]} ... {command[-1]}\n{run.stderr}")
    return time.perf_counter() - start, int(run.stderr.split()[-1]) / 1024


def first_entries(corpus: Path, count: int) -> str:
    """The start of the nested JSON, which has an entry on each line."""
    with open(corpus / "ding.json", encoding="utf-8") as whole:
        return "".join(islice(whole, count + 1)).rstrip(",\n") + "]}"
