import pytest

from core.store.merging import OverlapError, taken_back

A, B, C = ({"id": name} for name in "ABC")


@pytest.mark.parametrize(
    ("before", "after", "present", "left"),
    [
        ({"x": 1}, {"x": 2}, {"x": 2, "y": 3}, {"x": 1, "y": 3}),
        ({}, {"x": 2}, {"x": 2, "y": 3}, {"y": 3}),
        ([A], [A, B], [A, B, C], [A, C]),
        ([A, B], [B], [B, C], [A, B, C]),
        ([A, B, C], [A, C], [C], [B, C]),
        ({}, {"rows": [A]}, {"rows": [A, B]}, {"rows": [B]}),
        ([A, B], [A | {"x": 1}, B], [A | {"x": 1, "y": 2}], [A | {"y": 2}]),
    ],
)
def test_later_changes_stay(before, after, present, left):
    assert taken_back(before, after, present) == left


@pytest.mark.parametrize(
    ("before", "after", "present"),
    [
        ({"x": 1}, {"x": 2}, {"x": 3}),
        ([], [A], [A | {"x": 1}]),
        ([A], [A | {"x": 1}], []),
        ({"x": 1}, {"x": 2}, {"x": 1}),
        ([A, B], [B, A], [B, A, C]),
        ([1], [1, 2], [1, 2, 3]),
    ],
)
def test_a_later_change_of_the_same_value_is_in_the_way(before, after, present):
    with pytest.raises(OverlapError):
        taken_back(before, after, present)
