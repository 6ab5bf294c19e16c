package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func (p tab) upload(selector, path string) {
	p.t.Helper()
	path, err := filepath.Abs(path)
	p.must(err)
	p.do(chromedp.SetUploadFiles(chromedp.CSS(selector), []string{path}))
}

// download clicks something and returns the path and text of the file that arrives.
func (p tab) download(selector string) (path, text string) {
	p.t.Helper()
	dir := p.t.TempDir()
	_, err := chromedp.CallBrowser(p.ctx, cdpbrowser.SetDownloadBehavior,
		cdpbrowser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: dir})
	p.must(err)
	p.click(selector)
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
		files, _ := os.ReadDir(dir)
		if len(files) == 1 && !strings.HasSuffix(files[0].Name(), ".crdownload") && files[0].Name()[0] != '.' {
			path = filepath.Join(dir, files[0].Name())
			data, err := os.ReadFile(path)
			p.must(err)
			return path, string(data)
		}
	}
	p.t.Fatalf("%s downloaded nothing", selector)
	return "", ""
}

func tempFile(t *testing.T, name, content string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func (p tab) saveAs(name string) {
	p.t.Helper()
	p.click("#open-saved")
	p.do(chromedp.KeyEvent(name + kb.Enter))
	p.says("#saved-list", name)
}

func TestSavedScenariosSurviveAReloadAndTravelInAFile(t *testing.T) {
	p := open(t, "spot=93")
	p.saveAs("Homework")
	p.visit(eval[string](p, "location.origin"))
	p.click("#open-saved")
	p.click("#saved-list button")
	p.click("#saved-undo")
	exported, _ := p.download("#saved-export")

	other := open(t, "")
	other.saveAs("Homework")
	other.upload("#saved-import", exported)
	other.says("#saved-list", "Homework (2)")
	other.click("#saved-list li:last-child a")
	other.until(element("[name=spot]") + `.value === "93"`)
	other.showsPriceOf("spot=93")
}

func TestFormatOneStillOpens(t *testing.T) {
	p := open(t, "")
	p.click("#open-saved")
	for content, want := range map[string]string{
		`{"format": "trellis-scenarios", "version": 99}`: "newer Trellis",
		`{"format": "trel`: "cut short", "null": "not a file of",
		`{"format": "trellis-scenarios", "version": 1, "scenarios": [{"name": 1}]}`: "scenario 1 lacks",
	} {
		p.upload("#saved-import", tempFile(t, "bad.json", content))
		p.says("#saved-status", want)
	}
	p.upload("#saved-import", "testdata/scenarios-v1.json")
	p.says("#saved-list", "Week 3: <b>early</b> exercise é")
	p.click("#saved-list a")
	p.says("#results", "5.089632")
	p.says("#node", "Step 1, level -1")
}

func TestBlockedOrFullStorageBreaksNothingElse(t *testing.T) {
	for _, script := range []string{
		`Object.defineProperty(window, "localStorage", {get() { throw new DOMException("", "SecurityError") }})`,
		`Storage.prototype.setItem = () => { throw new DOMException("", "QuotaExceededError") }`,
	} {
		p := newTab(t, script)
		p.visit(serve(t, online).URL)
		p.saveAs("Kept for now")
		p.says("#saved-status", "blocked or full")
		p.click("#saved [data-close]")
		p.typeIn("spot", "90")
		p.showsPriceOf("spot=90")
	}
}
