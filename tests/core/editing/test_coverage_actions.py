from core.coverage.problem import load_coverage
from core.editing.coverage_actions import edit_bases


def test_renaming_an_empty_base_leaves_its_ambulances_as_they_were_given():
    twente = load_coverage("twente")
    empty = twente.bases[0].replace(today=[0] * len(twente.periods))
    problem = twente.replace(bases=[empty, *twente.bases[1:]])
    renamed = edit_bases(problem, {empty.id: {"name": "North"}}).state
    assert renamed.bases[0] == empty.replace(name="North")
