"""Field-by-field comparison of models, to the precision that a .glb stores."""

import dataclasses

import numpy as np


def assert_same(actual, expected, place="model"):
    if dataclasses.is_dataclass(expected):
        for field in dataclasses.fields(expected):
            if field.name not in ("warnings", "files", "file_name"):
                assert_same(getattr(actual, field.name), getattr(expected, field.name), f"{place}.{field.name}")
    elif isinstance(expected, dict):
        assert actual.keys() == expected.keys(), place
        for key in expected:
            assert_same(actual[key], expected[key], f"{place}[{key!r}]")
    elif isinstance(expected, list):
        assert len(actual) == len(expected), place
        for index, item in enumerate(expected):
            assert_same(actual[index], item, f"{place}[{index}]")
    elif isinstance(expected, np.ndarray | tuple):
        assert np.shape(actual) == np.shape(expected), place
        assert np.abs(np.subtract(actual, expected, dtype=float)).max() < 1e-5, place
    else:
        assert actual == expected, place
