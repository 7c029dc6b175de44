"""The page in Chromium. The tests wait for what it shows, never for the wall clock."""

import re
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.browser import chromium, open_page, served

pytestmark = pytest.mark.browser

SCENARIOS = Path(__file__).parents[2] / "scenarios"
# Gives the page a `loudness()` of whatever it sends to the loudspeaker.
LISTEN = """
const connect = AudioNode.prototype.connect;
let ear;
AudioNode.prototype.connect = function (to) {
  if (to instanceof AudioDestinationNode) connect.call(this, ear ??= new AnalyserNode(to.context));
  return connect.call(this, to);
};
window.loudness = () => {
  const samples = new Float32Array(2048);
  ear?.getFloatTimeDomainData(samples);
  return Math.max(...samples);
};
"""


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def blank(browser):
    with open_page(browser) as page:
        yield page


@pytest.fixture
def page(blank):
    with served("panel", "--lang", "en") as server:
        blank.goto(server.url)
        yield blank


def control(page, name):
    return page.locator(f'[data-work="{name}"]')


def sees(page, state, word):
    """By the word beside the lamp, so with no need to tell colours apart."""
    expect(page.locator(f'.words[data-state-of="{state}"] > :visible')).to_have_text(word)


def advised(page, name):
    expect(control(page, name)).to_have_class(re.compile("advised"))
    return control(page, name)


def journal(page, text):
    expect(page.locator("#timeline li:visible", has_text=text).first).to_be_visible()


def get_the_block(page, work=lambda button: button.click()):
    work(advised(page, "A press block"))
    sees(page, "A depart", "yellow")
    sees(page, "B receive", "yellow")
    sees(page, "B bell", "silent")  # a stroke outlasts the second that an accept must wait
    work(advised(page, "B press block"))
    sees(page, "A depart", "green")
    sees(page, "A permit", "given")


def work_a_train(page):
    get_the_block(page)
    sees(page, "A exit_signal", "signal at danger")
    page.get_by_role("button", name="4×", exact=True).click()
    advised(page, "A exit set").click()
    expect(page.get_by_text("The train waits at the home signal of Station B")).to_be_visible()
    sees(page, "A depart", "red")
    sees(page, "B receive", "red")
    sees(page, "A permit", "none")
    control(page, "B press restore").click()
    journal(page, "has not been seen to arrive")
    advised(page, "B home set").click()
    sees(page, "B depart", "red")
    expect(page.get_by_text("The train stands at Station B")).to_be_visible()
    assert page.locator("#train").bounding_box()["x"] > page.viewport_size["width"] * 0.75
    advised(page, "B press restore").click()
    for lamp in ("A depart", "B depart", "B receive"):
        sees(page, lamp, "dark")
    advised(page, "B press block")


def save_and_run(page, folder):
    with page.expect_download() as download:
        page.get_by_role("button", name="Save as a scenario").click()
    path = folder / download.value.suggested_filename
    download.value.save_as(path)
    command = [sys.executable, "-m", "block64d_tools", "run", "--seed", "7", path]
    result = subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8")
    assert (result.returncode, result.stdout.splitlines()[-1:]) == (0, ["1 passed, 0 failed"])
    return path.read_text(encoding="utf-8")


def play(page, files):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Play a scenario").click()
    chooser.value.set_files(files)


def scenario(text):
    return {"name": "<i>mine.scn", "mimeType": "text/plain", "buffer": text.encode()}


def test_a_whole_train_is_worked_by_the_hints_saved_and_replayed(page, tmp_path):
    work_a_train(page)
    text = save_and_run(page, tmp_path)
    assert "expect B depart=dark receive=red" in text
    assert "\nB track occupied" in text


@pytest.mark.slow
def test_the_emulated_boards_give_the_block(blank, tmp_path):
    with served("panel", "--lang", "en", "--target", "rp2040") as server:
        blank.goto(server.url)
        expect(blank.get_by_text("Emulated RP2040 boards")).to_be_visible()
        get_the_block(blank)
        journal(blank, "Permit on")
        assert "\nB press block" in save_and_run(blank, tmp_path)


