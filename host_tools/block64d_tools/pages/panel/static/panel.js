// Sends what the user does to the server, and hands what comes back to draw.js.

import { Bells } from "./bell.js";
import { all, byId, draw, language, pick } from "./draw.js";

const RECONNECT_MS = 1000;

const bells = new Bells();
const latest = {};
let wantsLessonFocus = false;
let lastRequest = Promise.resolve();

function connect() {
  const socket = new WebSocket(`ws://${location.host}/live`);
  // The command may have been started again with other names or boards.
  socket.onopen = () => latest.status === "lost" && location.reload();
  socket.onmessage = (message) => take(JSON.parse(message.data));
  socket.onclose = () => {
    take({ status: "lost" });
    setTimeout(connect, RECONNECT_MS);
  };
}

// A message holds only the parts of the frame that have changed.
function take(changes) {
  if (changes.timeline && latest.timeline) pointOutRefusal(changes.timeline, latest.timeline);
  Object.assign(latest, changes);
  for (const [part, value] of Object.entries(changes)) draw[part](value);
  if (wantsLessonFocus && changes.lesson?.step === 1 && latest.status === "running") {
    wantsLessonFocus = false;
    byId("lesson-toggle").focus({ preventScroll: true });
  }
  const isLive = latest.status === "running" && latest.speed > 0 && latest.lesson?.state !== "paused";
  bells.ring(["A", "B"].filter((station) => isLive && latest.states[`${station} bell`] === "on"));
}

// In a small window the journals may be out of sight, and a refusal would go unexplained.
function pointOutRefusal(entries, earlier) {
  const known = new Set(earlier.map((entry) => entry.id));
  const refusal = entries.find((entry) => entry.tone === "refusal" && !known.has(entry.id));
  const { top } = byId("timeline").getBoundingClientRect();
  if (refusal && !latest.lesson && (top < 0 || top > innerHeight * 0.8)) {
    const phrases = [refusal.name, refusal.text, refusal.explanation].filter(Boolean);
    say(phrases.map(pick).join(" · "));
  }
}

function say(text) {
  byId("message-text").textContent = text;
  byId("message").hidden = !text;
}

// Gives the answer's text, or null after a refusal.
async function post(path, query = {}, body = undefined) {
  const address = `${path}?${new URLSearchParams({ ...query, lang: language })}`;
  try {
    const response = await fetch(address, { method: "POST", body });
    const text = await response.text();
    say(response.ok ? "" : text);
    return response.ok ? text : null;
  } catch (error) {
    if (latest.status !== "lost") say(error.message);
    return null;
  }
}

// One at a time, so that two quick actions cannot change places.
function postInTurn(...request) {
  lastRequest = lastRequest.then(() => post(...request));
}

async function save() {
  if (!byId("saving").hidden) return;
  byId("saving").hidden = false;
  await lastRequest;
  const text = await post("/save");
  byId("saving").hidden = true;
  if (text === null) return;
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.download = "panel.scn";
  link.click();
  URL.revokeObjectURL(link.href);
}

function play() {
  const input = byId("file");
  const [file] = input.files;
  if (!file) return;
  // One byte past the limit is enough for the server to refuse it.
  postInTurn("/play", { name: file.name }, file.slice(0, Number(input.dataset.limit) + 1));
  input.value = "";
  scrollTo(0, 0);
}

// Its buttons cannot take the focus until the instruments have started.
function beginLesson(name) {
  postInTurn("/lesson", { name });
  scrollTo(0, 0);
  wantsLessonFocus = true;
}

function toggleLesson() {
  const how = { playing: "pause", paused: "play" }[latest.lesson.state];
  if (how) postInTurn("/lesson/move", { how });
  else byId("lessons").showModal();
}

function mute(isMuted) {
  byId("mute").ariaPressed = isMuted;
  sessionStorage.setItem("muted", isMuted);
  bells.mute(isMuted);
}

for (const button of all("[data-work]")) {
  button.onclick = () => {
    const { work, undo } = button.dataset;
    postInTurn("/work", { control: undo && button.classList.contains("in-effect") ? undo : work });
  };
}
for (const button of all("[data-speed]")) {
  button.onclick = () => postInTurn("/speed", { speed: button.dataset.speed });
}
byId("settings").onsubmit = (event) => {
  event.preventDefault();
  postInTurn("/start", Object.fromEntries(new FormData(event.target)));
  scrollTo(0, 0);
};
for (const button of all("[data-lesson]")) {
  button.onclick = () => beginLesson(button.dataset.lesson);
}
byId("list-lessons").onclick = () => byId("lessons").showModal();
byId("find-set-up").onclick = () => byId("settings").elements[0].focus();
byId("lesson-toggle").onclick = toggleLesson;
byId("lesson-next").onclick = () => postInTurn("/lesson/move", { how: "step" });
byId("lesson-again").onclick = () => beginLesson(latest.lesson.name);
byId("lesson-leave").onclick = () => postInTurn("/lesson/move", { how: "leave" });
// A relay set has only the pulse line.
byId("settings").onchange = ({ target }) => {
  const { line, far } = byId("settings").elements;
  if (target === far && far.value === "relay") line.value = "pulses";
  if (target === line && line.value === "serial") far.value = "instrument";
};
byId("save").onclick = save;
byId("play").onclick = () => byId("file").click();
byId("file").onchange = play;
byId("stop").onclick = () => postInTurn("/stop");
byId("dismiss").onclick = () => say("");
byId("mute").onclick = () => mute(byId("mute").ariaPressed !== "true");
addEventListener("resize", () => draw.chart(latest.chart));
addEventListener("click", () => bells.allow());

mute(sessionStorage.getItem("muted") === "true");
connect();
