// The Saved scenarios dialog.

import { goTo } from "./address.js";
import { byId, dialog } from "./dom.js";
import { download } from "./offer.js";
import { currentLink } from "./page.js";
import { decode, encode, keep, load, merge } from "./store.js";

/** @typedef {import("./store.js").Saved} Saved */

const MOST_BYTES = 2_000_000;
const MOST_SCENARIOS = 2000;

/** @type {Saved | undefined} */
let deleted;

/** @param {string} message */
function say(message) {
  byId("saved-status").textContent = message;
}

/** @param {unknown} error */
function reason(error) {
  return error instanceof Error ? error.message : String(error);
}

/**
 * Runs something on the list, or says why the list cannot be read.
 * @param {(list: Saved[]) => void} use
 */
function withList(use) {
  try {
    use(load());
  } catch (error) {
    say(`The saved scenarios cannot be read, and were left as they are: ${reason(error)}.`);
  }
}

/**
 * @param {Saved[]} list
 * @param {string} done what to say
 */
function change(list, done) {
  if (list.length > MOST_SCENARIOS) {
    return say(`Nothing was added: at most ${MOST_SCENARIOS} scenarios can be kept. Delete some first.`);
  }
  const unkept = "But the browser's storage is blocked or full, so this lasts only until the page closes.";
  say(keep(list) ? done : `${done} ${unkept} Export to keep it.`);
  draw(list);
}

/** @param {Saved[]} list */
function draw(list) {
  byId("saved-undo").hidden = !deleted;
  byId("saved-list").replaceChildren(...list.map((saved) => {
    const link = Object.assign(document.createElement("a"), { href: `#${saved.link}`, textContent: saved.name });
    link.onclick = (event) => {
      event.preventDefault();
      dialog("saved").close();
      goTo(saved.link);
    };
    const remove = Object.assign(document.createElement("button"), { textContent: "Delete" });
    remove.setAttribute("aria-label", `Delete ${saved.name}`);
    remove.onclick = () => withList((now) => {
      deleted = saved;
      change(now.filter(({ name }) => name !== saved.name), `Deleted “${saved.name}”.`);
      byId("saved-undo").focus();
    });
    const item = document.createElement("li");
    item.append(link, remove);
    return item;
  }));
}

/** @param {File} file */
async function importFile(file) {
  try {
    if (file.size > MOST_BYTES) throw new Error("it is over 2 MB");
    const bytes = new Uint8Array(await file.arrayBuffer());
    // Windows editors may save it again as UTF-16.
    const encoding = { 0xff: "utf-16le", 0xfe: "utf-16be" }[bytes[0]] ?? "utf-8";
    const more = decode(new TextDecoder(encoding, { fatal: true }).decode(bytes));
    if (more.length > MOST_SCENARIOS) throw new Error(`it has more than ${MOST_SCENARIOS} scenarios`);
    withList((list) => {
      const merged = merge(list, more);
      change(merged, `Imported ${merged.length - list.length} new of the file's ${more.length}.`);
    });
  } catch (error) {
    say(`${file.name} was not imported: ${error instanceof TypeError ? "it is not UTF-8 text" : reason(error)}.`);
  }
}

export function watchSaved() {
  const name = /** @type {HTMLInputElement} */ (byId("save-name"));
  const picker = /** @type {HTMLInputElement} */ (byId("saved-import"));
  byId("open-saved").addEventListener("click", () => {
    say("");
    withList(draw);
    dialog("saved").showModal();
    name.focus();
  });
  // Not a form's submit event, which a sandbox may withhold.
  const save = async () => {
    if (!name.value.trim()) return say("Type a name first.");
    say("Waiting for the calculator…");
    const saved = { name: name.value.trim(), link: await currentLink() };
    withList((list) => {
      const merged = merge(list, [saved]);
      change(merged, merged.length > list.length ? `Saved “${merged.at(-1)?.name}”.` : "That is saved already.");
      name.value = "";
    });
  };
  byId("save").addEventListener("click", save);
  name.addEventListener("keydown", (event) => event.key === "Enter" && save());
  byId("saved-undo").addEventListener("click", () => withList((list) => {
    const restored = merge(list, deleted ? [deleted] : []);
    deleted = undefined;
    change(restored, "Restored.");
  }));
  byId("saved-export").addEventListener("click", () => withList((list) => {
    if (list.length === 0) say("There is nothing to export yet.");
    else void download("trellis-scenarios.json", new Blob([encode(list)], { type: "application/json" }));
  }));
  picker.addEventListener("change", async () => {
    for (const file of picker.files ?? []) await importFile(file);
    picker.value = "";
  });
}
