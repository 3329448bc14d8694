"""From an empty database to rosters, with nothing but a registrar's class list and a form's answers."""

from playwright.async_api import expect

from tests.browser.test_term import PHONE, press
from tests.service.sheets.reading import book

CLASSES = [
    ["Catalog", "Subject", "Enrl Capacity", "Section", "Days", "Mtg Time", "Instructor", "Credits"],
    ["101", "GEO", 1, "01", "Tue Thu", "01:00 PM - 02:15 PM", "STAFF", 3],
    ["101", "GEO", 1, "02", "Mon Wed", "04:00 PM - 05:15 PM", "STAFF", 3],
    ["205", "GEO", 30, "01", "Tue Thu", "01:00 PM - 02:15 PM", "STAFF", 4],
]
FORM = """Timestamp,Email Address,Your name,Which courses do you want?,Your class schedule
2027/01/18 9:02:11,one@example.edu,Demo One,"GEO 101, GEO 205",Friday
2027/01/18 9:40:05,two@example.edu,Demo Two,GEO 101,Monday afternoon
"""


async def test_a_class_list_and_a_form_export_become_rosters(browser, service):
    page = await browser.new_page(viewport=PHONE)

    async def upload(name, data):
        await page.goto(f"{service[0]}/coordinator/files")
        await page.get_by_label("Files", exact=True).set_input_files({"name": name, "mimeType": "", "buffer": data})
        await press(page, "Upload and check")

    await page.goto(service[1])
    await press(page, "Sign in")
    await upload("schedule.xlsx", book(Sheet1=CLASSES))
    await expect(page.get_by_text("3 classes of 2 courses, at 2 times")).to_be_visible()
    await expect(page.get_by_role("listitem").filter(has_text="04:00 PM")).to_contain_text("Mon, Wed 16:00–17:15")
    await page.get_by_label("Let them run").check()
    await press(page, "Apply these changes")
    await upload("Sign-up (Responses).csv", FORM.encode())
    await page.get_by_role("radio", name="Busy times").check()
    await press(page, "Read it this way")
    await expect(page.get_by_text("2 students with 3 requests")).to_be_visible()
    await press(page, "Apply these changes")
    await expect(page.get_by_text("3 of 3 requests are served")).to_be_visible(timeout=180_000)
