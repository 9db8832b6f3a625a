import pytest

from tests.servers import Installation, scratch_database


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    """An installation with one user's work, backed up to `office.backup` while its server ran."""
    folder = tmp_path_factory.mktemp("office")
    with scratch_database() as url:
        office = Installation(folder / "data", url)
        office.backup = folder / "Monday's backup #1"
        with office.serving() as server:
            (office.architect,) = office.sign_up(1)
            office.architect.open_editor(server.port)
            office.architect.edit(17)
            office.run("manage", "backup", office.backup)
            office.architect.edit(19)
        yield office


def test_a_backup_restores_on_an_empty_server(office, installation):
    installation.run("manage", "restore", office.backup, "--noinput")
    assert installation.shell("print(Layer.objects.filter(rank=0, thickness_mm=17).count())") == "1"


def test_a_restore_takes_back_later_work_but_keeps_it_in_a_file(office):
    thickness = "print(Layer.objects.filter(rank=0, thickness_mm__in=[17, 19]).get().thickness_mm)"
    assert "is kept in" in office.run("manage", "restore", office.backup, "--noinput")
    assert office.shell(thickness) == "17.0"
    office.run("manage", "restore", *office.folder.glob("before-restore-*"), "--noinput")
    assert office.shell(thickness) == "19.0"


def test_a_damaged_backup_or_a_missing_yes_changes_nothing(office, tmp_path):
    cut_short = tmp_path / "cut"
    cut_short.write_bytes(office.backup.read_bytes()[: office.backup.stat().st_size * 3 // 4])
    office.run("manage", "restore", cut_short, "--noinput", status=2)
    assert "is not a backup" in office.run("manage", "restore", __file__, "--noinput", status=2)
    assert "nothing was restored" in office.run("manage", "restore", office.backup, status=2)
    assert office.shell("print(Layer.objects.filter(rank=0, thickness_mm=19).count())") == "1"


def test_a_backup_overwrites_no_file_and_is_never_of_an_empty_folder(office, installation, tmp_path):
    assert "exists already" in office.run("manage", "backup", office.backup, status=2)
    assert "holds no cltweb data" in installation.run("manage", "backup", tmp_path / "new", status=2)


def test_a_backup_replaces_a_ruined_sqlite_file(office, installation):
    if installation.environment["DATABASE_URL"]:
        pytest.skip("PostgreSQL keeps its own files")
    installation.folder.mkdir()
    (installation.folder / "cltweb.sqlite3").write_bytes(b"ruined" * 1000)
    assert "cannot use the database" in installation.run("serve", "--port=0", status=2)
    installation.run("manage", "restore", office.backup, "--noinput")
    assert installation.shell("print(User.objects.get().email)") == "user0@example.org"
