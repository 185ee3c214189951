import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# A first example may have to wait for a kernel to compile.
settings.register_profile(
    "quick",
    max_examples=25,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def shared() -> Path:
    """The folder that holds `graphs/`, `reference/` and `files/`, which are other people's data."""
    folder = os.environ.get("ROOTCOUNT_SHARED")
    if not folder:
        pytest.skip("ROOTCOUNT_SHARED is not set")
    if not Path(folder).is_dir():
        pytest.fail(f"ROOTCOUNT_SHARED is {folder}, which is not a folder")
    return Path(folder)
