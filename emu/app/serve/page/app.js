// The page's form, and its connection to the student's machine.

import { offerFiles } from "./files.js";
import { ask, attempt, field, part } from "./requests.js";
import { Terminal } from "./terminal.js";

/** The server's close code for a page that has lost its terminal. */
const DISPLACED = 4000;
const BYTES_A_MESSAGE = 16_384;
/** The guest's terminal driver drops the rest of a line. */
const LONGEST_LINE = 2047;
const RETRY_MILLISECONDS = 2000;

const keyboard = /** @type {HTMLTextAreaElement} */ (part("keyboard"));

/** @type {WebSocket | undefined} */
let socket;

const terminal = new Terminal(part("screen"), keyboard, type);

/** @param {string} keys */
function type(keys) {
  if (!socket || !keys) return;
  if (socket.readyState !== WebSocket.OPEN) {
    // They are not kept for later, when another program may be reading.
    attempt(refresh);
    part("notice").textContent = "The line was down, so what you just typed was not sent.";
    return;
  }
  const encoder = new TextEncoder();
  const bytes = encoder.encode(keys);
  for (let at = 0; at < bytes.length; at += BYTES_A_MESSAGE) socket.send(bytes.subarray(at, at + BYTES_A_MESSAGE));
  if (keys.split("\r").some((line) => encoder.encode(line).length > LONGEST_LINE)) {
    part("notice").textContent = `Most programs get only the first ${LONGEST_LINE} bytes of a typed line, and that paste has a longer one. Upload it instead.`;
  }
}

function connect() {
  const line = (socket = new WebSocket(new URL("terminal", location.href.replace(/^http/, "ws"))));
  line.binaryType = "arraybuffer";
  line.onopen = () => {
    terminal.reset();
    if (part("notice").textContent?.startsWith("The line has dropped. Trying")) part("notice").textContent = "";
  };
  line.onmessage = ({ data }) => terminal.write(data);
  line.onclose = ({ code }) => {
    const lost = line.bufferedAmount > 0 ? " The end of your paste was not sent." : "";
    if (code === DISPLACED) {
      part("notice").textContent = `Your terminal is open elsewhere, or was restarted.${lost} Press a key in it to go on here.`;
    } else {
      part("notice").textContent = `The line has dropped.${lost} Trying again...`;
      reconnect();
    }
  };
}

function reconnect() {
  setTimeout(() => refresh().catch(reconnect), RETRY_MILLISECONDS);
}

/** @typedef {{machine: string, shell: string}} Choice */

async function refresh() {
  /** @type {{shells: string[], needsCode: boolean, largestUpload: number, choice: Choice | null, fixed: Choice | null}} */
  const state = await (await ask("state")).json();
  offerFiles(state.largestUpload);
  part("shell").replaceChildren(...state.shells.map((name) => new Option(name)));
  field("machine").value = (state.fixed ?? state.choice)?.machine ?? "pdp11";
  field("shell").value = (state.fixed ?? state.choice)?.shell ?? "mashey";
  field("machine").disabled = field("shell").disabled = state.fixed !== null;
  part("code-label").hidden = !state.needsCode || state.choice !== null;
  part("files").hidden = state.choice === null;
  part("start").textContent = state.choice ? "Restart" : "Start";
  if (state.choice === null) {
    if (socket) {
      // The screen stays, since it may show all that is left of some work.
      part("notice").textContent = "You are no longer in the class. Press Start to join it again.";
      return;
    }
    terminal.reset();
    const advice = state.fixed ? "The class shares this machine. Press Start." : "Choose a machine and a shell, and press Start.";
    return terminal.write(new TextEncoder().encode(advice).buffer);
  }
  if (!socket || socket.readyState === WebSocket.CLOSED) connect();
}

const enter = () => refresh().then(() => socket && keyboard.focus());

part("join").onsubmit = async (event) => {
  event.preventDefault();
  const body = JSON.stringify(Object.fromEntries(["machine", "shell", "code"].map((id) => [id, field(id).value])));
  // A second press, before the cookie has come, would take a second place.
  field("start").disabled = true;
  await attempt(async () => {
    await ask("join", { method: "POST", headers: { "Content-Type": "application/json" }, body });
    part("notice").textContent = "";
    await enter();
  });
  field("start").disabled = false;
};
// A paste that is still in the browser would go with the page.
addEventListener("beforeunload", (event) => socket?.readyState === WebSocket.OPEN && socket.bufferedAmount > 0 && event.preventDefault());
attempt(enter);
