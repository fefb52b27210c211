"""The HTML report and its 3D view, in headless Chromium. Every test also fails on a request or a console error."""

import io
from collections import defaultdict
from dataclasses import replace

import numpy as np
import pytest
from browsers import chromium
from reporting import HOSTILE, changed, hall, hall_with, hostile_results, moved

from bim_gusset.report.governing import deciding_check
from bim_gusset.report.html import writer
from bim_gusset.report.html.scene import scene_of
from bim_gusset.report.sheet import sheet_of
from bim_gusset.report.typeset import runs
from bim_gusset.results import STATUSES, Item, Kind, Outline, Results, Sketch

sync_api = pytest.importorskip("playwright.sync_api")
Image = pytest.importorskip("PIL.Image")
expect = sync_api.expect

PRELUDE = """window.print = () => (document.body.dataset.printed = true);
const usual = HTMLCanvasElement.prototype.getContext;
// Software rendering is slow, so there is WebGL only where the address asks for the view.
HTMLCanvasElement.prototype.getContext = function (kind, options) {
  return kind === "2d" || location.search ? usual.call(this, kind, options) : null;
};"""


@pytest.fixture(scope="module")
def browser():
    expect.set_options(timeout=30_000)
    with chromium(["--enable-unsafe-swiftshader"]) as launched:
        yield launched


@pytest.fixture(scope="module")
def window(browser):
    """One page for all tests, and what has gone wrong in it."""
    page, faults = browser.new_page(offline=True), []
    page.on("request", lambda r: r.is_navigation_request() or r.url.startswith("data:") or faults.append(r.url))
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    page.add_init_script(PRELUDE)
    return page, faults


@pytest.fixture(scope="module")
def hall_report(tmp_path_factory):
    path = tmp_path_factory.mktemp("hall") / "hall.html"
    writer.write(path, hall().model, hall().results, hall().context)
    return path


@pytest.fixture
def opened(window, hall_report, tmp_path):
    page, faults = window

    def open_report(results=None, model=None, view=False, width=1200):
        path = hall_report if results is None else tmp_path / "own.html"
        if results is not None:
            writer.write(path, model or hall().model, results, hall().context)
        page.emulate_media(media="screen")
        page.set_viewport_size({"width": width, "height": 1000})
        page.goto(path.as_uri() + "?view" * view)
        page.wait_for_selector("body[data-ready]")
        assert page.url.startswith(path.as_uri())
        return page

    faults.clear()
    yield open_report
    assert faults == []


def labels(page):
    return page.locator("#list .name b").all_text_contents()


def row(page, label):
    return page.locator("#list .item").filter(has=page.get_by_text(label, exact=True))


def coloured(page, channel):
    """The (x, y) of the view's pixels that are clearly red (0) or green (1), clear of its tools and legend."""
    pixels = np.array(Image.open(io.BytesIO(page.locator("#view canvas").screenshot())).convert("RGB"), dtype=int)
    is_clear = pixels[..., channel] - pixels[..., 1 - channel] > 65
    is_clear &= pixels[..., channel] > pixels[..., 2]
    is_clear[:45] = is_clear[-45:] = False
    return np.argwhere(is_clear)[:, ::-1]


def click_view(page, point):
    page.locator("#view canvas").click(position={"x": int(point[0]), "y": int(point[1])})


def test_it_opens_on_the_worst_item_with_its_fix(opened):
    page, worst = opened(), hall().results.items[0]
    expect(page.locator(".sheet h2")).to_have_text(worst.label)
    expect(page.locator(".fixes")).to_contain_text(worst.fixes[0].text)
    assert page.locator(".check").count() == len(worst.checks)
    assert page.locator(".drawings svg").count() == len(worst.sketches) + len(worst.charts)
    assert "b,Rd" in page.locator(".steps sub").all_text_contents()


