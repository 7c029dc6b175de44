import asyncio
from contextlib import closing
from functools import partial

import pytest
from aiohttp.test_utils import TestClient, TestServer

from block64d_tools.boards.targets import open_pair
from block64d_tools.cli import main
from block64d_tools.commands.panel import station_names
from block64d_tools.errors import UserError
from block64d_tools.formats import textfile
from block64d_tools.pages.panel.driver import Driver
from block64d_tools.pages.panel.routes import make_panel

NAMES = station_names(None)
USUAL = {"rules": "border", "bell": "rules", "start": "idle", "lang": "en"}
OPEN_HOST = partial(open_pair, "host")


def visit(action, opener=OPEN_HOST):
    async def run(driver):
        async with TestClient(TestServer(make_panel(driver, NAMES, "host"))) as client:
            return await asyncio.wait_for(action(client), 60)

    with closing(Driver(opener, NAMES)) as driver:
        driver.open()
        return asyncio.run(run(driver))


async def post(client, path, data=None, **query):
    response = await client.post(path, params=query, data=data)
    return response.status, await response.text()


async def frame_with(socket, key, is_wanted):
    while True:
        changes = await socket.receive_json()
        if key in changes and is_wanted(changes[key]):
            return changes


@pytest.mark.parametrize("names", [["", "B"], ["A", "x" * 200], ["A\x1b", "B"], ["二连", " 二连"]])
def test_bad_station_names_are_refused(names):
    with pytest.raises(UserError, match="--stations"):
        station_names(names)


@pytest.mark.parametrize(
    ("path", "query", "data", "status", "cause"),
    [
        ("/work", {"control": "A press nothing"}, None, 400, '"control"'),
        ("/work", {"control": "A press accident", "lang": "zh"}, None, 409, "破封"),
        ("/speed", {"speed": "-1"}, None, 400, '"speed"'),
        ("/start", {"rules": "border"}, None, 400, '"bell"'),
        ("/start", {**USUAL, "processors": "3"}, None, 400, '"processors"'),
        (
            "/start",
            {**USUAL, "rules": "vietnam", "section": "automatic"},
            None,
            400,
            "border rules",
        ),
        ("/lesson", {"name": "none"}, None, 400, '"name"'),
        ("/lesson/move", {"how": "step"}, None, 409, "No lesson"),
        ("/play", {"name": "a.scn"}, b"wait 1s\nA pres block\nexpect A bell=no", 400, "a.scn:2"),
        ("/play", {"name": "a.scn", "lang": "en"}, b"", 400, 'no "expect"'),
        ("/play", {"name": "a.scn"}, b"#" * (textfile.SIZE_LIMIT + 1), 400, "256 KiB"),
    ],
    ids=lambda value: "file" if isinstance(value, bytes) else None,
)
def test_a_bad_request_names_its_cause_and_loses_nothing(path, query, data, status, cause):
    async def action(client):
        await post(client, "/work", control="B key out")
        return await post(client, path, data, **query), await post(client, "/save")

    refusal, saved = visit(action)
    assert refusal[0] == status
    assert cause in refusal[1]
    assert "B key out" in saved[1]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "gb18030"])
def test_a_scenario_saved_on_windows_is_played(encoding):
    async def action(client):
        text = "# 请求闭塞\r\nA press block then 0.5s\r\nexpect B receive=yellow\r\n"
        assert await post(client, "/play", text.encode(encoding), name="请求.scn") == (200, "")
        async with client.ws_connect("/live") as socket:
            return await frame_with(socket, "playback", lambda it: it and it["state"] != "playing")

    assert visit(action)["playback"]["text"]["zh"] == "请求.scn 已通过。"


def test_a_lesson_takes_no_other_set_up(capsys):
    assert main(["panel", "--lesson", "power-cut", "--processors", "2", "--lang", "en"]) == 2
    assert "leave out --processors" in capsys.readouterr().err


def test_boards_that_cannot_start_end_the_command():
    def opener(_stations):
        raise UserError("no boards")

    with closing(Driver(opener, NAMES)) as driver, pytest.raises(UserError, match="no boards"):
        driver.open()


def test_boards_that_fail_later_are_reported_and_can_be_started_afresh():
    pairs = []

    def opener(stations):
        pairs.append(OPEN_HOST(stations))
        return pairs[-1]

    def fail(_duration_ms):
        raise UserError("the emulator has gone")

    async def action(client):
        async with client.ws_connect("/live") as socket:
            pairs[0].run = fail
            broken = await frame_with(socket, "status", "broken".__eq__)
            assert broken["cause"] == "the emulator has gone"
            assert (await post(client, "/work", control="A press block"))[0] == 409
            await post(client, "/start", rules="border", bell="rules", start="idle")
            await frame_with(socket, "status", "running".__eq__)
            assert (await post(client, "/work", control="A press block"))[0] == 200

    visit(action, opener)
