"""Readers for files as people save them. Each takes bytes, and returns data or raises `InputError`."""

from acoustics.files.json_data import MAX_JSON_BYTES, read_json
from acoustics.files.series import Series, choose
from acoustics.files.spectra import read_spectra
from acoustics.files.tables import MAX_TABLE_BYTES, read_table
from acoustics.files.text import decode, parse_number, read_file

__all__ = [
    "MAX_JSON_BYTES",
    "MAX_TABLE_BYTES",
    "Series",
    "choose",
    "decode",
    "parse_number",
    "read_file",
    "read_json",
    "read_spectra",
    "read_table",
]
