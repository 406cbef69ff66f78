from pathlib import Path


def test_read_prints_tidy_csv_and_keeps_notes_apart(olg):
    Path("towns.csv").write_text("town;2000;2001\n=SUM(A1);1,5;-2\nSource: made up\n")
    done = olg("data", "read", "towns.csv")
    assert (done.status, done.out) == (0, "town,year,value\n'=SUM(A1),2000,1.5\n'=SUM(A1),2001,-2.0\n")
    assert "Layout: plain-wide" in done.err
    assert "Source: made up" in done.err


def test_an_ambiguous_file_names_the_flag_that_reads_it(olg):
    Path("a.csv").write_text("a;b\nx;1.234\n")
    refused = olg("data", "read", "a.csv")
    assert (refused.status, refused.out) == (2, "")
    assert "--decimal" in refused.err
    assert olg("data", "read", "a.csv", "--decimal", ",").out == "a,b\nx,1234\n"
    assert olg("data", "read", "none.csv").status == 2
