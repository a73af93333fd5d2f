import pytest

from dashboard.cli import main


@pytest.fixture
def command(capsys):
    """Runs `surgeboard ...` and gives its exit code, output and notes."""

    def run(*arguments):
        with pytest.raises(SystemExit) as ended:
            main([str(argument) for argument in arguments])
        return ended.value.code, *capsys.readouterr()

    return run
