package e2e

import (
	"testing"

	"github.com/chromedp/chromedp"
)

// iPhone has what the page asks of Safari on an iPhone in Germany.
const iPhone = `
Object.defineProperties(navigator, {standalone: {value: false}, maxTouchPoints: {value: 5}});
const inLocale = Number.prototype.toLocaleString;
Number.prototype.toLocaleString = function () { return inLocale.call(this, "de-DE") };
(navigator.storage ?? {}).persist = async () => (window.askedToPersist = true);`

func TestOnAnIPhone(t *testing.T) {
	p := newTab(t, iPhone)
	p.do(chromedp.EmulateViewport(390, 844))
	p.visit(serve(t, online).URL + "/#method=custom&up=1.1&down=0.9&steps=2&view=sensitivity")
	p.says("footer", "Add to Home Screen")
	p.typeIn("up", "1,125")
	p.showsPriceOf("method=custom&up=1.125&down=0.9&steps=2")

	p.click("#open-share")
	p.until(element("#share-link"))
	p.until(`[...document.querySelectorAll("input, select, ` +
		`textarea")].every((c) => parseFloat(getComputedStyle(c).fontSize) >= 16)`)
	p.click("#share [data-close]")

	p.click("#open-saved")
	p.says("#saved", "after a week without a visit")
	p.do(chromedp.KeyEvent("Homework\r"))
	p.until("window.askedToPersist")
}

// The page's clock runs twenty times too fast here, so that a minute of typing takes three seconds.
func TestHistoryWritesStayUnderSafarisLimit(t *testing.T) {
	p := newTab(t, `
		const now = performance.now.bind(performance), later = setTimeout;
		performance.now = () => 20 * now();
		window.setTimeout = (f, ms, ...rest) => later(f, ms / 20, ...rest);
		window.writes = [];
		for (const name of ["pushState", "replaceState"]) history[name] = () => writes.push(performance.now());`)
	p.visit(serve(t, online).URL + "/#steps=1")
	p.run(`(async () => {
		const spot = document.querySelector("[name=spot]");
		for (let i = 0; writes.length < 130; i++) {
			spot.value = 100 + i / 100;
			spot.dispatchEvent(new Event("input", {bubbles: true}));
			await new Promise((resolve) => setTimeout(resolve, 200));
		}
	})()`)
	most := eval[int](p,
		`Math.max(...writes.map((from) => writes.filter((at) => at >= from && at < from + 30000).length))`)
	if most >= 100 {
		t.Errorf("%d writes in 30 s", most)
	}
}
