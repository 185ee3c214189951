"""Run the examples on one page of the manual: `python tests/pages.py docs/tutorial.md`.

The blocks run in order, in a temporary folder that holds a copy of examples/, as a clone does.
docs/developers/contributing.md says how to write one.
"""

import doctest
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path
from typing import NamedTuple

PROJECT = Path(__file__).parents[1]
_BLOCK = re.compile(
    r"^(?P<skip><!-- not run: [^\n]+ -->\n)?```(?P<language>\w*)\n(?P<code>.*?)^```$"
    r"(?:\n\n```text\n(?P<shown>.*?)^```$)?",
    re.MULTILINE | re.DOTALL,
)
_SIGNATURES = {".png": b"\x89PNG", ".svg": b"<?xml", ".pdf": b"%PDF"}


class Example(NamedTuple):
    line: int
    language: str
    code: str
    #: The output that the page shows below the code, if any.
    shown: str | None


class Terminal(io.TextIOWrapper):
    """Standard output as a reader has it, so that commands print their summaries."""

    def __init__(self):
        super().__init__(io.BytesIO(), "utf-8", newline="", write_through=True)

    def isatty(self):
        return True

    def getvalue(self):
        """The text, without colours and without spaces at the ends of lines."""
        return re.sub(r"\x1b\[[\d;]*m| +$", "", self.buffer.getvalue().decode(), flags=re.MULTILINE)


def examples_on(page):
    text = page.read_text("utf-8")
    return [
        Example(text.count("\n", 0, block.start()) + 1, *block.group("language", "code", "shown"))
        for block in _BLOCK.finditer(text)
        if not block["skip"] and block["language"] not in ("text", "json")
    ]


def run_command(command):
    """Plain calls of rootcount stay in this process, which saves half a second on each."""
    from rootcount.cli import main

    program, *arguments = shlex.split(command, comments=True)
    unquoted = re.sub(r"'[^']*'|\"[^\"]*\"", "", command)
    if program == "rootcount" and not re.search(r"[|<>;&$*!(]", unquoted):
        return main(arguments)
    done = subprocess.run(command, shell=True, capture_output=True, text=True)
    sys.stderr.write(done.stderr)
    sys.stdout.write(done.stdout)
    return done.returncode


def run(example, names):
    """Run the code, and return whether it succeeded. Python's `names` last for the whole page."""
    if example.language == "sh":
        return not any(map(run_command, example.code.replace("\\\n", "").splitlines()))
    if example.language == "python":
        exec(compile("\n" * example.line + example.code, "the page", "exec"), names)
        return True
    if example.language == "pycon":
        session = doctest.DocTestParser().get_doctest(example.code, {}, "", "", example.line)
        session.globs = names
        return not doctest.DocTestRunner(verbose=False).run(session, clear_globs=False).failed
    raise ValueError(f"the block on line {example.line} must be sh, python, pycon, text or json")


def fault_of(example, names):
    """What is wrong with the example, or None. Messages are compared only if the page shows one."""
    output, messages = Terminal(), io.StringIO()
    with redirect_stdout(output), redirect_stderr(messages):
        succeeded = run(example, names)
    printed, shown = output.getvalue(), example.shown
    if shown and shown.startswith("rootcount: "):
        printed = messages.getvalue() + printed
    elif not succeeded:
        return f"fails:\n{messages.getvalue()}{printed}"
    if shown and not doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS):
        return f"prints:\n{printed}"
    for name in map(Path, re.findall(r"-o (\S+)", example.code)):
        if not name.read_bytes().startswith(_SIGNATURES.get(name.suffix, b"")):
            return f"writes no picture to {name}"
    return None


def main(page):
    os.environ["COLUMNS"] = "100"
    os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    examples, names, status = examples_on(page), {"__name__": "example"}, 0
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        shutil.copytree(PROJECT / "examples", "examples")
        for example in examples:
            if fault := fault_of(example, names):
                print(f"{page}:{example.line}: the example {fault}")
                status = 1
    return status


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
