"""The problems of java/bench/problems.txt, which a JVM evaluates for every entrant."""

import json
import re
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

import numpy as np
import scipy.optimize

from . import ours
from .peers import UNLIMITED, Reached
from .setup import ROOT, Array, BenchmarkError

PROBLEMS = ROOT / "java" / "bench" / "problems.txt"
MOST_CALLS = 20_000
OPEN, EVALUATE, UNSADDLE, HIPPARCHUS = range(4)


def sizes() -> dict[str, list[int]]:
    """The sizes at which each problem runs, in the order of the file."""
    entries = re.findall(r"^(\w+): n = \[?([\d, ]+)", PROBLEMS.read_text(), re.MULTILINE)
    return {name: json.loads(f"[{listed}]") for name, listed in entries}


class Server:
    """The other end of Server.java."""

    def __init__(self, requests: IO[bytes], answers: IO[bytes]) -> None:
        self.requests, self.answers = requests, answers

    def ask(self, request: int, arguments: object, count: int) -> Array:
        self.requests.write(np.append(request, np.asarray(arguments)).astype("<f8").tobytes())
        self.requests.flush()
        answer = self.answers.read(8 * count)
        if len(answer) < 8 * count:
            raise BenchmarkError("the server of the problems has ended")
        return np.frombuffer(answer, "<f8").copy()


@contextmanager
def serving() -> Iterator[Server]:
    command = [str(ours.JAVA), "--enable-native-access=ALL-UNNAMED", "-cp", ours.class_path()]
    command += ["org.unsaddle.bench.calls.Server", str(PROBLEMS)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.stdin and process.stdout
        yield Server(process.stdin, process.stdout)


class Problem:
    """The server's current problem. A count of calls is infinite if the entrant failed."""

    def __init__(self, server: Server, name: str, size: int) -> None:
        self.server = server
        answer = server.ask(OPEN, [list(sizes()).index(name), size], 1 + 3 * size)
        self.eps = answer[0]
        self.start, self.lower, self.upper = answer[1:].reshape(3, size)
        self.bounded = bool(np.isfinite(self.lower).any() or np.isfinite(self.upper).any())

    def unsaddle(self, given: bool) -> tuple[float, float]:
        """The calls to the gradient, and to the certificate."""
        to_gradient, to_certificate, _ = self.server.ask(UNSADDLE, given, 3)
        return to_gradient or np.inf, to_certificate or np.inf

    def hipparchus(self) -> float:
        return float(self.server.ask(HIPPARCHUS, [], 1)[0] or np.inf)

    def scipy(self, method: str) -> float:
        calls = 0

        def value_and_gradient(x: Array) -> tuple[float, Array]:
            nonlocal calls
            calls += 1
            answer = self.server.ask(EVALUATE, x, 1 + len(x))
            gradient = answer[1:]
            held = np.where(gradient > 0, x <= self.lower, (gradient < 0) & (x >= self.upper))
            if calls > MOST_CALLS or np.linalg.norm(gradient[~held]) <= self.eps:
                raise Reached(x)
            return answer[0], gradient

        options = {"gtol": 0, "maxiter": UNLIMITED}
        if method == "L-BFGS-B":
            options.update(ftol=0, maxfun=UNLIMITED)
        bounds = scipy.optimize.Bounds(self.lower, self.upper) if self.bounded else None
        try:
            with np.errstate(all="ignore"):
                scipy.optimize.minimize(
                    value_and_gradient,
                    self.start,
                    jac=True,
                    method=method,
                    bounds=bounds,
                    options=options,
                )
        except Reached:
            return calls if calls <= MOST_CALLS else np.inf
        return np.inf
