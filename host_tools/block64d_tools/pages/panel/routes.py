"""The page and its requests. Only the page's own script is meant to use them."""

import asyncio
import contextlib
from collections.abc import Mapping
from functools import partial

from aiohttp import web
from aiohttp.typedefs import Handler

from block64d_tools.errors import UserError
from block64d_tools.formats import textfile
from block64d_tools.formats.ends import Station
from block64d_tools.formats.scenario.parser import parse_scenario
from block64d_tools.language import Phrase, tr
from block64d_tools.pages.panel import controls, set_up
from block64d_tools.pages.panel.driver import FRAME_S, SPEEDS, Driver
from block64d_tools.pages.panel.interlocking import RefusedError
from block64d_tools.pages.panel.lessons import LESSONS
from block64d_tools.pages.panel.playback import Playback
from block64d_tools.pages.panel.relay_names import RELAY_NAMES
from block64d_tools.pages.panel.scenario_saving import scenario_lines
from block64d_tools.pages.panel.view import Frame
from block64d_tools.pages.panel.world import World
from block64d_tools.pages.web.application import make_application, open_websocket, render

_LONGEST_FILE_NAME = 80
_ALWAYS_CHOSEN = ("rules", "bell", "start")


def make_panel(
    driver: Driver, names: Mapping[Station, str | Phrase], target: str
) -> web.Application:
    app = make_application(__package__)
    app.middlewares.append(_explain_refusals)
    app.router.add_get("/", partial(_page, names, target))
    app.router.add_get("/live", partial(_live, driver))
    app.router.add_post("/work", partial(_work, driver))
    app.router.add_post("/speed", partial(_set_speed, driver))
    app.router.add_post("/start", partial(_start_afresh, driver))
    app.router.add_post("/play", partial(_play, driver))
    app.router.add_post("/lesson", partial(_begin_lesson, driver))
    app.router.add_post("/lesson/move", partial(_move_lesson, driver))
    app.router.add_post("/stop", partial(_stop_playing, driver))
    app.router.add_post("/save", partial(_save, driver))
    return app


@web.middleware
async def _explain_refusals(request: web.Request, handler: Handler) -> web.StreamResponse:
    try:
        return await handler(request)
    except RefusedError as refusal:
        raise web.HTTPConflict(text=refusal.phrase.say()) from None
    except UserError as error:
        raise web.HTTPBadRequest(text=str(error)) from None


async def _page(
    names: Mapping[Station, str | Phrase], target: str, request: web.Request
) -> web.Response:
    return render(
        request,
        "panel.html",
        names={station: str(name) for station, name in names.items()},
        target=target,
        speeds=SPEEDS,
        lessons=LESSONS.values(),
        relay_names=RELAY_NAMES,
        delays=controls.DELAYS,
        noises=controls.NOISES,
        size_limit=textfile.SIZE_LIMIT,
    )


async def _live(driver: Driver, request: web.Request) -> web.WebSocketResponse:
    socket = await open_websocket(request)
    sending = asyncio.create_task(_send_changes(driver, socket))
    driver.watchers += 1
    try:
        async for _ in socket:
            pass  # the page sends nothing, but only reading notices that it has gone
    finally:
        driver.watchers -= 1
        sending.cancel()
    return socket


async def _send_changes(driver: Driver, socket: web.WebSocketResponse) -> None:
    sent: Frame = {}
    with contextlib.suppress(ConnectionError):
        while True:
            frame = driver.frame
            changes = {key: part for key, part in frame.items() if sent.get(key, ...) != part}
            if changes:
                await socket.send_json(changes)
            sent = frame
            await asyncio.sleep(FRAME_S / 2)


async def _work(driver: Driver, request: web.Request) -> web.Response:
    name = _choice(request, "control", tuple(controls.CONTROLS))
    await asyncio.wrap_future(driver.submit(lambda world: controls.work(world, name)))
    return web.Response()


async def _set_speed(driver: Driver, request: web.Request) -> web.Response:
    driver.speed = float(_choice(request, "speed", tuple(map(str, SPEEDS))))
    return web.Response()


async def _start_afresh(driver: Driver, request: web.Request) -> web.Response:
    chosen = {
        name: _choice(request, name, valid)
        for name, valid in set_up.CHOICES.items()
        if name in request.query or name in _ALWAYS_CHOSEN
    }
    driver.start_afresh(set_up.opening_of(chosen))
    return web.Response()


async def _begin_lesson(driver: Driver, request: web.Request) -> web.Response:
    driver.start_afresh(LESSONS[_choice(request, "name", tuple(LESSONS))])
    return web.Response()


async def _move_lesson(driver: Driver, request: web.Request) -> web.Response:
    how = _choice(request, "how", ("play", "step", "pause", "leave"))

    def move(world: World) -> None:
        if not world.lesson:
            raise RefusedError(Phrase("No lesson is playing."))
        if how == "leave":
            world.take_over()
        elif how == "pause":
            world.lesson.pause()
        else:
            world.lesson.go_on(one_step=how == "step")
            driver.speed = driver.speed or 1

    await asyncio.wrap_future(driver.submit(move))
    return web.Response()


async def _play(driver: Driver, request: web.Request) -> web.Response:
    name = textfile.printable(request.query.get("name", "scenario"))[:_LONGEST_FILE_NAME]
    try:
        data = await request.content.readexactly(textfile.SIZE_LIMIT + 1)
    except asyncio.IncompleteReadError as within_limit:
        data = within_limit.partial
    scenario = parse_scenario(textfile.decode(data, name, has_comments=True), name)
    driver.start_afresh(scenario)
    return web.Response()


async def _stop_playing(driver: Driver, _request: web.Request) -> web.Response:
    def stop(world: World) -> None:
        if isinstance(world.script, Playback):
            world.script.stop()

    await asyncio.wrap_future(driver.submit(stop))
    return web.Response()


async def _save(driver: Driver, request: web.Request) -> web.Response:
    opening, moments = await asyncio.wrap_future(
        driver.submit(lambda world: (world.scenario, world.recording.moments()))
    )
    lines = scenario_lines(opening, moments)
    text = ""
    # A line at a time: a thread cannot be stopped, and Ctrl-C must not wait for a long recording.
    while line := await asyncio.to_thread(next, lines, ""):
        text += line
    return web.Response(text=text)


def _choice(request: web.Request, name: str, valid: tuple[str, ...]) -> str:
    value = request.query.get(name, "")
    if value not in valid:
        problem = tr('"{name}" is missing or unknown.', name=name)
        raise UserError(problem)
    return value
