"""The pages, in real Chromium."""

import csv
import io
import re
import shutil
from contextlib import ExitStack

import pytest
from PIL import Image
from playwright.sync_api import expect, sync_playwright

from scenes.classroom.roles import ROLES
from scenes.recordings.recording import read_recording
from tests.helpers import until
from viewer.web.media import code_picture

pytestmark = pytest.mark.long

LAPTOP, PHONE = {"width": 1366, "height": 700}, {"width": 360, "height": 700}
MARKUP = "=1+1 <img src=x onerror=alert(1)>"
QUIET = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]
expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=shutil.which("chromium") or shutil.which("google-chrome"), args=QUIET
        )


@pytest.fixture
def visit(browser):
    """No page may raise an error, break its own policy, or ask anything of another server."""
    problems = []

    def visited(address, size=LAPTOP):
        context = stack.enter_context(
            browser.new_context(viewport=size, is_mobile=size is PHONE, has_touch=size is PHONE)
        )
        context.set_default_timeout(60_000)
        context.on("weberror", lambda error: problems.append(error.error))
        context.on("console", lambda line: "Content Security Policy" in line.text and problems.append(line.text))
        context.on("request", lambda request: "//127.0.0.1:" in request.url or problems.append(request.url))
        context.on(
            "dialog", lambda dialog: dialog.accept() if dialog.type == "confirm" else problems.append(dialog.message)
        )
        (page := context.new_page()).goto(address)
        return page

    with ExitStack() as stack:
        yield visited
    assert not problems


def join(page, name, *roles):
    page.get_by_label("Your name").fill(name)
    for role in roles:
        page.get_by_role("checkbox", name=role).check()
    page.get_by_role("button", name="Join", exact=True).click()
    expect(page.locator("#seat")).to_contain_text(name)
    return page


def press(page, text, inside="body"):
    page.locator(inside).get_by_role("button", name=text, exact=True).click()


def tab(page, name):
    page.get_by_role("tab", name=name).click()
    assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]


def saved(page, text, inside="body"):
    with page.expect_download() as download:
        press(page, text, inside)
    return download.value.path()


def colours_in(element):
    return len(set(Image.open(io.BytesIO(element.screenshot())).convert("RGB").tobytes()))


def test_two_seats_play_a_drill_from_joining_to_the_debrief(serve, visit):
    served = serve("drill-first-pass", crews=2)
    instructor = visit(f"{served.address}instructor#{served.secret}")
    laptop = visit(served.address)
    laptop.get_by_label("Your crew's code").fill("WRONG1")
    laptop.get_by_label("Your name").fill("Laptop")
    press(laptop, "Join")
    expect(laptop.get_by_role("alert")).to_have_text("No crew has that code.")
    laptop.get_by_label("Your crew's code").fill(served.codes[0].lower())
    join(laptop, "Laptop", "Director", "Power")
    phone = join(visit(f"{served.address}#{served.codes[0]}", PHONE), MARKUP, "Attitude", "Payload")
    expect(phone.locator("#briefing")).to_contain_text("only while Turin sees it")
    expect(phone.locator("#held")).to_have_text("Waiting for the instructor to start.")
    expect(instructor.locator("#crew-1 .members")).to_contain_text(MARKUP)
    assert served.secret not in instructor.url

    press(instructor, "Start")
    laptop.get_by_label("Warp").select_option("5")
    press(laptop, "Begin")
    press(laptop, "Send", "#step")
    press(laptop, "Confirm")
    expect(laptop.locator("#standing")).to_contain_text("That is for the payload seat.")
    tab(phone, "Procedure")
    press(phone, "Send", "#step")
    for step in "2345":
        expect(laptop.locator("#step-text")).to_contain_text(f"{step}.")
        press(laptop, "Confirm")
    expect(phone.locator("#procedure-purpose")).to_have_text("The procedure has ended.")

    tab(laptop, "Commands")
    laptop.get_by_label("Command", exact=True).select_option("set_mode")
    laptop.get_by_label("Mode", exact=True).select_option("Sun")
    laptop.get_by_label("At", exact=True).fill("0:30:00")
    expect(laptop.locator("#sending button")).to_be_disabled()
    press(laptop, "Add to the stack")
    tab(phone, "Commands")
    press(phone, "Send", "#stack")
    expect(laptop.locator("#queue")).to_contain_text("30:00Set mode: sun")
    expect(laptop.locator("#stack tr")).to_have_count(0)

    phone.reload()
    expect(phone.locator("#seat")).to_contain_text("attitude, payload")
    press(laptop, "Skip to the next contact")
    expect(laptop.locator("#clock")).to_have_text(re.compile(r"^1:3\d:\d\d$"))
    laptop.get_by_label("Warp").select_option("20")

    for page in (laptop, phone):
        expect(page.locator("#headline")).to_have_text("Passed: 100 of 100.")
        expect(page.locator("#sent")).to_contain_text(f"At 30:00, set mode: sun{MARKUP} · done")
        expect(page.locator("#sent")).to_contain_text("List scheduleLaptop · done")
        assert page.locator("#console img[src=x]").count() == 0
    assert min(colours_in(laptop.locator(each)) for each in ("#chart", "#map", "#attitude")) > 50
    for name in ("Briefing", "Values", "Views", "Plots", "Log", "Plan", "Pictures", "Crew", "Debrief"):
        tab(phone, name)
    debrief = saved(phone, "Save the debrief").read_text(encoding="utf-8")
    assert "Who sent what" in debrief and "&lt;img src=x" in debrief and "<img src=x" not in debrief
    assert {each.by for each in read_recording(saved(laptop, "Save the recording")).commands} == {"Laptop", MARKUP}
    expect(instructor.locator("#crew-1 .score")).to_contain_text("Passed: 100 of 100")
    expect(instructor.locator("#crew-2 .score")).to_contain_text("So far")
    attempts = csv.DictReader(io.StringIO(saved(instructor, "Save the attempts").read_text(encoding="utf-8-sig")))
    assert [(each["trainee"], each["score"]) for each in attempts] == [("Laptop", "100.0"), (f"'{MARKUP}", "100.0")]


