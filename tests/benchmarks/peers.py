"""Giac, Maxima and Sage. Each times its own work, so starting the program does not count against it."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from functools import cache

from tests.benchmarks.timing import Timing

_SAGE_PYTHON = os.environ.get("SAGE_PYTHON", sys.executable)
_SAGE_IMPORTS = "from sage.all__sagemath_modules import *\nimport time\n"
_ABSENT = Timing(None, "not installed")


def _rows(A):
    return ",".join("[" + ",".join(str(x).replace("**", "^") for x in row) + "]" for row in A.tolist())


def _run(command, script, limit, failed):
    with tempfile.TemporaryDirectory() as folder:
        with open(f"{folder}/job", "w") as file:
            file.write(script)
        try:
            # `timeout` also stops the programs that a launcher script starts.
            done = subprocess.run(
                ["timeout", "-s", "KILL", str(limit + 3), *command, "job"],
                cwd=folder,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                text=True,
            )
        except OSError:
            return _ABSENT
    output = done.stdout + done.stderr
    times = [
        float(x) for x in re.findall(r"^SECONDS[ ,\[]+(\d[\d.]*(?:e-?\d+)?)", output, re.MULTILINE | re.IGNORECASE)
    ]
    result = re.search(r"^RESULT(.*)", output, re.MULTILINE | re.DOTALL)
    if not times and done.returncode in (-9, 137):
        return Timing(None, f"> {limit} s")
    if not times or not result or re.search(failed, result[1]):
        return Timing(None, "error")
    return Timing(None, "not exact") if re.search(r"\d\.\d{6}", result[1].split("\n")[0]) else Timing(min(times))


def giac_expm(A, limit):
    script = f'A:=[{_rows(A)}]:;r:=time(B:=exp(A*t)):;print("RESULT",B[0][0]);print("SECONDS",r);\n'
    return _run(["giac"], script, limit, r"undef|rror|^,B") if shutil.which("giac") else _ABSENT


def maxima_expm(A, limit):
    clock = "?get\\-internal\\-real\\-time()/?internal\\-time\\-units\\-per\\-second"
    script = (
        f"display2d:false$ linel:10000$ load(linearalgebra)$ matrixexp(matrix([1,1],[0,2]),t)$ A:matrix({_rows(A)})$\n"
        f"start:{clock}$ B:matrixexp(A,t)$ spent:float({clock}-start)$\n"
        'print("RESULT",B[1,1])$ print("SECONDS",spent)$\n'
    )
    return (
        _run(["maxima", "--very-quiet", "-b"], script, limit, r"^ *B\[|matrixexp")
        if shutil.which("maxima")
        else _ABSENT
    )


@cache
def _has_sage():
    return subprocess.run([_SAGE_PYTHON, "-c", _SAGE_IMPORTS], capture_output=True).returncode == 0


def sage_jordan_form(A, limit):
    script = _SAGE_IMPORTS + (
        "matrix(QQ, [[1, 1], [0, 1]]).jordan_form(transformation=True)\n"
        f"for _ in range(3):\n    A = matrix(QQ, [{_rows(A)}])\n    start = time.perf_counter()\n"
        "    J, P = A.jordan_form(transformation=True)\n    print('SECONDS', time.perf_counter() - start)\n"
        "    print('RESULT', A * P == P * J, flush=True)\n"
    )
    return _run([_SAGE_PYTHON], script, limit, "False") if _has_sage() else _ABSENT