def test_a_cut_link_takes_the_permit_and_holds_the_train_until_it_is_mended(page):
    get_the_block(page)
    control(page, "link cut A>B").click()
    for station in "AB":
        sees(page, f"{station} alarm_reading", "steady")
    sees(page, "link", "down")
    sees(page, "A permit", "none")
    sees(page, "A depart", "green")
    control(page, "A exit set").click()
    control(page, "A press restore").click()
    journal(page, "refused: the link is down")
    sees(page, "A exit_signal", "signal at danger")
    expect(page.get_by_text("The train stands at Station A")).to_be_visible()
    advised(page, "link sound").click()
    sees(page, "B receive", "red")


def test_after_a_power_cut_the_sealed_button_restores_and_is_counted(page):
    counter = page.locator('[data-digits-of="A count"]')
    control(page, "B power off").click()
    sees(page, "B power", "off")
    sees(page, "A alarm_reading", "steady")
    advised(page, "B power off").click()
    sees(page, "A depart", "red")
    control(page, "A press accident").click()
    expect(page.locator("#message")).to_contain_text("sealed")
    advised(page, "A seal broken").click()
    sees(page, "A bell", "silent")
    expect(counter).to_have_text("0001")
    advised(page, "A press accident").click()
    expect(counter).to_have_text("0002")
    sees(page, "A depart", "dark")
    sees(page, "B depart", "dark")


def test_the_keyboard_reaches_every_control_and_works_the_block(page):
    def tab_to_and_press(button, key="Enter"):
        for _ in range(100):
            page.keyboard.press("Tab")
            if button.evaluate("it => it.matches(':focus-visible')"):
                return page.keyboard.press(key)
        return pytest.fail(f"Tab never reaches {button}")

    advised(page, "A press block")
    controls = page.locator(":is(button, a, select, input, [tabindex]):visible")
    reached = set()
    for _ in range(controls.count()):
        page.keyboard.press("Tab")
        reached.add(controls.evaluate_all("all => all.indexOf(document.activeElement)"))
    assert reached == set(range(controls.count()))
    page.reload()
    get_the_block(page, tab_to_and_press)
    tab_to_and_press(control(page, "B key out"), "Space")
    expect(control(page, "B key out")).to_have_attribute("aria-pressed", "true")
    sees(page, "A permit", "none")
    page.keyboard.press("Space")
    sees(page, "A permit", "given")


def test_the_bell_sounds_until_it_is_muted(page):
    page.add_init_script(LISTEN)
    page.reload()
    # Under these rules it rings for 15 s, to call the second officer.
    play(page, scenario("set rules vietnam\nstart cold\nA press accident\nexpect B bell=yes"))
    page.wait_for_function("() => loudness() > 0.01")
    page.get_by_role("button", name="Mute").click()
    page.wait_for_function("() => loudness() < 0.0001")
    page.get_by_role("button", name="Mute").click()
    page.wait_for_function("() => loudness() > 0.01")


def test_scenarios_pass_fail_are_refused_and_can_be_stopped(page):
    banner = page.locator("#playback")
    page.get_by_role("button", name="30×").click()
    play(page, SCENARIOS / "normal-train.scn")
    expect(banner).to_contain_text("normal-train.scn passed.")
    journal(page, "Train departed")
    play(page, scenario("A press block\nexpect A depart=green"))
    expect(banner).to_contain_text("Failed at <i>mine.scn:2: expect A depart=green; seen depart=y")
    play(page, scenario("A pres block\nexpect A depart=green"))
    expect(page.locator("#message")).to_contain_text("<i>mine.scn:1")
    sees(page, "A depart", "yellow")
    play(page, scenario("wait 10h\nexpect A depart=dark"))
    expect(banner).to_contain_text("Playing")
    page.get_by_role("button", name="Stop").click()
    expect(banner).to_contain_text("Stopped at <i>mine.scn:1")
    control(page, "A press block").click()
    sees(page, "B receive", "yellow")
    expect(banner).to_be_hidden()


def test_starting_afresh_takes_the_settings(page):
    advised(page, "A press block")
    page.locator("[name=rules]").select_option("vietnam")
    page.locator("[name=start]").select_option("cold")
    page.get_by_role("button", name="Start afresh").click()
    advised(page, "A seal broken").click()
    advised(page, "A press accident").click()
    advised(page, "B press restore").click()
    sees(page, "A depart", "dark")


