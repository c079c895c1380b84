"""The time of 200 variants of a ten-problem set with solutions, as .tex, over that of one. Each is a whole process."""

import subprocess
import sys
import tempfile
import time


def seconds(variants: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        command = [
            "sheet",
            "sets/revision",
            "--solutions",
            "--format",
            "tex",
            "--variants",
            str(variants),
            "--out",
            folder,
        ]
        start = time.perf_counter()
        subprocess.run([sys.executable, "-m", "symrel", *command], check=True, stdout=subprocess.DEVNULL)
        return time.perf_counter() - start


if __name__ == "__main__":
    one, many = min(seconds(1) for _run in range(3)), seconds(200)
    print(f"1 variant: {one:.1f} s; 200 variants: {many:.1f} s; ratio {many / one:.1f} (target 20)")
