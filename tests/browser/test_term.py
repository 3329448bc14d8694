"""From an empty database to a scheduled release, on a phone. Students and lecturers have no JavaScript."""

from playwright.async_api import expect

PHONE = {"width": 360, "height": 740}


async def press(page, name, role="button"):
    await page.get_by_role(role, name=name, exact=True).first.click()
    await page.wait_for_load_state()
    assert await page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], page.url


async def fill(page, fields):
    for label, value in fields.items():
        await page.get_by_label(label, exact=True).fill(value)


async def set_up(page):
    await press(page, "Name the programme", "link")
    await fill(page, {"Programme name": "Test Term", "Deadline (optional)": "2099-01-31T17:00"})
    await page.get_by_label("Time zone").select_option("Asia/Jakarta")
    await press(page, "Save the settings")
    await press(page, "Lay out the timeslots", "link")
    for day in ("Mon", "Wed"):
        await page.get_by_label(day, exact=True).check()
    await fill(page, {"Start": "08:00", "End": "09:40"})
    await press(page, "Add timeslots")
    await press(page, "Courses", "link")
    for code, name in (("DB", "Databases"), ("AR", "Art")):
        await fill(page, {"Code": code, "Name": name})
        await press(page, "Add the course")


async def offer(page):
    await press(page, "Offer to teach", "link")
    await fill(page, {"Full name": "Test Lecturer", "Staff id": "L1", "Email": "l1@example.edu"})
    await page.get_by_label("Course 1").select_option("DB")
    await page.get_by_label("Wednesday", exact=True).fill("08:00-10:00")
    await press(page, "Send my offer")
    await press(page, "Go to my classes", "link")
    await expect(page.get_by_text("Your offer is waiting for approval")).to_be_visible()


async def request(page):
    """Returns the private link."""
    await press(page, "Request courses", "link")
    await fill(page, {"Full name": "Test Student", "Student id": "007", "Email": "s@example.edu"})
    await page.get_by_label("Course 1").select_option("DB")
    await page.get_by_label("Course 2").select_option("AR")
    await press(page, "Send my request")
    times = page.get_by_role("group", name="I can attend")
    await expect(times).to_contain_text("Choose at least one time.")
    await expect(times).to_contain_text("Asia/Jakarta")
    await page.get_by_label("Wednesday", exact=True).fill("08:00-10:00")
    await press(page, "Send my request")
    return await page.get_by_label("Private link").input_value()


async def test_empty_database_to_a_release_seen_by_all_three_roles(browser, service):
    address, invitation = service
    complaints = []

    async def visit(url, script=False):
        page = await browser.new_page(viewport=PHONE, java_script_enabled=script)
        page.on("console", lambda message: "422" in message.text or complaints.append(message.text))
        await page.goto(url)
        return page

    coordinator = await visit(invitation, script=True)
    await press(coordinator, "Sign in")
    await set_up(coordinator)
    lecturer = await visit(address)
    await offer(lecturer)
    await press(coordinator, "People", "link")
    await press(coordinator, "Lecturers", "link")
    await press(coordinator, "Approve")
    link = await request(await visit(address))

    await press(coordinator, "Overview", "link")
    await expect(coordinator.get_by_text("1 of 2 requests are served")).to_be_visible(timeout=180_000)
    await expect(coordinator.get_by_text("No roster can serve more.")).to_be_visible()
    await press(coordinator, "Results", "link")
    await press(coordinator, "Unserved", "link")
    await expect(coordinator.get_by_role("row").filter(has_text="Test Student")).to_contain_text("No class")

    student = await visit(link)
    await press(student, "Sign in")
    await expect(student.get_by_role("listitem").filter(has_text="Databases")).to_contain_text("Wed 08:00–09:40")
    await expect(student.get_by_text("No class of this course is running.")).to_be_visible()
    await lecturer.reload()
    await expect(lecturer.get_by_text("Test Student")).to_be_visible()
    await press(student, "Timetable", "link")
    await expect(student.get_by_role("main")).to_contain_text("Test Lecturer")
    await expect(student.get_by_role("main")).not_to_contain_text("Test Student")
    assert complaints == []
