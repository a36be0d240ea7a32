import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import shutil
from dataclasses import dataclass

import pytest
from hypothesis import settings
from typer.testing import CliRunner

settings.register_profile("seeded", derandomize=True, max_examples=25, deadline=None, database=None)
settings.load_profile("seeded")


@dataclass(frozen=True)
class Run:
    status: int
    out: str
    err: str


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Runs a command in this process, in an empty folder."""
    from comparisons.cli.app import app

    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("RCFCRACK_DEBUG", "1")

    def run(*arguments):
        result = CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)
        return Run(result.exit_code, result.stdout, result.stderr)

    return run


@pytest.fixture(scope="session")
def program():
    def find(name):
        if path := shutil.which(name):
            return path
        (pytest.fail if os.environ.get("RCFCRACK_REQUIRE_TOOLS") else pytest.skip)(f"{name} is not on PATH")

    return find
