import pytest

from dashboard.cli import main


@pytest.fixture
def command(capsys, monkeypatch):
    """Runs `surgeboard ...` on an English computer, and gives its exit code, output and notes."""
    monkeypatch.setenv("LC_ALL", "C.UTF-8")

    def run(*arguments):
        with pytest.raises(SystemExit) as ended:
            main([str(argument) for argument in arguments])
        return ended.value.code, *capsys.readouterr()

    return run
