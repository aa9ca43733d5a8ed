"""The README's examples, run against a real service. In the output that it shows, `...` stands for anything."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
README = (ROOT / "README.md").read_text()
ADDRESS = re.compile(r"(localhost|127\.0\.0\.1):8000")
JOB_ID = re.compile(r'"id": ?"([^"]+)"')
# What differs from run to run, or with the solver's tuning: times, engines, bounds on the way, the number of bags.
UNSTABLE = re.compile(
    r"""(?<="elapsed":\ )[\d.e-]+ | (?<="source":\ )"[^"]+" | (?<="status":\ )"(queued|running)" | (?<=^s\ td\ )\d+
    | "upper_bound":\ (?P<upper>\d+),\ "lower_bound":\ (?!(?P=upper)\b)\d+""",
    re.MULTILINE | re.VERBOSE,
)


def blocks(language):
    found = re.findall(rf"^```{language}\n(.*?)^```", README, re.DOTALL | re.MULTILINE)
    assert found, f"the README has no {language} example"
    return found


def run(server, *command):
    command = [ADDRESS.sub(server.url.removeprefix("http://"), word) for word in command]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    return done.stdout


def assert_shown(shown, printed):
    shown, printed = (UNSTABLE.sub("?", text).strip() for text in (shown, printed))
    pattern = ".*".join(re.escape(part.strip()) for part in shown.split("..."))
    assert re.fullmatch(pattern, printed, re.DOTALL), f"the README shows\n{shown}\n\nbut this came:\n{printed}"


@pytest.mark.skipif(not shutil.which("curl") and os.environ.get("CI") != "true", reason="curl is not installed")
def test_the_curl_lines_print_what_is_shown(server):
    session = "".join(blocks("console"))
    shown_id, real_id = JOB_ID.search(session)[1], None
    for entry in re.split(r"^\$ ", session, flags=re.MULTILINE)[1:]:
        command, _, shown = entry.partition("\n")
        printed = run(server, "sh", "-c", command.replace(shown_id, real_id or ""))
        real_id = real_id or JOB_ID.search(printed)[1]
        assert_shown(shown.replace(shown_id, real_id), printed)
    assert real_id


def test_the_python_examples_print_what_their_comments_say(server):
    program = "".join(blocks("python"))
    shown = re.findall(r"print\(.*\)  # (.*)", program)
    assert_shown("\n".join(shown), run(server, sys.executable, "-c", program))


def test_every_link_leads_somewhere():
    linked = {ROOT / target for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", README)}
    assert linked
    assert [path for path in linked if not path.exists()] == []
