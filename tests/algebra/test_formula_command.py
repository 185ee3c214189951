"""`rootcount formula`."""

import os
import subprocess
import sys

import pytest

from rootcount.cli import main


@pytest.mark.parametrize(
    ("arguments", "printed"),
    [
        ("a-b-c-a --rows a --cols b", "(A A) ∘ A"),
        ("a-b-c-a --rows a --cols b --latex", r"(A A) \circ A"),
        ("a-b --latex", r"\frac{1}{2} \mathbf{1}^{\top} A \mathbf{1}"),
        ("a-b --rows a,b", "vec(A)"),
        ("a-b --rows a --cols a", "(A 1 1ᵀ) ∘ I"),
    ],
)
def test_a_pipe_gets_the_formula_alone(arguments, printed, capsys):
    assert main(["formula", *arguments.split()]) == 0
    assert capsys.readouterr() == (printed + "\n", "")


def test_a_terminal_is_told_what_the_symbols_mean(capsys, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    assert main(["formula", "triangle", "--rows", "a", "--cols", "b"]) == 0
    assert "A: adjacency matrix; ∘: entry-wise product." in capsys.readouterr().err


def test_an_output_without_the_signs_gets_ascii():
    command = [sys.executable, "-m", "rootcount.cli", "formula", "triangle"]
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run(command, capture_output=True, check=True, env=environment)
    assert done.stdout.strip() == b"1' ((A A) * A) 1 / 6"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [("a-b --rows z", "'z'"), ("a-a", "loop"), ("a-b --rows " + "a," * 21, "21 roots")],
)
def test_bad_input_exits_with_status_2(arguments, cause, capsys):
    assert main(["formula", *arguments.split()]) == 2
    assert cause in capsys.readouterr().err
