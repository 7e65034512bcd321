"""What the benchmarks share."""
import os
import subprocess
import sys
import time


def measure(command: list[str]) -> tuple[float, float]:
    """Wall seconds and peak MB of one run."""
    start = time.perf_counter()
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"failed: {command[0]} ... {command[-1]}")
    return time.perf_counter() - start, usage.ru_maxrss / 1024
