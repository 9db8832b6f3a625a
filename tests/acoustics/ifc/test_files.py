"""Files as they arrive, and the bounds of the child that reads them."""

import gzip
import io
import zipfile

import pytest

from acoustics.ifc import entities, process, source
from acoustics.schema import InputError
from tests.ifc_models import Model, flats, guid


@pytest.fixture(scope="module")
def plain():
    return flats(schema="IFC2X3").file.to_string().encode()


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def load(data, folder):
    (folder / "upload").write_bytes(data)
    source.prepare(folder / "upload", folder / "model.ifc")
    return entities.load(folder / "model.ifc", lambda *_: None)


SAVED = {
    "zip": lambda data: zipped({"a/House.IFC": data, "__MACOSX/a/._House.IFC": b"x", "notes.txt": b"x"}),
    "gzip": gzip.compress,
    "bom and crlf": lambda data: b"\xef\xbb\xbf\r\n" + data.replace(b"\n", b"\r\n"),
    "utf-16": lambda data: data.decode().encode("utf-16"),
    "an old schema": lambda data: data.replace(b"'IFC2X3'", b"'IFC2X_FINAL'"),
    "raw utf-8": lambda data: data.replace(rb"\X2\00E4\X0\ "[:-1], "ä".encode()),
    "raw cp1252": lambda data: data.replace(rb"\X2\00E4\X0\ "[:-1], "ä".encode("cp1252")),
}


@pytest.mark.parametrize("how", SAVED)
def test_a_model_reads_the_same_however_it_was_saved(plain, tmp_path, how):
    assert SAVED[how](plain) != plain
    model = load(SAVED[how](plain), tmp_path)
    names = {ply.name for element in model.elements for ply in element.layers.plies}
    assert (len(model.spaces), "Holzfaserdämmplatte" in names, model.remarks) == (4, True, [])


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda data: b"", "empty"),
        (lambda data: b"%PDF-1.7 ISO-10303-21", "not an IFC file"),
        (lambda data: b"<?xml version='1.0'?><ifcXML/>", "ifcXML cannot"),
        (lambda data: data.replace(b"'IFC2X3'", b"'AUTOMOTIVE_DESIGN'"), "AUTOMOTIVE_DESIGN"),
        (lambda data: data[:60], "cut short"),
        (lambda data: data[: len(data) // 2], "cut short"),
        (lambda data: zipped({"a.ifc": data})[:-40], "damaged or cut short"),
        (lambda data: gzip.compress(data)[:-40], "damaged or cut short"),
        (lambda data: zipped({"a.ifc": data, "b.ifc": data}), "holds 2"),
        (lambda data: zipped({"a.rvt": data}), "holds 0"),
        (lambda data: data.partition(b"DATA;")[0] + b"DATA;nonsense(;ENDSEC;END-ISO-10303-21;", "damaged"),
        (lambda data: zipped({"a.ifc": data + b" " * 2**20}), "can be"),
        (lambda data: gzip.compress(data + b" " * 2**20), "can be"),
    ],
)
def test_what_is_no_whole_model_is_refused_with_the_cause(plain, tmp_path, monkeypatch, spoil, words):
    monkeypatch.setattr(source, "MAX_MB", 1)
    with pytest.raises(InputError, match=words):
        load(spoil(plain), tmp_path)


def test_the_childs_refusal_comes_back_and_it_leaves_no_files(tmp_path):
    with pytest.raises(InputError, match="no usable spaces"):
        process.read_model(Model().save(tmp_path), scratch=tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["model.ifc"]


def test_a_child_that_takes_too_long_is_ended(tmp_path, monkeypatch):
    monkeypatch.setattr(process, "MAX_SECONDS", 0)
    with pytest.raises(InputError, match="takes more than 0 minutes"):
        process.read_model(flats().save(tmp_path))


@pytest.mark.skipif("sys.platform != 'linux'")
def test_a_child_that_takes_too_much_memory_is_ended(tmp_path, monkeypatch):
    monkeypatch.setattr(process, "MAX_MEMORY_MB", 50)
    with pytest.raises(InputError, match=r"50 MB of memory|too large"):
        process.read_model(flats().save(tmp_path))


def test_a_shape_that_brings_the_child_down_costs_only_itself(tmp_path, monkeypatch):
    model, run = flats(), process.run_child
    wall = model.file.by_guid(guid("Party 0")).id()
    monkeypatch.setattr(
        process,
        "run_child",
        lambda given, *rest: run(given, *rest) if wall in given else process.ChildExit(-11, wall, ""),
    )
    shares = []
    reading = process.read_model(model.save(tmp_path), lambda step, share: shares.append(share))
    assert (len(reading.rooms), [remark.name for remark in reading.remarks]) == (4, ["Party 0"])
    assert (shares == sorted(shares), shares[0], shares[-1] > 0.9) == (True, 0, True)
