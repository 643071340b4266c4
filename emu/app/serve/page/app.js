// The page's form, its connection to the student's machine, and their files.

import { Terminal } from "./terminal.js";

/** The server's close code for a page that has lost its terminal. */
const DISPLACED = 4000;
const KEYS_A_MESSAGE = 2000;

/** @param {string} id */
const part = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {string} id */
const field = (id) => /** @type {HTMLInputElement} */ (part(id));
const keyboard = /** @type {HTMLTextAreaElement} */ (part("keyboard"));

/** @type {WebSocket | undefined} */
let socket;
let largestUpload = 0;

const terminal = new Terminal(part("screen"), keyboard, (keys) => {
  if (socket?.readyState === WebSocket.CLOSED) return void attempt(refresh);
  const characters = [...keys];
  while (socket?.readyState === WebSocket.OPEN && characters.length) {
    socket.send(characters.splice(0, KEYS_A_MESSAGE).join(""));
  }
});

/** Shows why a task failed, if it does.
 * @param {() => Promise<unknown>} task */
async function attempt(task) {
  part("notice").textContent = "";
  await task().catch((error) => (part("notice").textContent = error.message));
}

/** @param {string} path @param {RequestInit} [options] */
async function ask(path, options) {
  const response = await fetch(path, options).catch(() => Promise.reject(Error("The server does not answer.")));
  if (!response.ok) throw Error(await response.text());
  return response;
}

function connect() {
  socket = new WebSocket(new URL("terminal", location.href.replace(/^http/, "ws")));
  socket.binaryType = "arraybuffer";
  socket.onopen = () => terminal.reset();
  socket.onmessage = ({ data }) => terminal.write(data);
  socket.onclose = ({ code }) => {
    const cause = code === DISPLACED ? "Your terminal is open elsewhere, or this page fell behind." : "The line has dropped.";
    part("notice").textContent = `${cause} Press a key in it to go on here.`;
  };
}

/** @typedef {{machine: string, shell: string}} Choice */

async function refresh() {
  /** @type {{shells: string[], needsCode: boolean, largestUpload: number, choice: Choice | null, fixed: Choice | null}} */
  const state = await (await ask("state")).json();
  largestUpload = state.largestUpload;
  part("shell").replaceChildren(...state.shells.map((name) => new Option(name)));
  field("machine").value = (state.fixed ?? state.choice)?.machine ?? "pdp11";
  field("shell").value = (state.fixed ?? state.choice)?.shell ?? "mashey";
  field("machine").disabled = field("shell").disabled = state.fixed !== null;
  part("code-label").hidden = !state.needsCode || state.choice !== null;
  part("files").hidden = state.choice === null;
  part("start").textContent = state.choice ? "Restart" : "Start";
  if (state.choice === null) {
    terminal.reset();
    const advice = state.fixed ? "The class shares this machine. Press Start." : "Choose a machine and a shell, and press Start.";
    return terminal.write(new TextEncoder().encode(advice).buffer);
  }
  if (!socket || socket.readyState === WebSocket.CLOSED) connect();
  keyboard.focus();
}

/** @param {string} path */
const fileAddress = (path) => `files/${encodeURIComponent(path)}`;

/** @param {string} folder empty, or ending in a slash @param {string[]} names */
function showNames(folder, names) {
  part("names").replaceChildren(...names.map((name) => {
    const link = Object.assign(document.createElement("a"), { href: fileAddress(folder + name), textContent: name });
    link.onclick = (event) => {
      event.preventDefault();
      attempt(() => open(folder, name));
    };
    return link;
  }));
  if (names.length === 0) part("names").textContent = "(none)";
}

/** Downloads a file, or lists a directory.
 * @param {string} folder @param {string} name */
async function open(folder, name) {
  const response = await ask(fileAddress(folder + name));
  if (!response.headers.has("Content-Disposition")) return showNames(`${folder}${name}/`, await response.json());
  const href = URL.createObjectURL(await response.blob());
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

const listHome = async () => showNames("", await (await ask("files")).json());

part("join").onsubmit = (event) => {
  event.preventDefault();
  const body = JSON.stringify(Object.fromEntries(["machine", "shell", "code"].map((id) => [id, field(id).value])));
  attempt(() => ask("join", { method: "POST", headers: { "Content-Type": "application/json" }, body }).then(refresh));
};
part("list").onclick = () => attempt(listHome);
part("upload").onchange = () => attempt(async () => {
  const files = [...(field("upload").files ?? [])];
  field("upload").value = "";
  for (const file of files) {
    if (file.size > largestUpload) throw Error(`${file.name} is larger than ${largestUpload / 1024} KB.`);
    await ask(fileAddress(file.name), { method: "PUT", body: file });
  }
  await listHome();
});
attempt(refresh);
