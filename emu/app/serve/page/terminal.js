// A terminal of 24 lines by 80, with as much of the VT102 as the guest's editors use.
// What the guest prints only ever becomes text nodes.

const ROWS = 24;
const COLUMNS = 80;
const SCROLLBACK = 1000;
const LONGEST_ESCAPE = 20;

/** @typedef {{character: string, isReverse: boolean}} Cell */

/** @type {Record<string, string | undefined>} */
const KEYS = {
  Enter: "\r", Backspace: "\x7f", Tab: "\t", Escape: "\x1b", Delete: "\x1b[3~", Home: "\x1b[H", End: "\x1b[F",
  ArrowUp: "\x1b[A", ArrowDown: "\x1b[B", ArrowRight: "\x1b[C", ArrowLeft: "\x1b[D", PageUp: "\x1b[5~", PageDown: "\x1b[6~",
};

/** @param {number} count @returns {Cell[]} */
const blanks = (count) => Array(Math.max(count, 0)).fill({ character: " ", isReverse: false });
/** @param {number} count */
const blankRows = (count) => Array.from({ length: count }, () => blanks(COLUMNS));
/** @param {number} value @param {number} count */
const within = (value, count) => Math.max(0, Math.min(count - 1, value));

/** @param {Cell[]} cells @param {number} [cursor] */
function drawRow(cells, cursor) {
  const row = document.createElement("div");
  cells.forEach(({ character, isReverse }, column) => {
    const style = column === cursor ? "cursor" : isReverse ? "reverse" : "";
    if (row.lastElementChild?.className !== style) {
      row.append(Object.assign(document.createElement("span"), { className: style }));
    }
    row.lastElementChild?.append(character);
  });
  row.normalize();
  return row;
}

export class Terminal {
  #rows = blankRows(ROWS);
  /** Rows that have scrolled off since the last drawing. @type {Cell[][]} */
  #departed = [];
  #row = 0;
  /** COLUMNS while a wrap is pending. */
  #column = 0;
  #isReverse = false;
  #escape = "";
  #decoder = new TextDecoder();
  #isDrawn = true;
  #screen;

  /** @param {HTMLElement} screen @param {HTMLTextAreaElement} keyboard @param {(keys: string) => void} send */
  constructor(screen, keyboard, send) {
    this.#screen = screen;
    screen.onclick = () => getSelection()?.isCollapsed && keyboard.focus({ preventScroll: true });
    keyboard.onkeydown = (event) => {
      const keys = keysOf(event);
      if (keys === undefined) return;
      event.preventDefault();
      send(keys);
    };
    // The browser would be slow to lay a long paste out in the text area.
    keyboard.onpaste = (event) => {
      event.preventDefault();
      send(event.clipboardData?.getData("text/plain").replace(/\r?\n/g, "\r") ?? "");
    };
    // Ordinary characters and composed ones arrive this way.
    const flush = () => {
      send(keyboard.value.replaceAll("\n", "\r"));
      keyboard.value = "";
    };
    keyboard.oninput = (event) => event instanceof InputEvent && !event.isComposing && flush();
    keyboard.addEventListener("compositionend", flush);
    this.reset();
  }

