import dataclasses
import io
import struct
import zlib

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from PIL import Image
from pypdf import PdfWriter

from acoustics.plan.records import Underlay
from cltweb.plans import pictures
from cltweb.projects import store
from cltweb.projects.models import Project


def made(format, picture=None, **options):
    (picture or Image.new("RGB", (60, 40), "red")).save(file := io.BytesIO(), format, **options)
    return file.getvalue()


def png_that_claims(width, height):
    data = made("PNG")
    header = b"IHDR" + struct.pack(">II", width, height) + data[24:29]
    return data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:]


def locked_pdf():
    writer = PdfWriter(io.BytesIO(made("PDF")))
    writer.encrypt("larch")
    writer.write(file := io.BytesIO())
    return file.getvalue()


@pytest.fixture
def upload(owner_client, project):
    def upload_(data, page=1):
        sent = {"file": SimpleUploadedFile("plan.png", data), "page": page}
        return owner_client.post(reverse("plans:upload", args=[project.pk]), sent).json()

    return upload_


def fetched(client, project, key):
    reply = client.get(reverse("plans:picture", args=[project.pk, key]))
    return Image.open(io.BytesIO(reply.content)) if reply.status_code == 200 else None


def lay_under(project, key):
    def change(design):
        plan = design.floorplan
        ground = dataclasses.replace(plan.storeys["ground"], underlay=Underlay(image=key, width_m=30))
        return design.changed(floorplan=dataclasses.replace(plan, storeys=plan.storeys | {"ground": ground}))

    store.edit(project, None, change)


def test_the_chosen_page_of_a_pdf_comes_with_the_width_of_its_paper(upload, owner_client, project):
    pages = [Image.new("RGB", (1000, 50), "blue")]
    facts = upload(made("PDF", save_all=True, append_images=pages, resolution=100), page=2)
    assert (facts["pages"], facts["paper_m"]) == (2, pytest.approx(0.254))
    assert fetched(owner_client, project, facts["image"]).getpixel((9, 9)) == pytest.approx(
        (0, 0, 255), abs=9
    )


def test_a_photograph_is_turned_upright(upload):
    (exif := Image.Exif())[0x0112] = 6
    facts = upload(made("JPEG", exif=exif))
    assert (facts["width"], facts["height"]) == (40, 60)


@pytest.mark.parametrize(("mode", "colour", "grey"), [("RGBA", (0, 0, 0, 0), 255), ("I;16", 128 * 256, 128)])
def test_clear_and_deep_pictures_look_as_on_paper(upload, owner_client, project, mode, colour, grey):
    key = upload(made("PNG", Image.new(mode, (20, 20), colour)))["image"]
    assert fetched(owner_client, project, key).getpixel((9, 9)) == pytest.approx((grey,) * 3, abs=3)


@pytest.mark.parametrize(
    ("data", "page", "words"),
    [
        (b"<svg/>", 1, "no PNG, JPEG or PDF"),
        (made("GIF"), 1, "no PNG, JPEG or PDF"),
        (b"%PDF-1.7 and no more", 1, "damaged"),
        (locked_pdf(), 1, "password"),
        (made("PNG")[:60], 1, "damaged"),
        (png_that_claims(20_000, 20_000), 1, "80 million pixels"),
        (made("PDF"), 2, "the last is 1"),
        (made("PDF"), "two", "whole number"),
        (b"%PDF-" + bytes(pictures.MAX_UPLOAD_BYTES), 1, "larger than 20 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_used_is_refused_in_words(upload, project, data, page, words):
    assert words in upload(data, page)["problems"][0]
    assert not project.pictures.exists()


def test_a_reading_that_takes_too_long_is_ended(upload, monkeypatch):
    monkeypatch.setattr(pictures, "LONGEST_READING_S", 0)
    assert "too intricate" in upload(made("PDF"))["problems"][0]


def test_a_picture_follows_a_duplicate_but_not_a_design_file(upload, owner_client, project, team, owner):
    lay_under(project, key := upload(made("PNG"))["image"])
    owner_client.post(reverse("projects:duplicate", args=[project.pk]), {"team": team.pk, "name": "Copy"})
    assert fetched(owner_client, Project.objects.get(name="Copy"), key).size == (60, 40)
    assert fetched(owner_client, store.create(team, owner, store.load(project)), key) is None


def test_a_full_team_lets_go_of_unused_pictures_and_then_refuses(upload, project, monkeypatch):
    used, unused = (upload(made("PNG", Image.new("L", (9, 9), grey)))["image"] for grey in (0, 99))
    lay_under(project, used)
    assert set(pictures.shapes(project)) == {used, unused}
    monkeypatch.setattr(pictures, "MAX_TEAM_BYTES", project.pictures.get(key=used).size)
    assert "can keep" in upload(made("PNG"))["problems"][0]
    monkeypatch.setattr(pictures, "MAX_TEAM_BYTES", 2 * project.pictures.get(key=used).size + 20)
    new = upload(made("PNG", Image.new("L", (9, 9), 200)))["image"]
    assert set(pictures.shapes(project)) == {used, new}
