"""Runs Unsaddle as a user does, in a fresh process, and reads what it reports."""

import functools
import json
import os
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from .setup import ROOT, TARGET, Array, BenchmarkError

LAUNCHER = ROOT / "unsaddle"
JAVA = Path(os.environ["JAVA_HOME"], "bin", "java") if os.environ.get("JAVA_HOME") else Path("java")
BUILD_GOAL = ("-Dmaven.test.skip=true", "package")

Arguments = Sequence[object]


@dataclass(frozen=True)
class Run:
    report: dict[str, Any]
    wall: float
    resident_mb: float

    def seconds(self, *phases: str) -> float:
        """The seconds reported for some phases, or else for all."""
        reported = self.report["seconds"]
        return float(sum(reported[phase] for phase in phases or reported))

    def passes(self, rows: int) -> float:
        counts = self.report["counts"]
        return float((counts["gradients"] + counts["hessianProducts"] + counts["values"]) / rows)


def output_of(command: Arguments, statuses: Sequence[int] = (0,)) -> str:
    words = [str(word) for word in command]
    done = subprocess.run(words, capture_output=True, text=True, stdin=subprocess.DEVNULL)
    if done.returncode not in statuses or not done.stdout:
        said = (done.stdout + done.stderr)[-1500:]
        raise BenchmarkError(f"`{' '.join(words)[-300:]}` exited {done.returncode}: {said}")
    return done.stdout


def run(*arguments: object) -> Run:
    # GNU time starts it, as a child of this process would inherit our peak resident size.
    with tempfile.NamedTemporaryFile("r") as peak:
        timed = ["time", "--quiet", "--format=%M", f"--output={peak.name}"]
        began = time.perf_counter()
        output = output_of([*timed, LAUNCHER, *arguments, "--json"], statuses=(0, 1))
        return Run(json.loads(output), time.perf_counter() - began, int(peak.read()) * 1024 / 1e6)


def fit(*arguments: object) -> tuple[Run, Array]:
    """A fit, and the point that it saved."""
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "fit")
        return run("fit", *arguments, "--out", out), np.load(out / "x.npy")


@functools.cache
def class_path() -> str:
    """Builds this module, the first time that it is needed."""
    pom = ROOT / "pom.xml"
    output_of(["mvn", "-B", "-f", pom, "-Pbench", "-pl", "java/bench", "-am", *BUILD_GOAL])
    # The jar is new, so the launcher renews its class archive: not during a timed run.
    output_of([LAUNCHER, "--version"])
    return os.pathsep.join([str(TARGET / "classes"), (TARGET / "classpath.txt").read_text()])


def java(main: str, *arguments: object) -> str:
    """The output of a class of this module, or of one of its dependencies."""
    options = ["-XX:MaxRAMPercentage=75", "--enable-native-access=ALL-UNNAMED"]
    return output_of([JAVA, *options, "-cp", class_path(), main, *arguments])
