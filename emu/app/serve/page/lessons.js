// The lesson beside the terminal, and the button that checks its exercise.

const menu = /** @type {HTMLSelectElement} */ (document.getElementById("lessons"));
const [article, form, verdict] = ["lesson", "check", "verdict"].map((id) => /** @type {HTMLElement} */ (document.getElementById(id)));
const file = /** @type {HTMLInputElement} */ (document.getElementById("answer"));

/** @type {{title: string, shell: string, html: string}[]} */
const lessons = await (await fetch("lessons")).json();

function show() {
  // This is the server's own text. Nothing of the guest's is ever taken as HTML.
  article.innerHTML = lessons[menu.selectedIndex].html;
  article.scrollTop = 0;
  verdict.hidden = true;
  location.hash = String(menu.selectedIndex + 1);
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  verdict.hidden = false;
  verdict.textContent = "Running it...";
  const reply = fetch(`lessons/${menu.selectedIndex + 1}`, { method: "POST", body: file.value });
  verdict.textContent = await reply.then((response) => response.text(), () => "The server does not answer.");
});
menu.append(...lessons.map(({ title, shell }, index) => new Option(`${index + 1}. ${title} (${shell})`)));
const remembered = Number(location.hash.slice(1)) - 1;
menu.selectedIndex = remembered in lessons ? remembered : 0;
menu.onchange = show;
show();