def test_a_lesson_is_chosen_stepped_played_and_replayed_from_the_keyboard(page):
    def press(name):
        page.locator("#lesson").get_by_role("button", name=name, exact=True).press("Enter")

    page.get_by_role("button", name="Lessons").press("Enter")
    page.get_by_role("button", name="with no axle counter").press("Enter")
    expect(page.locator("#lesson-toggle")).to_be_focused()
    press("Step")
    page.get_by_role("button", name="30×").press("Enter")
    expect(page.locator("#lesson-toggle")).to_have_text("Play", use_inner_text=True)
    expect(page.locator("#lesson-text")).to_contain_text("Station A asks for the block")
    sees(page, "A permit", "given")
    press("Play")
    expect(page.get_by_text("The end")).to_be_visible()
    expect(page.get_by_text("Two trains in one section")).to_be_visible()
    page.get_by_role("button", name="1×").press("Enter")
    press("Replay")
    expect(page.locator("#lesson-step")).to_have_text("1 / 7")
    press("Pause")
    press("Leave")
    expect(page.locator("#advice")).to_be_visible()


def test_the_set_up_comes_from_the_options_and_from_the_page(blank):
    with served("panel", "--lang", "en", "--processors", "2", "--section", "checked") as server:
        blank.goto(server.url)
        control(blank, "A2 section frozen").click()
        control(blank, "counter failed").click()
        sees(blank, "A1 section", "occupied")
        sees(blank, "A2 section", "clear")
        journal(blank, "The two processors differ")
        blank.locator("[name=processors]").select_option("1")
        blank.locator("[name=section]").select_option("automatic")
        blank.get_by_role("button", name="Start afresh").click()
        expect(control(blank, "A2 section frozen")).to_be_hidden()
        advised(blank, "A exit set").click()
        journal(blank, "Accept (automatic): done")


def test_the_relay_set_shows_its_relays_and_the_pulses(blank):
    with served("panel", "--lang", "en", "--far", "relay") as server:
        blank.goto(server.url)
        relays = blank.get_by_role("region", name="The relay 64D at Station B")
        expect(relays).to_contain_text("equations and times are recalled")
        expect(control(blank, "B key out")).to_be_hidden()
        advised(blank, "A press block").click()
        sees(blank, "A pulse", "Request")
        sees(blank, "B pulse", "Receipt")
        sees(blank, "B receive", "yellow")
        up = relays.locator("li[data-state=up]")
        expect(up).to_contain_text(["闭塞继电器", "同意接车继电器"])
        expect(up).to_have_count(2)
        expect(relays.locator("[data-row=B] rect.minus")).to_be_visible()


def test_names_stay_text_in_both_languages_and_fit_a_telephone(blank):
    names = ["<img src=x>{0}&lt;", "\"'></h2>{{7*7}}扎门乌德"]
    addresses = []
    blank.on("request", lambda request: addresses.append(request.url))
    blank.set_viewport_size({"width": 340, "height": 700})
    with served("panel", "--lang", "en", "--stations", *names) as server:
        blank.goto(server.url)
        for hint, link in (("Press the block button at {} to", "中文"), ("按下{}的", "English")):
            expect(blank.locator(".nameplate bdi")).to_have_text(names)
            expect(blank.locator("#hint")).to_contain_text(hint.format(names[0]))
            assert blank.locator("main img").count() == 0
            assert blank.evaluate("document.documentElement.scrollWidth") == 340
            blank.get_by_role("link", name=link).click()
        # The journals are out of sight, so the refusal comes to the user.
        advised(blank, "A press block")
        control(blank, "A press restore").click()
        expect(blank.locator("#message")).to_contain_text("nothing to cancel or restore")
    assert {urlsplit(each).netloc for each in addresses} == {urlsplit(server.url).netloc}


def test_a_page_that_has_lost_its_command_says_so_and_follows_a_new_one(blank):
    with served("panel", "--lang", "en") as server:
        blank.goto(server.url)
        advised(blank, "A press block")
    assert server.process.returncode == 0
    expect(blank.get_by_text("What you see is out of date")).to_be_visible()
    expect(blank.locator(".station-A")).to_have_css("filter", "grayscale(1)")
    with served("panel", "--port", urlsplit(server.url).port, "--stations", "二连", "扎门乌德"):
        expect(blank.locator("#hint")).to_contain_text("二连")
        expect(blank.locator("#name-A")).to_contain_text("二连")
