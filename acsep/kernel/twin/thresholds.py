"""The sizes at which the kernel changes from one method to another, which tests can lower.

`cpp/sets/thresholds.hpp` says what each one does. Most of them select a speed-up that the twin does
not have, so only two have any effect here.
"""

thresholds = {"work_before_forced_moves": 20_000_000, "most_inherited_hints": 200}


def set_threshold(name: str, value: int) -> int:
    """Set a threshold and return its old value. No other thread may be in the kernel meanwhile.

    The compiled kernel raises `ValueError` for an unknown name, and for a value that is above the
    default or too low to work with.
    """
    old, thresholds[name] = thresholds.get(name, value), value
    return old
