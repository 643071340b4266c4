// What the page's scripts share: its parts, and asking the server.

const TOO_MANY_REQUESTS = 429;
const MOST_TRIES = 12;

/** @param {string} id */
export const part = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {string} id */
export const field = (id) => /** @type {HTMLInputElement} */ (part(id));

/** Shows why a task failed, if it does.
 * @param {() => Promise<unknown>} task */
export async function attempt(task) {
  part("notice").textContent = "";
  await task().catch((error) => (part("notice").textContent = error.message));
}

/** It asks again if the server had no turn for it, as when a neighbour is trying wrong codes.
 * @param {string} path @param {RequestInit} [options] */
export async function ask(path, options) {
  for (let tries = 1; ; tries++) {
    const response = await fetch(path, options).catch(() => Promise.reject(Error("The server does not answer.")));
    if (response.ok) return response;
    if (response.status !== TOO_MANY_REQUESTS || tries === MOST_TRIES) throw Error(await response.text());
    part("notice").textContent = "Waiting for a turn, as many wrong codes are being tried...";
  }
}
