"""The first visit, the manual, and getting a class to the lecturer's page."""

import io
import sys
from dataclasses import replace

import zxingcpp
from PIL import Image
from playwright.sync_api import expect

from dashboard.teaching.lessons import built_in_lessons
from engine.catalogue import EXAMPLES, example
from engine.formats import from_link, to_link
from tests.browser.harness import Server

QUIET = "#" + to_link(replace(example("paw"), policies=()))
PHONE = {"width": 360, "height": 640, "has_touch": True}
# `--share`, but on loopback, and with a made-up name for this machine.
PRETEND_TO_SHARE = """
import sys
from dashboard import cli
from dashboard.serving import listening
from dashboard.serving import sharing
listening.EVERY_INTERFACE = "127.0.0.1"
sharing.own_hosts = lambda: ["lectern.test", "spare.test"]
cli.main(sys.argv[1:])
"""
# Whatever can be pressed, typed in or dragged in the window, with the pictures' classes and corners.
CONTROLS = """() => [...document.querySelectorAll(
  "button, input, select, textarea, summary, a[href], [role=button], [role=slider]"
)]
  .filter((control) => {
    const { top, height } = control.getBoundingClientRect()
    const floor = control.closest(".scroll")?.getBoundingClientRect().bottom ?? innerHeight
    const shown = control.checkVisibility({ opacityProperty: true, visibilityProperty: true })
    return shown && height > 0 && top < floor
  })
  .map((control) => control.getAttribute("aria-label") ?? control.textContent)"""


def spills(user, selector):
    return user(selector).evaluate("element => element.scrollWidth > element.clientWidth")


def test_a_newcomer_sees_at_most_50_controls_and_the_tour_ends_on_a_recommendation(visit):
    with Server(opening=None) as server:
        user = visit(server.url, newcomer=True)
        expect(user("#welcome")).to_contain_text("language")
        expect(user(".polytope-vertex")).to_have_count(3)
        expect(user(".limit")).to_be_visible()
        user("#graph h2").hover()  # The card under the pointer shows one more.
        controls = user.page.evaluate(CONTROLS)
        assert "Fill the window with the graph" in controls and len(controls) <= 50, controls
        user.button("One-minute tour").click()
        first, *later = built_in_lessons()["tour"].steps
        expect(user("#lesson")).to_contain_text(first.heading)
        for step in later:
            user.page.keyboard.press("PageDown")
            expect(user("#lesson")).to_contain_text(step.heading)
        expect(user(".advice .choice")).to_be_in_viewport()
        user.page.goto("about:blank")


def test_the_welcome_stays_above_the_views_and_goes_for_good(visit, server):
    user = visit(server.url + QUIET, newcomer=True)
    strip = user("#welcome").bounding_box()
    assert strip["y"] + strip["height"] <= user("#graph").bounding_box()["y"]
    user.button("Present").click()
    user.field("Presentation mode: large type").click()
    expect(user("#welcome")).to_be_hidden()
    user.field("Presentation mode: large type").click()
    user.button("Present").click()
    user.button("One-minute tour").click()
    user.button("Close the lesson").click()
    user.page.reload()
    user.ready()
    expect(user("#welcome")).to_be_hidden()


def test_the_other_offers_on_a_phone_without_storage(visit, server):
    user = visit(server.url + QUIET, newcomer=True, **PHONE)
    user.page.add_init_script(
        "Object.defineProperty(window, 'localStorage', {get() { throw new Error('denied') }})"
    )
    user.page.reload()
    assert not spills(user, "html")
    with user.page.expect_file_chooser():
        user.button("Open your data").tap()
    expect(user("#welcome")).to_be_hidden()
    user.page.reload()
    user.button("Dismiss the welcome").tap()
    user.menu("Examples")
    expect(user(".menu-items .group button")).to_have_count(5)
    user.button(f"All {len(EXAMPLES)}").tap()
    expect(user(".menu-items .group button")).to_have_count(len(EXAMPLES))
    assert not spills(user, "html")


def test_the_manual_has_links_tables_and_pictures(visit, server):
    user = visit(server.url + QUIET)
    address = user.link(lambda scenario: True)
    user.button("Manual").click()
    user.button("Gestures and keys").click()
    expect(user(".manual td", has_text="add an edge")).to_be_visible()
    user.page.get_by_role("link", name="arrow keys").click()
    expect(user(".manual h2", has_text="Presenting")).to_be_in_viewport()
    user.button("Back").click()
    expect(user(".manual h1")).to_have_text("Gestures and keys")

    user.page.set_viewport_size({"width": 360, "height": 640})
    for option in user(".manual option").all():
        user.field("Manual page").select_option(option.get_attribute("value"))
        expect(user(".manual h1")).to_have_text(option.text_content())
        assert not spills(user, ".manual article"), option.text_content()
    user.field("Manual page").select_option("estimates")
    user.page.wait_for_function("document.querySelector('.manual img')?.naturalWidth > 0")
    assert user.page.url == address


def test_share_copies_the_link_and_says_who_can_open_it(visit, server):
    user = visit(server.url + QUIET, permissions=["clipboard-read", "clipboard-write"])
    user.button("Share").click()
    expect(user("dialog")).to_contain_text("Link copied.")
    assert user.page.evaluate("navigator.clipboard.readText()") == user.page.url
    expect(user("dialog")).to_contain_text("matchscope --share")
    expect(user(".qr-code")).to_have_count(0)


def test_the_qr_code_takes_a_student_to_the_lecturers_page(visit):
    command = [sys.executable, "-c", PRETEND_TO_SHARE, "serve", "--share", "--no-browser", "--port", "{port}"]
    with Server(command=command) as server:
        lecturer = visit(server.url + QUIET, color_scheme="dark")
        # As on plain HTTP.
        lecturer.page.evaluate("Object.defineProperty(navigator, 'clipboard', {value: undefined})")
        lecturer.type("Rate of class 1", "2.25")
        lecturer.button("Share").click()
        expect(lecturer("dialog")).to_contain_text("Link copied.")
        (code,) = zxingcpp.read_barcodes(Image.open(io.BytesIO(lecturer.page.screenshot())))
        shared = f"http://lectern.test:{server.port}/"
        assert code.text.startswith(f"{shared}#s.")
        link = lecturer.field("Link").input_value()
        assert link.startswith(shared) and from_link(link).problem.rates[0] == 2.25

        student = visit(code.text.replace(shared, server.url), **PHONE)
        expect(student.field("Rate of class 1")).to_have_value("2.25")
        student.page.wait_for_url(link.replace(shared, server.url), wait_until="commit")
        student.page.goto(f"{server.url}#s.mistyped")
        expect(student(".notice")).to_contain_text("Ask for a new one")

        lecturer.field("Shared address").select_option(index=1)
        expect(lecturer(".short-address")).to_contain_text("spare.test")
        for user in (lecturer, student):
            user.page.goto("about:blank")
