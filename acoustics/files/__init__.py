"""Readers for files as people save them. Each takes bytes, and returns data or raises `InputError`.

text, code_pages         bytes to text in the likeliest encoding, and text to numbers
json_data, tables        JSON; the cells of CSV and xlsx
spectra                  the spectra in a table, each a `series`, found with the modules below
axes, reflow             where the bands are; tables that lost their shape in a PDF
cells, headings          one cell as a band or a level; the heading of a column
certificate, vocabulary  which quantity a column holds, by the symbols and words around it
"""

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
