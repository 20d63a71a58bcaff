import json
import os
import shlex
import shutil
import sys
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from flowmap import cli
from flowmap_kernels.engine import jit
from support import DATA, INPUTS, ROOT

os.environ["MPLBACKEND"] = "Agg"
os.environ["OPENBLAS_NUM_THREADS"] = "1"  # its idle threads would spin beside the other workers
os.environ.setdefault("FLOWMAP_COMPILE", "always")  # so that every kernel is tested as machine code
settings.register_profile(
    "quick",
    derandomize=True,
    max_examples=40,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("quick")


def pytest_runtest_setup(item):
    if item.get_closest_marker("measurements") and not DATA.is_dir():
        pytest.skip("other people's measurements are absent")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    """Where the measurements are known to exist, a test of them must not skip, for any reason."""
    report = yield
    required = os.environ.get("FLOWMAP_REQUIRE_DATA")
    if required and report.skipped and item.get_closest_marker("measurements"):
        report.outcome, report.longrepr = "failed", f"It must not skip here: {report.longrepr}"
    return report


@pytest.fixture
def uncompiled():
    """For a test of which model is chosen, or of what is done with its answer. It asks many loops
    for a few points each, and compiling one takes over a second."""
    with jit.interpreted():
        yield


@pytest.fixture
def compiled_as_for_users(monkeypatch):
    """Compile only what pays. The last bits then depend on the tests that have run before, so this
    is for tests of pictures, examples and names."""
    with monkeypatch.context() as patch:
        patch.setenv("FLOWMAP_COMPILE", "auto")
        jit.setting.cache_clear()
        yield
    jit.setting.cache_clear()


@pytest.fixture
def close_figures():
    yield
    from matplotlib import pyplot

    pyplot.close("all")


class Done(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out, parse_constant=pytest.fail)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    shutil.copytree(INPUTS, tmp_path, dirs_exist_ok=True)
    shutil.copy(ROOT / "examples" / "rig.toml", tmp_path)
    monkeypatch.chdir(tmp_path)

    def run(line):
        monkeypatch.setattr(sys, "argv", ["flowmap", *shlex.split(line)])
        with pytest.raises(SystemExit) as ended:
            cli.main()
        return Done(ended.value.code, *capsys.readouterr())

    return run