  reset() {
    [this.#rows, this.#departed, this.#row, this.#column] = [blankRows(ROWS), [], 0, 0];
    [this.#isReverse, this.#escape] = [false, ""];
    this.#screen.replaceChildren(...this.#rows.map((cells) => drawRow(cells)));
  }

  /** @param {ArrayBuffer} bytes */
  write(bytes) {
    for (const character of this.#decoder.decode(bytes, { stream: true })) this.#take(character);
    this.#departed = this.#departed.slice(-SCROLLBACK);
    if (this.#isDrawn) requestAnimationFrame(() => this.#draw());
    this.#isDrawn = false;
  }

  /** @param {string} character */
  #take(character) {
    if (character === "\x1b") this.#escape = character;
    else if (this.#escape && character >= " ") this.#continueEscape(character);
    else if (character === "\r") this.#column = 0;
    else if (character === "\n") this.#lineFeed();
    else if (character === "\b") this.#column = within(this.#column - 1, COLUMNS);
    else if (character === "\t") this.#column = within((this.#column | 7) + 1, COLUMNS);
    else if (character >= " " && character !== "\x7f") this.#print(character);
  }

  /** @param {string} character */
  #print(character) {
    if (this.#column === COLUMNS) {
      this.#column = 0;
      this.#lineFeed();
    }
    this.#rows[this.#row][this.#column++] = { character, isReverse: this.#isReverse };
  }

  #lineFeed() {
    if (this.#row < ROWS - 1) {
      this.#row++;
    } else {
      this.#departed.push(...this.#rows.splice(0, 1));
      this.#rows.push(blanks(COLUMNS));
    }
  }

  /** @param {string} character */
  #continueEscape(character) {
    const sequence = this.#escape.slice(1) + character;
    const isUnfinished = /^\[[0-?]*$/.test(sequence) && sequence.length < LONGEST_ESCAPE;
    this.#escape = isUnfinished ? `\x1b${sequence}` : "";
    const [, numbers, command] = /^\[([\d;]*)([@-~])$/.exec(sequence) ?? [];
    if (command) this.#obey(command, numbers.split(";").map(Number));
  }

  /** @param {string} command @param {number[]} numbers */
  #obey(command, numbers) {
    const [first, second = 0] = numbers;
    const [row, column, cells] = [this.#row, within(this.#column, COLUMNS), this.#rows[this.#row]];
    const count = Math.min(first || 1, COLUMNS);
    const moves = { A: [-count, 0], B: [count, 0], C: [0, count], D: [0, -count], H: [first - 1 - row, second - 1 - column] };
    const move = Object.entries(moves).find(([name]) => name === command)?.[1];
    if (move) [this.#row, this.#column] = [within(row + move[0], ROWS), within(column + move[1], COLUMNS)];
    if (command === "m") this.#isReverse = numbers.at(-1) === 7;
    if (command === "J") this.#rows = this.#rows.map((kept, at) => (first === 2 || (first ? at < row : at > row) ? blanks(COLUMNS) : kept));
    if (command === "J" || command === "K") cells.fill(blanks(1)[0], first ? 0 : column, first === 1 ? column + 1 : COLUMNS);
    if (command === "@") cells.splice(column, 0, ...blanks(count));
    if (command === "P") cells.splice(column, count);
    if (command === "L") this.#rows.splice(row, 0, ...blankRows(count));
    if (command === "M") this.#rows.splice(row, count);
    cells.splice(0, cells.length, ...[...cells, ...blanks(COLUMNS)].slice(0, COLUMNS));
    this.#rows = [...this.#rows, ...blankRows(ROWS - Math.min(ROWS, this.#rows.length))].slice(0, ROWS);
  }

  #draw() {
    const screen = this.#screen;
    [...screen.children].slice(-ROWS).forEach((row) => row.remove());
    screen.append(...this.#departed.splice(0).map((cells) => drawRow(cells)));
    [...screen.children].slice(0, -SCROLLBACK).forEach((row) => row.remove());
    screen.append(...this.#rows.map((cells, row) => drawRow(cells, row === this.#row ? within(this.#column, COLUMNS) : undefined)));
    screen.scrollTop = screen.scrollHeight;
    this.#isDrawn = true;
  }
}

/** What a key sends, unless the browser should deal with it. Ctrl-V stays the browser's, to paste.
 * @param {KeyboardEvent} event */
function keysOf({ key, ctrlKey, altKey, shiftKey, metaKey, isComposing }) {
  if (metaKey || isComposing || (ctrlKey && altKey) || (shiftKey && key === "Tab")) return undefined;
  if (ctrlKey && /^[a-uw-z@[\\\]^_ ]$/.test(key)) return String.fromCharCode(key.charCodeAt(0) & 0x1f);
  if (altKey && /^[a-z<>]$/.test(key)) return `\x1b${key}`;
  return KEYS[key];
}