def test_a_sheet_is_put_together_from_many_blocks_as_the_note_has_it(opened, monkeypatch):
    monkeypatch.setattr("bim_gusset.report.html.page._IN_A_BLOCK", defaultdict(lambda: 2))
    *others, last = hall().results.items
    view = last.sketches[0]
    unseen = view.model_copy(update={"title": "Other", "outlines": (*view.outlines, Outline(role="hole", points=()))})
    last = changed(last, sketches=(*last.sketches, unseen, Sketch(title="Empty", outlines=())), method="its own")
    page, sheet = opened(hall_with([*others, last])), sheet_of(last)
    row(page, last.label).click()
    expect(page.locator(".sheet h2")).to_have_text(last.label)
    captions = [title for title, _ in sheet["drawings"] + sheet["charts"]]
    assert (captions[0].endswith("; Other (mm)"), "Empty (mm)" in captions) == (True, False)
    values = [step[3] for check in sheet["checks"] for step in check["steps"]]
    for selector, texts in (("#sheet figcaption", captions), ("#sheet .steps td.r", values)):
        assert page.locator(selector).all_text_contents() == ["".join(part for _, part in runs(t)) for t in texts]


def test_picking_a_row_marks_the_member_alone(opened):
    page, best = opened(view=True), hall().results.items[-1]
    assert len(coloured(page, 0)) > 100
    row(page, best.label).click()
    expect(page.locator(".sheet h2")).to_have_text(best.label)
    expect(page.locator("#view-label")).to_contain_text(best.label)
    green, size = coloured(page, 1), page.locator("#view canvas").bounding_box()
    assert len(coloured(page, 0)) == 0
    assert np.median(green, axis=0) == pytest.approx([size["width"] / 2, size["height"] / 2], abs=30)
    page.click("#fit-joint")
    assert np.ptp(coloured(page, 1)[:, 0]) > np.ptp(green[:, 0])


