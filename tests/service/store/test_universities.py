from service.programme.universities import Directory, University
from service.store import universities


def test_a_university_is_found_however_it_is_written(db):
    universities.add_named(db, ["Universitas Indonesia", "universitas  indonesia", "-", ""])
    assert not universities.are_several(db)
    universities.put(db, itb := University("Institut Teknologi Bandung", "ITB", ("Ganesha",), ("itb.ac.id",)))
    assert universities.are_several(db)
    assert universities.get(db, "Universitas Indonesia").spellings == ("universitas  indonesia",)
    assert [universities.find(db, text) for text in ("i.t.b.", " GANESHA", "ITS", "")] == [itb, itb, None, None]
    assert [universities.of_address(db, f"a@{at}") for at in ("Mhs.ITB.ac.id", "notitb.ac.id")] == [itb, None]
    assert [universities.number_of(db, key) for key in ("7@ITB", "7", "a@b.id", "7@X")] == ["7", "7", "a@b.id", "7@X"]


def test_codes_are_short_and_unique():
    names = ["Universitas Indonesia", "University of Iceland", "Universitas Islamiyah", "UI", "東京大学", "京都大学"]
    codes = [one.code for one in Directory().knowing(names).by_name.values()]
    assert codes == ["UI", "ICELAND", "UI2", "UI3", "U", "U2"]
