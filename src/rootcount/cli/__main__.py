"""Run the command as `python -m rootcount.cli`, where the executables are not on PATH."""

from rootcount.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
