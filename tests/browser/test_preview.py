"""Checking and correcting how a file was read, by mouse, keyboard and touch."""

from dataclasses import replace

from playwright.sync_api import expect

from engine.catalogue import example
from engine.formats import to_link

QUIET = to_link(replace(example("paw"), policies=()))
MARKUP = "<b>c1</b>"
MARKET = f",s1,s2,s3\n{MARKUP},0,1,1\nc2,1,0,1\nc3,1,1,0\n"


def test_a_table_is_checked_and_corrected_before_it_replaces_the_work(visit, server):
    user = visit(f"{server.url}#{QUIET}", has_touch=True)
    user.upload("market.csv", MARKET)
    expect(user.button("Open")).to_be_focused()
    expect(user(".cells td", has_text=MARKUP)).to_be_visible()
    user.page.keyboard.press("Escape")
    expect(user("dialog")).to_have_count(0)
    expect(user(".title")).to_have_text("Paw")

    user.upload("market.csv", MARKET)
    user.field("Two-sided table").click()
    expect(user(".counts b")).to_have_text("6 classes, 6 edges")
    expect(user(".sketch text")).to_have_text([MARKUP, "c2", "c3", "s1", "s2", "s3"])
    user.field("Column 4").select_option("ignored")
    expect(user(".counts b")).to_have_text("5 classes, 4 edges")
    user.field("Two-sided table").press("Enter")
    expect(user(".graph-node")).to_have_count(5)
    user.page.keyboard.press("Control+z")
    expect(user(".title")).to_have_text("Paw")

    user.upload("wide.csv", ",s1,s2,s3\nc1,1,1,0\nc2,0,1,1\n")
    expect(user(".doubt")).to_contain_text("choose “Two-sided table”.")
    user.button("Cancel").click()

    user.page.set_viewport_size({"width": 360, "height": 640})
    user.upload("edges.csv", "source,target,reward\na,b,#DIV/0!\nb,c,2\n")
    expect(user(".refusal")).to_contain_text("#DIV/0!")
    expect(user.button("Open")).to_be_disabled()
    assert user(".preview-body").evaluate("body => body.scrollWidth <= body.clientWidth")
    user.field("Column 3").select_option("ignored")
    user.button("Open").tap()
    expect(user(".graph-node")).to_have_text(["a", "b", "c"])

    user.upload("rates.csv", "class,rate (per hour),wait\na,30,6\nb,12,15\nc,20,12\n")
    expect(user(".doubt")).to_contain_text("“wait” was ignored")
    user.field("Column 3").select_option("patience")
    user.field("Unit of column 3").select_option("minute")
    expect(user(".samples")).to_contain_text("patience unlimited → 0.1")
    user.button("Cancel").click()

    user.upload("tie.txt", "1 1 0\n1 0 1\n0 1 1")
    expect(user(".refusal")).to_contain_text("ambiguous")
    user.field("Adjacency matrix").tap()
    expect(user(".counts b")).to_have_text("3 classes, 4 edges")
