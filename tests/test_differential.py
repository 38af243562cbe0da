import pytest

from tests import differential
from tests.support import needs_kernel


@needs_kernel
@pytest.mark.parametrize("first", [0, 500, 1000, 1500])
def test_a_slice(first):
    assert differential.failures(first) == []


@needs_kernel
def test_a_planted_fault_is_found(monkeypatch):
    monkeypatch.setattr("acsep.state.measure.Measure.above", lambda _, limit: limit + 2)
    assert "fails" in differential.failures(0)[0]
