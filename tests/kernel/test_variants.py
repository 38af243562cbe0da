import shutil
import sys

import pytest

from acsep import kernel
from pace_instances import petersen
from tests.support import ROOT, gr, needs_kernel, run, td_width


@needs_kernel
@pytest.mark.skipif(not shutil.which("qemu-x86_64"), reason="qemu-user is not installed")
@pytest.mark.skipif("avx2" not in kernel.variants(), reason="the kernel is not built for AVX2")
def test_an_older_processor_falls_back():
    old = ["qemu-x86_64", "-cpu", "Nehalem", sys.executable, "-m", "acsep"]
    assert run("--version", command=old, cwd=ROOT).stdout.split()[-1] in ("portable", "twin")
    assert td_width(petersen(), run(stdin=gr(petersen()), command=old, cwd=ROOT).stdout) == 4
