import numpy as np
import pytest

from game.maths.ranks import median, quantile


@pytest.mark.parametrize("count", [1, 2, 7, 40])
def test_they_agree_with_numpys(count):
    values = np.random.default_rng(count).normal(size=count)
    assert median(values) == pytest.approx(np.median(values))
    assert [quantile(values, share) for share in (0, 0.3, 1)] == pytest.approx(np.quantile(values, (0, 0.3, 1)))
