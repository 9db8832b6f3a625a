"""Which legacy code page a text is in: the one under which its words look most like those of a language.

The files are often a few names long, which is too little for statistics. So words are held against
alphabets and a few rules of spelling.
"""

import re
from itertools import pairwise

from acoustics.language import mark

# Of two that fit equally well, the earlier is taken.
CODE_PAGES = {
    "cp1252": mark("Western European"),
    "cp1250": mark("Central European"),
    "cp1257": mark("Baltic"),
    "cp1254": mark("Turkish"),
    "cp1253": mark("Greek"),
    "cp1251": mark("Cyrillic"),
    "cp850": mark("Western European, DOS"),
    "mac_roman": mark("Western European, Mac"),
    "iso8859_2": mark("Central European, ISO"),
    "cp852": mark("Central European, DOS"),
    "cp866": mark("Cyrillic, DOS"),
    "koi8_r": mark("Cyrillic, KOI8"),
    "cp949": mark("Korean"),
    "cp932": mark("Japanese"),
    "gb18030": mark("Chinese, simplified"),
    "cp950": mark("Chinese, traditional"),
}
_LATIN = (
    "äöüßé", "àâçéèêëîïôùûüœ", "áéíñóúüºª", "àèéìòù", "áàâãçéêíóôõúºª", "àçèéíïòóúü", "åäöé", "æøåéô",
    "áéëèïóöü", "áæðéíóöúýþ", "äõöüšž", "ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű",
    "čćđšž", "ăâîşţ", "ąčęėįšųūž", "āčēģīķļņšūž", "âçğıöşü",
)  # fmt: skip
_OTHER = (
    "абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїєґў",
    "абвгдђежзијклљмнњопрстћуфхцчџш",
    "αβγδεζηθικλμνξοπρσςτυφχψωάέήίόύώϊϋ",
)
_ALPHABETS = [frozenset(letters) for letters in _LATIN + _OTHER]
_WORD = re.compile(r"[^\W\d_²³¹¼½¾µ]+")
_FAR_EASTERN = re.compile("[\u3000-\u30ff\u4e00-\u9fff\uac00-\ud7a3\uff01-\uff5e]")
# The first bytes of each code page's everyday characters.
_EVERYDAY = {"cp949": (0xB0, 0xC8), "cp932": (0x81, 0x98), "gb18030": (0xA1, 0xD7), "cp950": (0xA1, 0xC6)}
_ODD_SIGN = re.compile(
    r"[^\x00-\x7f\w\xa0°±×·–—‘’‚“”„«»´€£§©®™…•¿¡†≥≤№]"
    r"|[^\W\d](?:[£§©®™€¿¡†‚„]|[°±«»”“…•¹²³¼½¾])[^\W\d]|[^\W\d][¿¡¼½¾±]|[^\W\dm]³|[^\W\d]{3}¹|(?<!\w)[£³¹¼¾][a-z]{2}"
)
_ODD_SPELLING = re.compile(
    r"[ìò]\w\w|ù\w|\bè\w\w\w|è[aiouáíéýkn][aiouáíéýk]|\w{3}[^aeiouy\W]ù\b|ø[eíá][vzk]|øí|œ(?![ui])|\b[ðýъыьςºª]|ðý|\wþ|ς\w|[^\W\d]ý\w*ý"
    r"|[a-zà-ÿ][ºª]\w|[âêîû]\w*[âêîû]\w*[âêîû]|[άέήίόύώ]\w*[άέήίόύώ]|\b[α-ω]{5,}\b|[аеиоуыэюяй][ъыь]|[бвгджзклмнпрстфхцчшщ]й"
)
_SAMPLE_BYTES = 8000


def likeliest(data: bytes) -> list[str]:
    """The code pages, best first.

    >>> likeliest("Płyta ciężka".encode("cp1250"))[0], likeliest("Façade Süd".encode("cp1252"))[0]
    ('cp1250', 'cp1252')
    """
    first = re.search(rb"[\x80-\xff]", data)
    start = max(first.start() - 40, 0) if first else 0
    words = dict.fromkeys(
        word for word in data[start : start + 50 * _SAMPLE_BYTES].split(b" ") if not word.isascii()
    )
    sample = b" ".join(words)[:_SAMPLE_BYTES]
    return sorted(CODE_PAGES, key=lambda name: _oddness(sample.decode(name, "replace"), name))


def _oddness(text: str, code_page: str) -> float:
    if code_page in _EVERYDAY:
        return _far_eastern_oddness(text, code_page)
    words = [word for word in _WORD.findall(text) if not word.isascii()]
    odd = len(_ODD_SIGN.findall(text)) + sum(map(_is_odd, words))
    letters = {letter for word in words for letter in _lower(word) if not letter.isascii()}
    mixes_languages = not any(letters <= alphabet for alphabet in _ALPHABETS)
    if code_page == "cp1252":
        return odd
    # Most files are in cp1252, so it takes an odd word, not just a foreign name, to leave it.
    return odd + (0.9 if mixes_languages else 0.5)


def _lower(word: str) -> str:
    return word.replace("İ", "i").lower()


def _is_odd(word: str) -> bool:
    lower = _lower(word)
    special = [letter for letter in lower if not letter.isascii()]
    if not any(alphabet.issuperset(special) for alphabet in _ALPHABETS):
        return True
    if max(lower) < "\u0370":
        misplaced = len(special) == len(word) > 2 or len(special) > max(3, 0.6 * len(word))
    else:
        misplaced = len(special) < len(word) and not word.startswith("Δ")
    return misplaced or _has_odd_capitals(word) or bool(_ODD_SPELLING.search(lower))


def _has_odd_capitals(word: str) -> bool:
    capital_inside = any(
        (a.islower() and b.isupper() and not (a + b).isascii() and a != "ß") for a, b in pairwise(word)
    )
    mostly_capitals = len(word) > 3 and word[:2].isupper() and not word[:2].isascii() and word[-1].islower()
    return capital_inside or mostly_capitals


def _far_eastern_oddness(text: str, code_page: str) -> float:
    low, high = _EVERYDAY[code_page]
    rare = sum(
        not (_FAR_EASTERN.match(sign) and low <= sign.encode(code_page, "replace")[0] <= high)
        for sign in text
        if not sign.isascii()
    )
    # An accented letter and the plain one after it can read as one such character.
    strays = len(re.findall(r"(?<![^\x00-\x7f])[^\x00-\x7f](?![^\x00-\x7f])", text))
    return rare + strays + 0.6