def test_picking_a_member_marks_its_row_and_leaves_the_filter(opened):
    # With one failing item, red pixels can only be that item's. The model lies 5000 km from the origin.
    first, second, *others = hall().results.items
    items = [changed(first, status="pass"), second, *(changed(item, status="pass") for item in others)]
    model, results = moved(hall().model, hall_with(items), np.array((5e9, -4e9, 3e5)))
    page = opened(results, model, view=True)
    page.uncheck("#symbols")
    red = coloured(page, 0)
    page.fill("#search", "no such item")
    click_view(page, red[len(red) // 2])
    expect(page.locator(".sheet h2")).to_have_text(second.label)
    expect(page.locator("#search")).to_have_value("no such item")
    page.click("#unlisted button")
    expect(page.locator("#list [aria-selected=true] .name b")).to_have_text(second.label)


def test_copies_of_a_shape_are_stored_once_and_drawn_in_their_places(opened):
    model, item = hall().model, hall().results.items[0]
    (member,) = (element for element in model.elements if element.key in item.keys)
    grid = [(x, y, 0.0) for x in range(0, 60_000, 2000) for y in range(0, 40_000, 2000)]
    copies = [replace(member, key=i, origin=np.array(at), shape=replace(member.shape)) for i, at in enumerate(grid)]
    model = replace(model, elements=tuple(copies))
    assert np.frombuffer(scene_of(model).data, "<u4", 2).tolist() == [1, len(grid)]
    items = [changed(item, mark="other", keys=(), related_keys=()), changed(item, keys=(0,), related_keys=())]
    page = opened(hall_with(items), model, view=True)
    page.uncheck("#symbols")
    red = coloured(page, 0)
    assert np.ptp(red, axis=0).max() < 60
    click_view(page, red[len(red) // 2])
    expect(page.locator(".sheet h2")).to_have_text(item.label)


def test_sorting(opened):
    page, items = opened(), hall().results.items
    page.uncheck("#grouped")
    page.click("#list th >> text=Item")
    assert labels(page) == sorted(item.label for item in items)
    page.click("#list th >> text=Item")
    assert labels(page) == sorted((item.label for item in items), reverse=True)
    page.click("#list th:nth-child(5) button")
    assert labels(page) == [item.label for item in sorted(items, key=lambda item: deciding_check(item).resistance)]


def test_filters_and_colouring_act_on_the_view(opened):
    page, items = opened(view=True), hall().results.items
    page.uncheck("#grouped")
    page.click("#counts .fail")
    assert labels(page) == [item.label for item in items if item.status == "fail"]
    assert len(coloured(page, 1)) == 0
    page.click("#counts .fail")
    page.fill("#search", items[4].global_ids[0])
    assert labels(page) == [items[4].label]
    expect(page.locator("#shown")).to_have_text(f"1 of {len(items)} items")
    page.click("#clear")
    page.select_option("#colouring", "utilisation")
    expect(page.locator("#legend")).to_contain_text("> 1.00")
    assert len(coloured(page, 1)) == 0


def test_equal_items_fold_and_keep_their_own_numbers(opened):
    item = hall().results.items[0]
    page = opened(hall_with([item, changed(item, mark="twin", utilisation=1.11)]))
    assert labels(page) == [item.label]
    page.click(".fold")
    page.keyboard.press("ArrowDown")
    expect(page.locator(".sheet h2")).to_have_text("twin")
    expect(page.locator(".outcome b")).to_have_text("1.11")


def test_a_long_list_builds_few_rows_and_reaches_its_last_sheet(opened):
    kinds = Kind.__args__
    items = [
        Item(kind=kinds[i % len(kinds)], status=STATUSES[i % 5], mark=f"M{i}", profile=str(i)) for i in range(3000)
    ]
    page = opened(hall_with(items))
    assert len(labels(page)) < 60
    page.locator("#list").evaluate("list => list.scrollTop = list.scrollHeight")
    row(page, "M2999").click()
    expect(page.locator(".sheet h2")).to_have_text("M2999")
    page.select_option("#kind", "end_plate")
    expect(page.locator("#shown")).to_have_text(f"{sum(item.kind == 'end_plate' for item in items)} of 3000 items")


def test_names_stay_text(opened):
    page = opened(hostile_results())
    assert page.title().startswith(HOSTILE)
    for selector in ("h1", "#list .name b", ".sheet h2", ".finding", ".fix > span", ".warnings li", ".long td"):
        assert page.locator(selector).first.text_content() == HOSTILE
    assert page.locator("img").count() == 0


def test_the_policy_allows_no_source_but_the_page(opened):
    policy = opened().locator("meta[http-equiv=Content-Security-Policy]").get_attribute("content")
    sources = {source for rule in policy.split("; ") for source in rule.split()[1:]}
    assert policy.startswith("default-src 'none'")
    assert {source for source in sources if not source.startswith("'sha256-")} == {"'none'", "data:"}


def test_verdict_counts_and_hashes_need_no_scripts(browser, hall_report):
    page, results = browser.new_page(java_script_enabled=False, offline=True), hall().results
    page.goto(hall_report.as_uri())
    counts = results.counts()
    expect(page.locator("#verdict h2")).to_contain_text(f"{counts['fail']} of {len(results.items)} items fail")
    assert page.locator("#counts b").all_text_contents() == [str(count) for count in counts.values() if count]
    expect(page.get_by_text(results.model.sha256)).to_be_visible()
    expect(page.get_by_text(results.items[0].fixes[0].text)).to_be_visible()


def test_without_webgl_all_else_works(opened):
    page, best = opened(), hall().results.items[-1]
    expect(page.locator("#view-note")).to_contain_text("no WebGL")
    row(page, best.label).click()
    expect(page.locator(".sheet h2")).to_have_text(best.label)


def test_an_empty_audit_is_no_pass(opened):
    page = opened(Results(), replace(hall().model, elements=()))
    expect(page.locator("#verdict h2")).to_contain_text("No connection to check was found")


def test_a_phone_needs_no_sideways_scrolling(opened):
    assert opened(width=390).locator("html").evaluate("root => root.scrollWidth") == 390


def test_a_print_holds_the_summary_the_model_and_the_ticked_calculation(opened):
    page, items = opened(view=True), hall().results.items
    row(page, items[5].label).locator("input").check()
    page.click("#print")
    page.click("#print-go")
    page.wait_for_selector("body[data-printed]")
    page.emulate_media(media="print")
    assert page.locator(".sheet h2:visible").all_text_contents() == [items[5].label]
    assert page.locator(".schedule table:visible > tbody > tr").count() == len(items)
    for selector in "#signatures", ".schedule img", "#paper .steps":
        expect(page.locator(selector).first).to_be_visible()


def test_the_same_input_gives_the_same_bytes(tmp_path):
    for name in "ab":
        writer.write(tmp_path / name, hall().model, hall().results, hall().context)
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
    assert writer.wrote(tmp_path / "a")
