"""The README's and the docs' examples run, their links hold, and their tables are current."""

import doctest
import inspect
import os
import re
import shlex
import shutil
import subprocess
import sys

import matplotlib
import pytest

import flowmap as fm
import flowmap.jit
from flowmap import cli
from flowmap.catalogue import ENTRIES
from support import ROOT
from validation import pages, reference

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def python(folder, *arguments):
    environment = os.environ | {"PYTHONPATH": str(ROOT), "FLOWMAP_COMPILE": "auto"}
    done = subprocess.run(
        [sys.executable, *arguments], cwd=folder, env=environment, capture_output=True
    )
    assert done.returncode == 0, (arguments, done.stderr.decode())
    return done.stdout.decode()


@pytest.mark.parametrize(
    "page", [p for p in PAGES if blocks(p, "python") or blocks(p, "sh")], ids=lambda p: p.name
)
@pytest.mark.usefixtures("compiled_as_for_users", "close_figures")
def test_the_examples_on_a_page_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    for line in "".join(blocks(page, "sh")).replace("\\\n", "").splitlines():
        words = shlex.split(line.rpartition(" && ")[2].removeprefix(".venv/bin/"), comments=True)
        # The one runs until it is stopped, and the other would compile for a minute.
        if words[0] == "flowmap" and words[1] not in ("explore", "prepare"):
            monkeypatch.setattr(sys, "argv", words)
            with pytest.raises(SystemExit, match="^0$"):
                cli.main()
        elif words[0] == "python" and words[1].startswith("examples/"):
            python(tmp_path, *words[1:])
    with matplotlib.rc_context():
        exec("\n".join(blocks(page, "python")), {"__name__": "example"})


def test_every_example_script_is_on_a_page():
    text = "".join(block for page in PAGES for block in blocks(page, "sh"))
    assert [
        p.name for p in ROOT.glob("examples/*.py") if f"python examples/{p.name}" not in text
    ] == []


def test_no_example_silences_a_warning():
    texts = [path.read_text("utf-8") for path in (*ROOT.glob("examples/*.py"), *PAGES)]
    assert not any(re.search("simplefilter|filterwarnings|catch_warnings", text) for text in texts)


def test_one_command_redraws_the_figures(tmp_path):
    python(tmp_path, "-m", "figures", ".")
    drawn = {path.name for path in tmp_path.glob("*.png")}
    assert len(drawn) == 23 and drawn <= {path.name for path in ROOT.glob("figures/*.png")}


@every_page
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\(([^)#]+)", page.read_text("utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


@pytest.mark.parametrize(
    ("file", "name"),
    [("models", "models"), ("equations", "equations"), ("api", "api"), ("architecture", "loop")],
)
def test_generated_pages_are_current(file, name):
    page = (ROOT / "docs" / f"{file}.md").read_text("utf-8")
    assert pages.with_part(page, name, getattr(reference, name)()) == page, (
        "run python -m validation"
    )


PUBLIC = [getattr(fm, name) for name in fm.__all__] + [
    getattr(flowmap.jit, name) for name in flowmap.jit.__all__
]


@pytest.mark.parametrize(
    "function", [*filter(inspect.isfunction, PUBLIC)], ids=lambda f: f.__name__
)
@pytest.mark.usefixtures("compiled_as_for_users")
def test_each_function_describes_its_parameters_and_its_example_holds(function, close_figures):
    described = " ".join(re.findall(r"^ {4}([\w, ]+):", inspect.getdoc(function), re.M)).replace(
        ",", ""
    )
    assert set(inspect.signature(function).parameters) <= set(described.split())
    for section in ("Returns", "Raises", "References"):
        assert f"\n{section}:\n" in inspect.getdoc(function)
    scope = {"fm": fm, "flowmap": flowmap}
    (example,) = doctest.DocTestFinder().find(function, globs=scope)
    failed, tried = doctest.DocTestRunner().run(example)
    assert tried and not failed


RESULTS = [thing for thing in PUBLIC if inspect.isclass(thing) and hasattr(thing, "to_dict")]


@pytest.mark.parametrize("result", RESULTS, ids=lambda result: result.__name__)
def test_each_result_describes_its_attributes(result):
    texts = [base.__doc__ or "" for base in result.__mro__]
    described = re.findall(r"\w+", " ".join(re.findall(r"^ {8}([\w, ]+):", "\n".join(texts), re.M)))
    names = {*getattr(result, "__dataclass_fields__", ()), *getattr(result, "_fields", ())}
    assert "Attributes:" in result.__doc__
    assert {name for name in names if name[0] != "_"} <= set(described)


def test_each_model_shows_its_equations():
    assert [e.name for e in ENTRIES if " = " not in (e.step.function.__doc__ or "")] == []