def test_the_instructor_breaks_freezes_and_skips_and_one_person_holds_every_role(serve, visit):
    served = serve("etna-pass", "flight.fault_recovery=false", "time.step_s=0.1", crews=2)
    instructor = visit(f"{served.address}instructor")
    instructor.get_by_label("The secret").fill(served.secret)
    press(instructor, "Open")
    seat = join(visit(f"{served.address}#{served.codes[1]}"), "Alone", *map(str.title, ROLES))
    with instructor.expect_popup() as codes:
        press(instructor, "Show the codes")
    shown = codes.value.locator("#code-cards figure").nth(1)
    expect(shown).to_contain_text(served.codes[1])
    until(lambda: shown.locator("img").evaluate("image => image.naturalWidth"))
    assert served.ask("/api/instructor/crews/2/code/0", token=served.secret).body == code_picture(
        f"{served.address}#{served.codes[1]}"
    )
    codes.value.close()

    instructor.locator("#target").select_option("2")
    press(instructor, "Start")
    seat.get_by_label("Command", exact=True).select_option("take_picture")
    press(seat, "Send", "#sending")
    expect(seat.locator("#lines")).to_contain_text("Picture 1 taken")
    instructor.get_by_label("Unit").select_option("Wheel 3")
    instructor.get_by_label("Fault").select_option("Runaway")
    press(instructor, "Inject")
    press(instructor, "Skip 10 min")
    expect(instructor.locator("#crew-2 .truth")).to_contain_text("wheel 3: runaway")
    expect(instructor.locator("#crew-1 .truth")).to_contain_text("Faults now: none")
    expect(instructor.locator("#crew-1 .clock")).to_have_text("0:00 waiting")
    expect(seat.locator("#clock")).to_have_text(re.compile(r"^10:\d\d$"))
    expect(seat.locator("#lines")).to_contain_text("Wheel 3 alarm")
    expect(seat.locator("#lines")).not_to_contain_text("Fault")
    press(seat, "Acknowledge")
    seat.get_by_label("Write in the log").fill(MARKUP)
    seat.keyboard.press("Enter")
    expect(instructor.locator("#crew-2 .log")).to_contain_text(f"Log: {MARKUP}, by Alone")
    seat.get_by_label("Find a parameter").fill("wheel3 tach")
    seat.get_by_role("checkbox", name="wheel3_tachometer_rpm").check()
    expect(seat.locator("#parameters tr:visible").last).to_contain_text(re.compile(r"\d rpm-5525 to 5525"))
    tab(seat, "Pictures")
    seat.reload()
    expect(seat.get_by_role("checkbox", name="wheel3_tachometer_rpm")).to_be_checked()
    until(lambda: seat.locator("#gallery img").first.evaluate("image => image.naturalWidth"))

    press(instructor, "Freeze")
    expect(seat.locator("#held")).to_have_text("The instructor has frozen the flight.")
    expect(seat.locator("#pause")).to_be_disabled()
    instructor.get_by_label("The next scene").select_option("drill-power-drain")
    press(instructor, "Fly it next")
    expect(seat.locator("#title")).to_have_text("A slow drain of power")
    press(instructor, "Start")
    expect(seat.locator("#question")).to_contain_text("Why is the battery")
    seat.get_by_label("The cause").select_option("A heater is stuck on")
    press(seat, "State it")
    expect(instructor.locator("#crew-2 .score")).to_contain_text("They stated: A heater is stuck on.")
    press(instructor, "Remove", "#crew-2")
    expect(seat.get_by_role("alert")).to_contain_text("no longer has a seat")


def test_a_page_whose_link_goes_silent_says_so_and_rejoins(serve, visit):
    served, lines = serve("drill-unknown-fault", crews=2), []
    page = visit(served.address)
    page.clock.install()
    page.route_web_socket("**/watch", lambda line: lines.append(line) or (len(lines) > 1 and line.connect_to_server()))
    page.reload()
    page.get_by_label("Your crew's code").fill(served.codes[0])
    page.get_by_label("Your name").fill("A")
    press(page, "Join")
    expect(page.locator("#join")).to_be_hidden()
    page.clock.fast_forward(9000)
    expect(page.locator("#title")).to_have_text("An unknown fault")
    assert len(lines) == 2
