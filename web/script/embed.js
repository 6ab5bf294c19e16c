// The compact layout, and its dealings with the page that frames it.

import { framed, pageAddress } from "./address.js";
import { byId } from "./dom.js";
import { offerText } from "./offer.js";

const newTab = /** @type {HTMLAnchorElement} */ (byId("new-tab"));

/**
 * @param {boolean} embed
 * @param {string} fullLink
 */
export function showEmbed(embed, fullLink) {
  document.body.classList.toggle("embed", embed);
  newTab.href = `${pageAddress()}#${fullLink}`;
}

// A guess, so that the full layout does not flash by while the engine loads.
showEmbed(location.hash.includes("embed=true"), "");

/**
 * Unlike a link, this tells when a sandbox forbids new tabs: by null, or in Firefox by throwing.
 * @param {string} address
 */
function opens(address) {
  try {
    return open(address, "_blank") !== null;
  } catch {
    return false;
  }
}

newTab.addEventListener("click", (event) => {
  event.preventDefault();
  if (!opens(newTab.href)) offerText(newTab.href, "This page may not open tabs. Copy the address into a new one.");
});

if (framed) {
  let reported = 0;
  new ResizeObserver(() => {
    const height = Math.ceil(document.body.getBoundingClientRect().height);
    if (height !== reported) parent.postMessage({ subject: "lti.frameResize", height }, "*");
    reported = height;
  }).observe(document.body);
}
