// Shows one moment of the story that page.rs put in this page. The guest's words only ever become text nodes.

/** @typedef {{time: number, pid: number, program: string, call: string, sentence: string, scene: number,
 *   output: number, pointer: [line: number, column: number] | null}} Moment */
/** @typedef {{pid: number, depth: number, command: string, state: string}} Process */
/** @typedef {{name: string, offset: number | null, fill: [number, number] | null, holders: string}} OpenFile */
/** @typedef {{program: string, command: string, start: number, end: number}} Life */

const LANE_HEIGHT = 23;
const MOST_LANES = 10;
const CALLS_SHOWN = 40;

/** @param {string} id */
const part = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
const slider = /** @type {HTMLInputElement} */ (part("slider"));

/** @type {{title: string, lines: string[], events: Moment[], lineChanges: number[], lives: Life[], output: string,
 *   scenes: {processes: number[], files: number[]}[], processes: Process[], files: OpenFile[]}} */
const story = JSON.parse(part("story").textContent ?? "");
const last = story.events.length - 1;
const duration = Math.max(story.events[last].time, 1);
let at = 0;

/** @param {string} text @param {string} [style] @param {(Node | string)[]} more */
function row(text, style = "", ...more) {
  const element = document.createElement("div");
  element.className = style;
  element.append(text, ...more);
  return element;
}

/** Scrolls to the row marked as current, or else to the end.
 * @param {string} id @param {HTMLElement[]} rows */
function fill(id, rows) {
  const pane = part(id);
  pane.replaceChildren(...rows);
  const now = rows.find((element) => element.className === "now");
  pane.scrollTop = now ? now.offsetTop - pane.clientHeight / 2 : id === "output" ? pane.scrollHeight : 0;
}

/** @param {OpenFile} file */
function fileRows({ name, offset, fill, holders }) {
  if (fill) {
    const gauge = Object.assign(document.createElement("progress"), { max: fill[1], value: fill[0] });
    return [row(`${name} `, "", gauge, ` ${fill[0]} bytes`), row(`  ${holders}`)];
  }
  return offset === null ? [row(`${name}: ${holders}`, "quiet")] : [row(`${name} at byte ${offset}`), row(`  ${holders}`)];
}

/** @param {number} index */
function show(index) {
  at = Math.max(0, Math.min(last, index));
  const { time, pid, sentence, scene, output, pointer } = story.events[at];
  const processes = story.scenes[scene].processes.map((number) => story.processes[number]);
  const files = story.scenes[scene].files.map((number) => story.files[number]);
  slider.value = String(at);
  part("clock").textContent = `event ${at + 1} of ${last + 1}, ${(time / 1e9).toFixed(6)} s`;
  part("sentence").textContent = sentence;
  part("cursor").style.left = `${(100 * time) / duration}%`;
  fill("file", story.lines.map((text, line) => {
    const number = String(line + 1).padStart(3);
    if (line !== pointer?.[0]) return row(`${number}  ${text}`);
    return row(`${number} ${text.slice(0, pointer[1])}▶${text.slice(pointer[1])}`, "now");
  }));
  fill("processes", processes.map((process) => {
    const branch = process.depth ? `${"  ".repeat(process.depth - 1)}└ ` : "";
    const text = `${String(process.pid).padStart(3)} ${process.state.padEnd(8)}${branch}${process.command}`;
    return row(text, process.pid === pid ? "now" : "");
  }));
  fill("files", files.flatMap(fileRows));
  fill("output", [row(story.output.slice(0, output))]);
  const recent = story.events.slice(Math.max(0, at + 1 - CALLS_SHOWN), at + 1);
  fill("calls", recent.map((event, n) => row(`${event.program} ${event.call}`, n === recent.length - 1 ? "now" : "quiet")));
}

function drawTimeline() {
  /** When each lane is next free. @type {number[]} */
  const lanes = [];
  const programs = [...new Set(story.lives.map((life) => life.program))];
  for (const { program, command, start, end } of story.lives) {
    const free = lanes.findIndex((time) => time <= start);
    const lane = free >= 0 ? free : Math.min(lanes.length, MOST_LANES - 1);
    lanes[lane] = end;
    const bar = Object.assign(row(program, "life"), { title: command });
    Object.assign(bar.style, {
      top: `${3 + lane * LANE_HEIGHT}px`,
      left: `${(100 * start) / duration}%`,
      width: `${(100 * (end - start)) / duration}%`,
      background: `hsl(${(200 + programs.indexOf(program) * 137) % 360} 65% 78%)`,
    });
    part("timeline").append(bar);
  }
  part("timeline").style.height = `${5 + lanes.length * LANE_HEIGHT}px`;
}

/** @type {Record<string, (() => void) | undefined>} */
const keys = {
  ArrowRight: () => show(at + 1),
  ArrowLeft: () => show(at - 1),
  ArrowDown: () => show(story.lineChanges.find((index) => index > at) ?? last),
  ArrowUp: () => show(story.lineChanges.findLast((index) => index < at) ?? 0),
  Home: () => show(0),
  End: () => show(last),
};
document.onkeydown = (event) => {
  if (keys[event.key]) event.preventDefault();
  keys[event.key]?.();
};
part("timeline").onclick = (event) => {
  const { left, width } = part("timeline").getBoundingClientRect();
  show(story.events.findLastIndex(({ time }) => time <= (duration * (event.clientX - left)) / width));
};
part("next").onclick = () => show(at + 1);
part("back").onclick = () => show(at - 1);
slider.max = String(last);
slider.oninput = () => show(slider.valueAsNumber);
document.title = part("title").textContent = story.title;
drawTimeline();
// A slide can link to one event, as in page.html#12.
show((Number(location.hash.slice(1)) || 1) - 1);
