// Draws the relay set's timing chart. Places are in hundredths of its width.

const SIGNS = { plus: "+", minus: "−" };
// A narrower pulse has room for its sign alone.
const NAMED_WIDTH_PX = 38;

function shape(name, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.textContent = text;
  return element;
}

function barShapes([, kind, from, to], widthPx) {
  const [level, signal] = kind.split(" ");
  const bar = shape("rect", { class: level, x: `${from}%`, width: `${to - from}%` });
  if (!signal) return [bar];
  const name = document.getElementById("pulse-names").content.querySelector(`[data-signal=${signal}]`);
  const label = (text, y) => shape("text", { class: level, x: `${(from + to) / 2}%`, y }, text);
  const isWide = ((to - from) / 100) * widthPx >= NAMED_WIDTH_PX;
  const [onBar, beside] = level === "plus" ? [12, 26] : [26, 11];
  return [bar, label(SIGNS[level], onBar), ...(isWide ? [label(name.textContent, beside)] : [])];
}

export function drawChart(chart) {
  if (!chart) return;
  const traces = [...document.querySelectorAll("[data-row]")];
  const widthPx = traces[0].clientWidth;
  for (const trace of traces) {
    const bars = chart.bars.filter(([row]) => row === trace.dataset.row);
    trace.replaceChildren(
      ...bars.flatMap((bar) => barShapes(bar, widthPx)),
      ...chart.gaps.map((x) => shape("line", { x1: `${x}%`, x2: `${x}%`, y2: "100%" })),
    );
  }
  const moves = chart.moves.map((move) => Object.assign(document.createElement("b"), { textContent: move }));
  document.getElementById("moves").replaceChildren(...moves.reverse());
}
