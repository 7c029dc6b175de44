// Draws the parts of a frame. Nothing here decides anything about the railway.

import { drawChart } from "./chart.js";

export const language = document.documentElement.dataset.language;
export const byId = (id) => document.getElementById(id);
export const all = (selector, within = document) => [...within.querySelectorAll(selector)];
export const pick = (texts) => texts[language];

const PLAYBACK_TONES = { passed: "good", failed: "danger" };

// A screen reader repeats a text that is set again, even unchanged.
function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

function showChild(element, state) {
  for (const child of all(":scope > [data-when]", element)) {
    child.toggleAttribute("hidden", child.dataset.when !== state);
  }
}

function timelineRow(entry) {
  const row = byId("row").content.firstElementChild.cloneNode(true);
  const [time, station, text, explanation] = row.children;
  row.className = `${entry.tone} at-${entry.station}`;
  row.dataset.id = entry.id;
  time.textContent = entry.time;
  station.textContent = station.title = pick(entry.name);
  text.textContent = pick(entry.text);
  const processor = byId("processors").content.querySelector(`[data-number="${entry.processor}"]`);
  if (processor) text.append(" ", processor.cloneNode(true));
  explanation.textContent = entry.explanation ? pick(entry.explanation) : "";
  return row;
}

export const draw = {
  status(status) {
    byId("railway").dataset.status = status;
  },

  cause(cause) {
    setText(byId("cause"), cause);
  },

  clock(time) {
    setText(byId("clock"), time);
  },

  speed(speed) {
    byId("paused").hidden = speed > 0;
    for (const button of all("[data-speed]")) {
      button.ariaPressed = Number(button.dataset.speed) === speed;
    }
  },

  reached(speed) {
    byId("pace").hidden = speed === null;
    setText(byId("reached"), String(speed));
  },

  settings(settings) {
    for (const [name, value] of Object.entries(settings)) {
      byId("settings").elements[name].value = value;
    }
  },

  parts(parts) {
    byId("railway").dataset.parts = parts.join(" ");
    for (const element of all("[data-needs]")) {
      const isFitted = element.dataset.needs.split(" ").every((part) => parts.includes(part));
      element.toggleAttribute("hidden", !isFitted);
    }
  },

  states(states) {
    for (const element of all("[data-state-of]")) {
      element.dataset.state = states[element.dataset.stateOf];
      showChild(element, element.dataset.state);
    }
    for (const element of all("[data-digits-of]")) {
      setText(element, states[element.dataset.digitsOf]);
    }
  },

  in_effect(names) {
    for (const button of all("[data-work]")) {
      const isInEffect = button.classList.toggle("in-effect", names.includes(button.dataset.work));
      if (button.ariaPressed !== null) button.ariaPressed = isInEffect;
    }
  },

  trains(trains) {
    all(".train").forEach((picture, index) => {
      const train = trains[index];
      picture.setAttribute("visibility", train ? "visible" : "hidden");
      if (!train) return;
      const facing = train.towards === "B" ? 1 : -1;
      picture.setAttribute("transform", `translate(${train.at} 0) scale(${facing} 1)`);
    });
  },

  chart: drawChart,

  hint(hint) {
    byId("advice").hidden = !hint;
    setText(byId("hint"), hint ? pick(hint) : "");
  },

  advised(control) {
    for (const button of all("[data-work]")) {
      const names = [button.dataset.work, button.dataset.undo];
      button.classList.toggle("advised", names.includes(control));
    }
  },

  lesson(lesson) {
    byId("lesson").hidden = !lesson;
    if (!lesson) return;
    setText(byId("lesson-title"), pick(lesson.title));
    setText(byId("lesson-step"), `${lesson.step} / ${lesson.steps}`);
    setText(byId("lesson-text"), pick(lesson.text));
    setText(byId("lesson-failure"), lesson.failure);
    byId("slow-motion").hidden = !lesson.is_slow;
    byId("lesson-next").disabled = ["passed", "failed"].includes(lesson.state);
    for (const element of all("[data-lesson-is]")) {
      element.hidden = !element.dataset.lessonIs.split(" ").includes(lesson.state);
    }
  },

  playback(playback) {
    byId("playback").hidden = !playback;
    if (!playback) return;
    byId("playback").className = `notice row ${PLAYBACK_TONES[playback.state] ?? ""}`;
    setText(byId("playback-text"), pick(playback.text));
    byId("playback-share").value = playback.share;
    byId("playback-share").hidden = byId("stop").hidden = playback.state !== "playing";
  },

  recording_full(isFull) {
    byId("recording-full").hidden = !isFull;
  },

  // Rows that are there already stay, so that only new ones are read out.
  timeline(entries) {
    const list = byId("timeline");
    const wanted = new Set(entries.map((entry) => entry.id));
    for (const row of [...list.children]) {
      if (!wanted.has(row.dataset.id)) row.remove();
    }
    entries.forEach((entry, index) => {
      const row = list.children[index] ?? null;
      if (row?.dataset.id !== entry.id) list.insertBefore(timelineRow(entry), row);
    });
  },
};
