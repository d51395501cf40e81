import pytest

from bench.errors import InputError
from bench.files.text import read_text

POLISH = "name: Zakład Łączności, Gdańsk\nnote: 5 µs\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1250"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(saved, encoding, line_end):
    assert read_text(saved(POLISH.replace("\n", line_end).encode(encoding)), exact_letters=True) == POLISH


def test_letters_that_both_code_pages_share(saved):
    text = "Müller, Kraków, 23 °C ± 2"
    assert read_text(saved(text.encode("cp1252")), exact_letters=True) == text


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Gdańsk", "cp1250"),
        ("Muñoz", "cp1252"),
        ("30 m³", "cp1252"),
        ("Śląsk", "iso8859-2"),
        ("Москва", "cp1251"),
    ],
)
def test_a_doubtful_code_page_is_refused_where_names_matter(saved, name, encoding):
    path = saved(f"a: 1\nname: {name}\n".encode(encoding))
    with pytest.raises(InputError, match=r"line 2.*UTF-8"):
        read_text(path, exact_letters=True)
    assert read_text(path).startswith("a: 1\n")


def test_what_is_no_text_file(saved, tmp_path):
    for path, cause in [
        (tmp_path / "absent", "cannot be read"),
        (tmp_path, "folder"),
        (saved(bytes(range(128)) * 4), "not a text file"),
        (saved("text".encode("utf-16")[:-1]), "cut short"),
        (saved("x" * 2001), "limit"),
    ]:
        with pytest.raises(InputError, match=cause):
            read_text(path, max_bytes=2000)
