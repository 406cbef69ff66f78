import gzip
import io
import zipfile

import pytest

from olg.data import ReadOptions, archives, read_table
from olg.errors import InputError


def zipped(**members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(f"{name}.csv", text)
    return content.getvalue()


def test_a_workbooks_numbers_are_never_ambiguous(workbook):
    path = workbook(Cover=[["About"]], Wages=[["Title"], [], ["year", "wage"], [2000, 1.234], [2001, "2,5"]])
    table = read_table(path)
    assert table.frame.to_dict("list") == {"year": [2000, 2001], "wage": [1.234, 2.5]}
    assert table.where(1).endswith("sheet 'Wages', row 5")


def test_several_tables_need_a_choice(workbook):
    path = workbook(Old=[["a"], [1], [2]], New=[["a"], [3], [4]])
    with pytest.raises(InputError, match=r"Old, New.*`sheet`"):
        read_table(path)
    with pytest.raises(InputError, match="Did you mean 'New'"):
        read_table(path, ReadOptions(sheet="Neww"))
    assert read_table(path, ReadOptions(sheet="new")).frame["a"].tolist() == [3, 4]


def test_compressed_tables(read):
    assert read(gzip.compress(b"a,b\n1,2\n", mtime=0)).frame["b"][0] == 2
    assert read(zipped(API="a,b\n1,2\n", Metadata_API="x,y\n3,4\n")).frame["b"][0] == 2
    assert read(zipped(one="a,b\n1,2\n", two="a,b\n3,4\n"), sheet="two.csv").frame["b"][0] == 4


@pytest.mark.parametrize(
    "content", [gzip.compress(b"a,b\n1,2\n", mtime=0)[:-12] + bytes(4), b"PK\x03\x04cut", b"\xd0\xcf\x11\xe0x"]
)
def test_damaged_files(read, content):
    with pytest.raises(InputError, match=r"damaged|cannot be read as a workbook"):
        read(content)


def test_the_limit_counts_the_unpacked_size(read, workbook, monkeypatch):
    monkeypatch.setattr(archives, "MOST_BYTES", 20_000)
    text = "a,b\n" + "1,2\n" * 10_000
    for content in (text, gzip.compress(text.encode()), zipped(big=text), workbook(S=[["a" * 30_000]]).read_bytes()):
        with pytest.raises(InputError, match="the limit is"):
            read(content)


def test_one_far_cell_does_not_fill_the_memory(workbook):
    cells = '<row r="1"><c r="A1"><v>1</v></c></row><row r="1000000"><c r="ZZ1000000"><v>1</v></c></row>'
    with pytest.raises(InputError, match="1,000,000 rows by 702 columns"):
        read_table(workbook(S=cells))
