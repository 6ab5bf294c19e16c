// The Share dialog, whose content the engine draws.

import { pageAddress } from "./address.js";
import { calculator } from "./calculator.js";
import { around, byId, dialog, paint } from "./dom.js";
import { request, showFailure } from "./page.js";

export function watchShare() {
  const form = /** @type {HTMLFormElement} */ (byId("share-form"));
  const draw = () => {
    const choices = [...new FormData(form)].flat().map(String);
    const drawn = calculator.call("share", [pageAddress(), ...request(), ...choices]);
    drawn.then((html) => dialog("share").open && paint(form, html), showFailure);
  };
  byId("open-share").addEventListener("click", () => {
    paint(form, "<p class=note>Waiting for the calculator…</p>");
    dialog("share").showModal();
    draw();
  });
  // This ends the preview, which is a second engine.
  dialog("share").addEventListener("close", () => paint(form, ""));
  form.addEventListener("input", draw);
  form.addEventListener("click", (event) => {
    const mode = around(event, "[data-all]")?.dataset.all;
    if (!mode) return;
    for (const menu of form.querySelector("fieldset")?.querySelectorAll("select") ?? []) menu.value = mode;
    draw();
  });
}
