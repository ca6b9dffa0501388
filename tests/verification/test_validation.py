import pytest

from validation import PROBLEMS


@pytest.mark.parametrize("name", PROBLEMS)
def test_every_row_of_the_validation_page(name, tmp_path):
    checks = list(PROBLEMS[name](tmp_path))
    assert checks
    assert [check for check in checks if not check.deviation <= check.tolerance] == []
