// Measures the room that the style sheets give the views, so that the calculator need not know their rules.

import { byId } from "./dom.js";

/** @param {string} part */
function widthOf(part) {
  return byId(`ruler-${part}`).clientWidth;
}

/** The view's width and that of one of a pair, then the table's columns beside its panel and in one of a pair. */
export function measure() {
  const columnsIn = (/** @type {string} */ part) => Math.floor((widthOf(part) - widthOf("levels")) / widthOf("column"));
  // Where nothing is laid out yet, a 0 leaves it to the calculator.
  return [byId("view").clientWidth, widthOf("half"), columnsIn("table"), columnsIn("half")].map((n) => String(n || 0));
}
