// The student's files: listing, downloading and uploading.

import { ask, attempt, field, part } from "./requests.js";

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

/** Returns what there is to say of it, in whole lines.
 * @param {File} file @param {number} largest */
async function upload(file, largest) {
  try {
    if (file.size > largest) throw Error(`it is larger than ${largest / 1024} KB`);
    const response = await ask(fileAddress(file.name) + (field("exact").checked ? "?exact" : ""), { method: "PUT", body: file });
    return (await response.text()) || `${file.name} arrived as it is.\n`;
  } catch (error) {
    return `${file.name} was not uploaded: ${/** @type {Error} */ (error).message.replace(`${file.name}: `, "")}\n`;
  }
}

/** @param {number} largestUpload */
export function offerFiles(largestUpload) {
  part("list").onclick = () => attempt(listHome);
  part("upload").onchange = () => attempt(async () => {
    const files = [...(field("upload").files ?? [])];
    field("upload").value = "";
    part("uploaded").textContent = "";
    for (const file of files) part("uploaded").append(await upload(file, largestUpload));
    await listHome();
  });
}
