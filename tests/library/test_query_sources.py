"""A query is never lost, or taken from a certificate against what the caller asked."""

import json
from pathlib import Path

import pytest

import anywidth
from anywidth.cli import run
from anywidth.formats import load_request, read_request

STAR = {"edges": [[1, 2], [1, 3], [1, 4]]}
ASKING = STAR | {"options": {"groups": [[2, 3, 4]]}}
# Its width is 1, and 2 with both ends in one bag.
CHAIN = {"inputs": ["ab", "bc", "cd"], "output": "ad", "size_dict": dict.fromkeys("abcd", 2)}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("star.json").write_text(json.dumps(STAR))
    Path("asking.json").write_text(json.dumps(ASKING))


@pytest.mark.parametrize("source", [ASKING, "asking.json"])
def test_the_query_in_an_input_counts_unless_it_is_overruled(source, server):
    assert anywidth.solve(source).width == anywidth.Client(server.url).submit(source).result().width == 3
    assert anywidth.solve(source, groups=[]).width == 1


@pytest.mark.parametrize(
    ("written", "kept"), [({}, ["a", "d"]), ({"keep_last": ["a", "d"]}, ["a", "d"]), ({"keep_last": ["b"]}, ["b"])]
)
def test_a_networks_output_is_the_default_of_keep_last_and_no_option_of_its_own(written, kept, server):
    network = CHAIN | {"options": written}
    text = json.dumps(network).encode()
    assert read_request(text)[1] == load_request(text)[1] == load_request(network)[1] == written
    with anywidth.Client(server.url) as client:
        for source in (network, text):
            for result in (anywidth.solve(source), client.submit(source).result()):
                assert (result.certificate["keep_last"], result.width) == (kept, len(kept))


@pytest.mark.parametrize("written", [{}, {"keep_last": ["a", "d"]}])
def test_restating_a_networks_output_changes_nothing(written, server):
    network = CHAIN | {"options": written}
    assert [each.width for each in anywidth.solve_many([network, json.dumps(network).encode()])] == [2, 2]
    with anywidth.Client(server.url) as client:
        for result in (anywidth.solve(network, evidence=["a"]), client.submit(network, evidence=["a"]).result()):
            assert result.certificate["keep_last"] == ["d"]


def test_check_and_the_service_keep_a_networks_output_unless_keep_last_is_empty(server):
    Path("chain.json").write_text(text := json.dumps(CHAIN))
    Path("order").write_text("a\nb\nc\nd\n")
    assert (run(["check", "chain.json", "order"]), run(["check", "chain.json", "order", "--keep-last", ""])) == (1, 0)
    assert [server.submit(text, wait=30, **asked)["upper_bound"] for asked in ({}, {"keep_last": ""})] == [2, 1]


def test_a_batch_answers_the_question_that_it_was_asked():
    assert "groups" in next(iter(anywidth.solve_many([ASKING]))).error
    assert [each.upper_bound for each in anywidth.solve_many(["asking.json"], output="out.csv")] == [3]
    with pytest.raises(anywidth.InputError, match="not the output of a batch with these options"):
        list(anywidth.solve_many(["asking.json"], output="out.csv", groups=[]))


@pytest.mark.parametrize(("groups", "kept"), [([[2, 3]], [4]), ([[2, 3]], [1]), ([], [2, 3, 4])])
def test_a_stated_query_does_not_gain_a_certificates_kept_vertices(groups, kept, capsys):
    certificate = anywidth.solve(STAR, groups=groups, keep_last=kept, certify=True).certificate
    Path("proof.json").write_text(json.dumps(certificate))
    check = ["check", "star.json", "--certificate", "proof.json"]
    assert run([*check, "--groups", json.dumps(groups)]) == 1 and "other keep_last" in capsys.readouterr().out
    assert run(check) == 0 and "keep_last" in capsys.readouterr().out.splitlines()[0]
