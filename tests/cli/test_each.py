def test_count_at_each_place(run):
    header, *rows = run("count paw.txt path=a-b-c ring=triangle --roots each").table
    assert header == ["vertex", "path@a", "path@b", "ring@a"]
    assert rows == [list("a311"), list("b311"), list("c231"), list("d200")]
    assert "030T is lettered" in run("count paw.txt 030T --roots each").err
