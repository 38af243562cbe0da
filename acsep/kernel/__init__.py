"""The inner loops: the compiled kernel where it is built, and its plain-Python twin elsewhere.

The twin's functions document and type the interface. The variable `ACSEP_KERNEL` forces one of
`avx512`, `avx2`, `portable` and `twin`.
"""

from __future__ import annotations

import os

from acsep.core.limits import checkpoint
from acsep.errors import import_module

TYPE_CHECKING = False  # `typing` is slow to import
if TYPE_CHECKING:
    from acsep.kernel.twin import *  # noqa: F403

name = ""
"""The kernel in use."""


def variants() -> list[str]:
    """The kernels that are built and that this processor can run, fastest first."""
    try:
        processor = import_module("acsep.kernel._processor")
    except ImportError:
        return ["twin"]
    before, _, after = str(processor.__file__).rpartition("processor")
    supported = processor.variants.split()
    return [each for each in supported if os.path.exists(before + each + after)] + ["twin"]


def use(variant: str) -> None:
    """Make `variant` the kernel behind this module's functions."""
    if variant == "twin":
        module = import_module("acsep.kernel.twin")
    else:
        module = import_module(f"acsep.kernel._{variant}")
        module.set_checkpoint(checkpoint)
    functions = {key: value for key, value in vars(module).items() if callable(value)}
    globals().update(functions, name=variant)


_variants, _wanted = variants(), os.environ.get("ACSEP_KERNEL", "")
use(_wanted if _wanted in _variants else _variants[0])
