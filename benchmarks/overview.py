"""The project overview with many pairs: the whole request, on SQLite."""

import dataclasses
import os
import tempfile
import time

import django


def main() -> None:
    from django.db import connection
    from django.test import Client
    from django.test.utils import CaptureQueriesContext

    from cltweb.accounts.models import User
    from cltweb.projects import example, store
    from cltweb.server.startup import prepare

    prepare()
    user = User.objects.create_user("benchmark@example.org", name="Benchmark")
    team, client, design = (
        user.found_team("Benchmark"),
        Client(headers={"Host": "localhost"}),
        example.design(),
    )
    client.force_login(user)
    kinds, seconds = list(design.pairs.values()), {}
    for count in (500, 5000):
        pairs = {f"p{n}": dataclasses.replace(kinds[n % 2], name=f"Pair {n}") for n in range(count)}
        address, times = store.create(team, user, design.changed(pairs=pairs)).get_absolute_url(), []
        for _ in range(3):
            start = time.perf_counter()
            with CaptureQueriesContext(connection) as queries:
                assert client.get(address).status_code == 200
            times.append(time.perf_counter() - start)
        seconds[count] = sorted(times)[1]
        print(f"{count} pairs: {seconds[count]:.2f} s (median of 3), {len(queries)} queries")
    print(f"Ratio: {seconds[5000] / seconds[500]:.1f}")


with tempfile.TemporaryDirectory() as folder:
    os.environ.pop("DATABASE_URL", None)
    os.environ.update(CLTWEB_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="cltweb.settings")
    django.setup()
    main()
