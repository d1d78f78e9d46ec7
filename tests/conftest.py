"""No test touches the user's data folder."""

import pytest

from ptsched.store.database import FOLDER_VARIABLE, QUOTA_VARIABLE


@pytest.fixture(autouse=True)
def data_dir(tmp_path_factory, monkeypatch):
    folder = tmp_path_factory.mktemp("data")
    monkeypatch.setenv(FOLDER_VARIABLE, str(folder))
    monkeypatch.delenv(QUOTA_VARIABLE, raising=False)
    return folder
