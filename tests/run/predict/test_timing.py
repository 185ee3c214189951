import numpy as np
import pytest

from rootcount.run.predict.timing import Slices


@pytest.mark.parametrize("hubs", [0, 1, 2, 4, 5, 17, 300])
def test_the_groups_hold_each_slice_once_and_end_with_the_top_anchor(hubs):
    slices = Slices(np.arange(1.0, 301), hubs, 64)
    assert [index for group in slices.groups for index in group] == [*range(len(slices.ranges))]
    assert [slices.ranges[index] for index in slices.groups[-1]] == [range(299, 300)]


def test_a_short_sample_finds_the_work_of_many_low_hubs_under_a_few_heavy_ones():
    """As on a web graph, where 50 hubs have most of the weight and a small part of the work."""
    weights = np.repeat([0.01, 1.0, 500.0], [10_000, 2_500, 50])
    seconds = np.repeat([0.001, 2.0, 10.0], [10_000, 2_500, 50])
    slices = Slices(weights, 2_550, 4096)
    timed = [index for group in slices.groups for index in slices.spread(group)[:2]]
    found = {index: seconds[slices.ranges[index]].sum(keepdims=True) for index in timed}
    estimate = sum(slices.inferred(found, group).sum() for group in slices.groups)
    assert seconds.sum() / 2 < estimate < seconds.sum() * 2
