"""A working group in Chromium: inviting, editing together, sharing and undoing."""

from playwright.sync_api import expect

from fullcatch_core.models.production.examples import appendix_example
from tests.browser.steps import fill_bounds, open_section, run_to_dashboard, traces, wait_for_figures
from tests.models.stocks import period
from tests.servers import OWNER
from tests.service.people import BOUNDED


def forgive(page, status):
    """Chromium logs each refused request as an error. Exactly one was meant."""
    (fault,) = page.faults
    assert f"status of {status}" in fault
    page.faults.clear()


def issued(page):
    expect(page.locator("#issued")).to_be_visible()
    return page.locator("#issued input").input_value()


def test_one_invites_another_who_edits_bounds_and_shares_a_run(page, new_page, server):
    stock = server.api.add_stock("Shared cod", appendix_example().data)
    template = server.api.submit(stock, BOUNDED | {"bounds": []})
    page.goto(server.api.group)
    page.get_by_label("Invite as").select_option("editor")
    page.get_by_role("button", name="Make an invitation link").click()

    second = new_page()
    second.goto(issued(page))
    second.get_by_label("Your name").fill("Ann <b>Editor</b>")
    second.get_by_label("User name").fill("ann")
    second.get_by_label("Password").fill("a password for Ann")
    second.get_by_role("button", name="Create the account").click()
    expect(second.get_by_role("link", name="Shared cod")).to_be_visible()

    second.goto(f"/stocks/{stock['id']}/runs/new?copy={template['id']}")
    fill_bounds(second, 2003, 2006, 1, 2.5, "Landed at night, 750 t seized")
    run_to_dashboard(second)
    claim = second.locator("#findings p").first.inner_text()
    open_section(second, "Record")
    second.get_by_label("Your comment").fill("Not for outsiders")
    second.get_by_role("button", name="Add the comment").click()
    expect(second.locator(".comment")).to_contain_text("Ann <b>Editor</b>")
    second.get_by_role("button", name="Mark as the accepted assessment").click()
    expect(second.locator("#accepted")).to_be_visible()
    second.get_by_role("link", name="Share", exact=True).click()
    second.wait_for_url("**/share")
    wait_for_figures(second)
    expect(second.locator("#local-only")).to_contain_text("Nobody else can open a link from here")
    expect(second.locator("#typed")).to_contain_text("750 t seized")
    expect(second.locator("#preview")).to_contain_text("Landed at night, [withheld] t seized")
    previewed = [second.locator(f"#preview {part}").inner_text() for part in ("#findings", "#bounds-used")]
    second.get_by_role("button", name="Make a link").click()

    outside = new_page()
    outside.goto(issued(second))
    wait_for_figures(outside)
    expect(outside.locator("#bounds-used")).to_contain_text("1 to 2.5")
    assert [outside.locator(part).inner_text() for part in ("#findings", "#bounds-used")] == previewed
    assert "That does not show under-reporting" in claim
    expect(outside.locator("#findings p").first).to_have_text(claim)
    expect(outside.locator("#withheld")).to_be_visible()
    expect(outside.locator("body")).not_to_contain_text("Not for outsiders")
    assert 1 < traces(outside, "#panel-catch_multiplier .plot")["This run"]["y"][3] < 2.5

    second.get_by_role("button", name="Revoke").click()
    expect(second.get_by_text("No link opens this run")).to_be_visible()
    outside.reload()
    expect(outside.get_by_text("expired or been revoked")).to_be_visible()
    forgive(outside, 404)


def test_sign_in_meet_anothers_edit_undo_and_sign_out(new_page, server):
    stock = server.api.add_stock("Contested cod", appendix_example().data)
    path = f"/stocks/{stock['id']}"
    scheme = (
        f"{path}/schemes/" + server.api("POST", f"{path}/schemes", json={"name": "Ours", "bounds": []})["id"]
    )
    page = new_page()
    page.goto(f"{path}/runs/new")
    page.get_by_label("User name").fill(OWNER["username"])
    page.get_by_label("Password").fill(OWNER["password"])
    page.get_by_role("button", name="Sign in").click()
    page.wait_for_url(f"**{path}/runs/new", wait_until="load")
    page.get_by_label("Saved schemes").select_option(label="Ours")

    server.api("PUT", scheme, json={"name": "Ours", "revision": 1, "bounds": [period(2008, 2009, upper=4)]})
    fill_bounds(page, 2003, 2005, 1, 2)
    asked = []
    page.on("dialog", lambda dialog: (asked.append(dialog.message), dialog.accept()))
    with page.expect_response(lambda response: response.request.method == "PUT" and response.ok):
        page.get_by_role("button", name="Save scheme").click()
    assert "2008–2009: 1 to 4" in asked[0]
    assert server.api("GET", scheme)["bounds"][0]["from"] == 2003
    forgive(page, 409)

    page.goto(path)
    page.get_by_text("Rename or delete this stock").click()
    page.get_by_role("button", name="Delete the stock").click()
    expect(page.locator("#undo")).to_contain_text("Contested cod")
    expect(page.get_by_role("link", name="Contested cod")).to_have_count(0)
    page.get_by_role("button", name="Undo").click()
    expect(page.get_by_role("link", name="Contested cod")).to_be_visible()

    page.wait_for_load_state()
    page.get_by_role("button", name="Sign out").click()
    page.wait_for_url("**/sign-in")
    page.goto(path)
    expect(page.get_by_role("heading", name="Sign in")).to_be_visible()
