import os
import runpy
from concurrent.futures import ThreadPoolExecutor

import pytest

import cltweb.settings
from acoustics.schema import InputError
from cltweb.server import environment


@pytest.fixture
def settings_for(monkeypatch, tmp_path):
    def load(**variables):
        for name, value in (
            {"CLTWEB_DATA_DIR": str(tmp_path / "data"), "DATABASE_URL": ""} | variables
        ).items():
            monkeypatch.setenv(name, value)
        return runpy.run_path(cltweb.settings.__file__)

    return load


def test_by_default_debug_is_off_and_only_this_computer_is_served(settings_for):
    found = settings_for()
    assert (found["DEBUG"], found["MAIL_IS_SET"], found["PROXIES"], found["OPEN_SIGNUP"]) == (
        False,
        False,
        0,
        True,
    )
    assert found["ALLOWED_HOSTS"] == ["127.0.0.1", "localhost", "[::1]"]
    assert found["SECURE_PROXY_SSL_HEADER"] is None


def test_an_office_server_is_set_up_by_its_variables(settings_for):
    found = settings_for(
        CLTWEB_HOSTS="Sound.example.org, 192.0.2.7",
        CLTWEB_HTTPS="Yes",
        CLTWEB_OPEN_SIGNUP="off",
        CLTWEB_TIME_ZONE="Europe/Vienna",
        CLTWEB_MAIL_URL="smtp+starttls://post%40example.org:p%2Fss@mail.example.org",
        CLTWEB_MAIL_FROM="cltweb <post@example.org>",
        DATABASE_URL="postgresql://ada:p%23ss@db.example.org/sound?sslmode=require",
    )
    expected = {
        "SESSION_COOKIE_SECURE": True,
        "PROXIES": 1,
        "OPEN_SIGNUP": False,
        "TIME_ZONE": "Europe/Vienna",
        "MAIL_IS_SET": True,
        "EMAIL_HOST_USER": "post@example.org",
        "EMAIL_HOST_PASSWORD": "p/ss",
        "EMAIL_PORT": 587,
        "EMAIL_USE_TLS": True,
    }
    assert {name: found[name] for name in expected} == expected
    assert found["ALLOWED_HOSTS"][:2] == ["sound.example.org", "192.0.2.7"]
    database = found["DATABASES"]["default"]
    assert (database["NAME"], database["PASSWORD"], database["OPTIONS"]["sslmode"]) == (
        "sound",
        "p#ss",
        "require",
    )


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("CLTWEB_DEBUG", "maybe"),
        ("CLTWEB_OPEN_SIGNUP", "closed"),
        ("CLTWEB_HOSTS", "https://example.org"),
        ("CLTWEB_HOSTS", "example.org:8000"),
        ("CLTWEB_HOSTS", "*"),
        ("CLTWEB_PROXIES", "-1"),
        ("CLTWEB_TIME_ZONE", "Europe/Graz"),
        ("CLTWEB_TIME_ZONE", "Europe"),
        ("CLTWEB_LOG_LEVEL", "loud"),
        ("CLTWEB_SECRET_KEY", "hunter2"),
        ("CLTWEB_DATA_DIR", __file__),
        ("CLTWEB_MAIL_URL", "mail.example.org"),
        ("CLTWEB_MAIL_URL", "smtp://ada:hunter2@mail.example.org:port"),
        ("DATABASE_URL", "mysql://ada:hunter2@db.example.org/sound"),
        ("DATABASE_URL", "postgresql://ada:hunter2/x@db.example.org/sound"),
        ("DATABASE_URL", "postgresql://ada:hunter2@db.example.org"),
    ],
)
def test_a_bad_value_is_refused_by_name_without_showing_a_password(settings_for, name, value):
    with pytest.raises(InputError, match=f"^{name}: ") as caught:
        settings_for(**{name: value})
    assert "hunter2" not in str(caught.value)


def test_a_mail_server_needs_a_sender(settings_for):
    with pytest.raises(InputError, match=r"^CLTWEB_MAIL_FROM"):
        settings_for(CLTWEB_MAIL_URL="smtps://mail.example.org")


def test_those_who_start_together_agree_on_one_key_and_each_folder_has_its_own(tmp_path):
    with ThreadPoolExecutor(8) as pool:
        keys = set(pool.map(lambda _: environment.secret_key("CLTWEB_SECRET_KEY", tmp_path / "a"), range(8)))
    assert keys == {(tmp_path / "a").read_text()}
    assert environment.secret_key("CLTWEB_SECRET_KEY", tmp_path / "b") not in keys


@pytest.mark.skipif(os.name != "posix", reason="Windows has no such permission bits")
def test_the_data_folder_and_its_key_are_their_owners_alone(settings_for):
    folder = settings_for()["DATA_DIR"]
    assert [path.stat().st_mode & 0o777 for path in (folder, folder / "secret-key")] == [0o700, 0o600]


def test_the_deployment_check_is_clean_with_https(installation):
    output = installation.run("manage", "check", "--deploy", "--fail-level=WARNING", CLTWEB_HTTPS="1")
    assert "no issues" in output
