"""A whole term at the coordinator's desk, with a real mail server."""

import asyncio
import re
import time

from openpyxl import Workbook
from playwright.async_api import expect

from service.store import outbox
from service.store.connection import opened
from tests.processes import sekelas, serving, until

SHEETS = {
    "Jadwal": [
        ["JADWAL SEMESTER GENAP"],
        [],
        ["Kode", "Hari", "Jam"],
        ["A", "Senin", "08.00 - 09.40"],
        ["B", "Rabu", "13.00 - 14.40"],
    ],
    "Mata Kuliah": [
        ["No", "Kode MK", "Mata Kuliah", "SKS", "Kuota"],
        [1, "IF101", "Basis Data", 3, 2],
        [2, "MA101", "Statistika", 2, 9],
    ],
    "Dosen": [
        ["NIDN", "Nama", "Email", "Mata Kuliah", "Waktu"],
        [11, "Demo Eleven", "l11@example.edu", "basis data", "senin pagi"],
        [12, "Demo Twelve", "l12@example.edu", "statistika", "rabu siang"],
    ],
    "Mahasiswa": [
        ["NIM", "Nama", "Email", "Matkul", "Waktu", "Catatan"],
        [1, "Demo One", "s1@example.edu", "Basis Data", "kapan saja", "late fee"],
        [2, "Demo Two", "s2@example.edu", "Basis Data", "senin"],
        [3, "Demo Three", "s3@example.edu", "Statistika, Basis Data", "kapan saja"],
        [4, "Demo Four", "s4@example.edu", "Statistika", "mungkin rabu"],
    ],
}
SLOW = {"timeout": 180_000}


async def press(page, name, role="button"):
    await page.get_by_role(role, name=name).first.click(**SLOW)


async def test_a_coordinator_runs_a_term(browser, mailbox, tmp_path):
    book, path = Workbook(write_only=True), tmp_path / "term.db"
    for title, rows in SHEETS.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "genap.xlsx")
    with serving("--db", path, "--smtp", mailbox.url, "--mail-from", "c@example.edu") as server, opened(path) as db:

        def results():
            return [(to, text) for to, text in mailbox.mails if to != "boss"]

        async def mails():
            await asyncio.to_thread(until, lambda: results() and not db["outbox"].count)
            mailbox.mails = results()
            return mailbox.take()

        desk = await browser.new_page()

        async def publish(number):
            await press(desk, "Publish these rosters")
            await expect(desk.get_by_text(f"Release {number},")).to_be_visible(**SLOW)

        await desk.goto(sekelas("invite", "boss@example.edu", "--db", path))
        await press(desk, "Sign in")
        await press(desk, "Review runs first")
        await press(desk, "upload them", "link")
        await desk.get_by_label("Files", exact=True).set_input_files(tmp_path / "genap.xlsx")
        await press(desk, "Upload and check")
        await desk.get_by_label("row 5, column timeslots").fill("rabu siang")
        await press(desk, "Check again")
        await press(desk, "Apply these changes")
        await press(desk, "Review the differences", "link")
        assert not db["outbox"].count_where("kind <> 'digest'") and not results()
        await publish(1)
        await desk.goto(f"{server.address}/coordinator/mail")
        await press(desk, "Start mailing provisional results")
        first = await mails()
        assert set(first) == {"s1", "s2", "s3", "s4", "l11", "l12"} and "is full" in first["s3"]

        await desk.get_by_role("searchbox").fill("three")
        await desk.keyboard.press("Enter")
        await press(desk, "Demo Three", "link")
        await desk.get_by_text("Pin into a class").click()
        await desk.get_by_role("listitem").filter(has_text="Basis Data").get_by_role("button", name="Pin in").click()
        await press(desk, "Overview", "link")
        await press(desk, "Review the differences", "link")
        await expect(desk.get_by_role("row").filter(has_text="Gains")).to_contain_text("Demo Three")
        loser = "s1" if "One" in await desk.get_by_role("row").filter(has_text="Loses").inner_text() else "s2"
        await publish(2)
        await asyncio.to_thread(
            until, lambda: not outbox.due(db, "result", time.time(), 1) and outbox.counts(db) == (2, 0)
        )
        assert not results()  # they have had their provisional mail for today

        await press(desk, "Confirm these rosters", "link")
        await press(desk, "Yes, confirm")
        await expect(desk.get_by_text("Release 3,")).to_be_visible(**SLOW)
        confirmed = await mails()
        assert set(confirmed) == set(first) and "is full" in confirmed[loser] and "is full" not in confirmed["s3"]

        phone, leaver = await browser.new_page(), ({"s1", "s2"} - {loser}).pop()
        await phone.goto(f"{server.address}/sign-in")
        await phone.get_by_label("Email").fill(f"{leaver}@example.edu")
        await press(phone, "Mail me")
        await phone.get_by_label("Code").fill(re.search(r"\d{4} \d{4}", (await mails())[leaver])[0])
        await press(phone, "Sign in")
        await press(phone, "Withdraw", "link")
        await press(phone, "Withdraw")
        await press(desk, "Review the differences", "link")
        await publish(4)
        refilled = await mails()
        assert set(refilled) == {loser} and "You have a seat: Mon 08:00–09:40" in refilled[loser]
