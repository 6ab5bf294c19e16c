package webdriver

import (
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"trellis/web/internal/browser"
)

func startChromium(dir string) (*Session, error) {
	binary, err := browser.Find()
	if err != nil {
		return nil, err
	}
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--disable-component-update", "--window-size=1280,1000",
		"--host-resolver-rules=" + browser.OnlyThisMachine, "--user-data-dir=" + dir,
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox")
	}
	driver := func(port string) *exec.Cmd { return exec.Command("chromedriver", "--port="+port) }
	return overHTTP(driver, "goog:chromeOptions", map[string]any{"binary": binary, "args": args})
}

// startWebKit needs a display, such as xvfb-run gives.
func startWebKit(dir string) (*Session, error) {
	driver := func(port string) *exec.Cmd {
		cmd := exec.Command("WebKitWebDriver", "--port="+port)
		cmd.Env = append(os.Environ(), "XDG_DATA_HOME="+dir, "XDG_CACHE_HOME="+dir, "WEBKIT_DISABLE_COMPOSITING_MODE=1")
		return cmd
	}
	binaries, _ := filepath.Glob("/usr/lib/*/webkit2gtk-*/MiniBrowser") // the pattern is valid
	binary := append(binaries, "MiniBrowser")[0]
	return overHTTP(driver, "webkitgtk:browserOptions", map[string]any{"binary": binary, "args": []string{"--automation"}})
}

// overHTTP starts a driver, and through it a browser with some options.
func overHTTP(driver func(port string) *exec.Cmd, capability string, options map[string]any) (*Session, error) {
	connection, stop, err := launch(driver)
	if err != nil {
		return nil, err
	}
	base := "http://" + connection.RemoteAddr().String() + "/session"
	connection.Close()
	var created struct{ SessionID string }
	wanted := map[string]any{"capabilities": map[string]any{"alwaysMatch": map[string]any{capability: options}}}
	if err := request(http.MethodPost, base, wanted, &created); err != nil {
		stop()
		return nil, err
	}
	base += "/" + created.SessionID
	return &Session{
		send: func(c command, parameters map[string]any, value any) error {
			return request(http.MethodPost, base+c.path, parameters, value)
		},
		Close: func() {
			_ = request(http.MethodDelete, base, nil, new(any)) // this ends the browser, if it still runs
			stop()
		},
	}, nil
}

func request(method, address string, parameters map[string]any, value any) error {
	var body []byte
	if parameters != nil {
		body, _ = json.Marshal(parameters) // plain values always encode
	}
	req, err := http.NewRequest(method, address, bytes.NewReader(body))
	if err != nil {
		return err
	}
	response, err := (&http.Client{Timeout: 2 * time.Minute}).Do(req)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)
	if err != nil {
		return err
	}
	return decode(answer, value)
}
