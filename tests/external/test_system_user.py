import os
import pwd
import subprocess
import uuid
from concurrent.futures import ThreadPoolExecutor

import pytest

from app.db import binaries
from app.db.embedded import drafted, embedded

# External because they act as root on the machine's accounts.
pytestmark = [
    pytest.mark.external,
    pytest.mark.skipif(os.geteuid() != 0, reason="Only root needs a system user."),
]


def test_first_starts_that_coincide_agree_on_the_system_user(monkeypatch):
    name = f"grantbook-{uuid.uuid4().hex[:8]}"
    monkeypatch.setattr(binaries, "_SYSTEM_USER", name)
    try:
        with ThreadPoolExecutor(8) as threads:
            users = list(threads.map(lambda _: binaries._system_user(), range(8)))
        assert {user.id for user in users} == {pwd.getpwnam(name).pw_uid}
    finally:
        subprocess.run(["/usr/sbin/userdel", name], capture_output=True)


def test_root_leaves_another_users_database_theirs(tmp_path):
    with embedded(tmp_path):
        pass
    subprocess.run(["chown", "-R", "nobody", tmp_path], check=True)
    with embedded(tmp_path):
        assert {path.owner() for path in tmp_path.rglob("*")} == {"nobody"}


def test_a_database_that_root_makes_in_a_users_folder_is_theirs(tmp_path):
    subprocess.run(["chown", "nobody", tmp_path], check=True)
    with drafted(tmp_path):
        pass
    assert {path.owner() for path in tmp_path.rglob("*")} == {"nobody"}
