import pytest
from hypothesis import settings

from acsep import kernel

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def _using(variant):
    before = kernel.name
    kernel.use(variant)
    yield variant
    kernel.use(before)


@pytest.fixture(params=kernel.variants())
def each_kernel(request):
    yield from _using(request.param)


@pytest.fixture(params=dict.fromkeys([kernel.name, "twin"]))
def kernel_and_twin(request):
    yield from _using(request.param)
