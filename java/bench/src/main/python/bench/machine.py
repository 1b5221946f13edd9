"""The hardware and software that the figures belong to."""

import os
import platform
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import scipy.linalg
import threadpoolctl

from . import ours
from .setup import Setup


def processor() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    found = cpuinfo.exists() and re.search(r"model name\s*: (.*)", cpuinfo.read_text())
    return found.group(1) if found else platform.machine()


def peers_blas() -> str:
    return ", ".join(
        f"{pool['internal_api']} {pool['version']}"
        f" ({pool.get('architecture')} kernels, {pool['num_threads']} threads)"
        for pool in threadpoolctl.threadpool_info()
        if pool["user_api"] == "blas"
    )


def describe(setup: Setup) -> None:
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    java = subprocess.check_output([ours.JAVA, "--version"], text=True).splitlines()[0]
    info = subprocess.check_output([ours.LAUNCHER, "info"], text=True)
    print(f"- Command: `{' '.join(['java/bench/run', *sys.argv[1:]])}`")
    print(f"- Machine: {processor()}, {os.cpu_count()} cores, {memory:.0f} GiB; {java}")
    print(f"- Peers: SciPy {scipy.__version__} and NumPy {np.__version__} on {peers_blas()}")
    print(f"- `OPENBLAS_CORETYPE` on both sides: {os.environ.get('OPENBLAS_CORETYPE', 'not set')}")
    print(f"- Figures: the median of {setup.repeats} runs, then the least and the greatest")
    print(f"\n```text\n{info.rstrip()}\n```\n", flush=True)
