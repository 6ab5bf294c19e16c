package webdriver

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

// firefoxSettings keep the browser on this machine: all else goes to a proxy that is not there.
const firefoxSettings = `user_pref("marionette.port", %s);
user_pref("network.proxy.type", 1);
user_pref("network.proxy.http", "127.0.0.1");
user_pref("network.proxy.http_port", 9);
user_pref("network.proxy.ssl", "127.0.0.1");
user_pref("network.proxy.ssl_port", 9);
user_pref("network.proxy.failover_direct", false);
user_pref("network.proxy.allow_bypass", false);
`

// startFirefox speaks Marionette, the browser's own form of WebDriver, since Debian has no geckodriver.
func startFirefox(dir string) (*Session, error) {
	connection, stop, err := launch(func(port string) *exec.Cmd {
		cmd := exec.Command("firefox-esr", "--headless", "--marionette", "--no-remote",
			"--window-size=1280,1000", "--profile", dir)
		if err := os.WriteFile(filepath.Join(dir, "user.js"), fmt.Appendf(nil, firefoxSettings, port), 0o600); err != nil {
			cmd.Err = err
		}
		return cmd
	})
	if err != nil {
		return nil, err
	}
	m := &marionette{connection, bufio.NewReader(connection)}
	session := &Session{
		send: func(c command, parameters map[string]any, value any) error {
			return m.call("WebDriver:"+c.name, parameters, value)
		},
		Close: func() {
			if m.call("Marionette:Quit", map[string]any{}, new(any)) == nil {
				_, _ = io.Copy(io.Discard, m.reader) // until it has gone
			}
			connection.Close()
			stop()
		},
	}
	if _, err = m.read(); err == nil { // its greeting
		err = m.call("WebDriver:NewSession", map[string]any{}, new(any))
	}
	if err != nil {
		session.Close()
		return nil, err
	}
	return session, nil
}

// A marionette exchanges JSON messages, each after its length and a colon.
type marionette struct {
	connection net.Conn
	reader     *bufio.Reader
}

func (m *marionette) read() ([]byte, error) {
	var size int
	if _, err := fmt.Fscanf(m.reader, "%d:", &size); err != nil {
		return nil, err
	}
	message := make([]byte, size)
	_, err := io.ReadFull(m.reader, message)
	return message, err
}

func (m *marionette) call(name string, parameters map[string]any, value any) error {
	message, _ := json.Marshal([]any{0, 1, name, parameters}) // plain values always encode
	if err := m.connection.SetDeadline(time.Now().Add(2 * time.Minute)); err != nil {
		return err
	}
	if _, err := fmt.Fprintf(m.connection, "%d:%s", len(message), message); err != nil {
		return err
	}
	answer, err := m.read()
	if err != nil {
		return err
	}
	var parts [4]json.RawMessage // its kind, its number, an error and a result
	if err := json.Unmarshal(answer, &parts); err != nil {
		return err
	}
	if string(parts[2]) != "null" {
		return fmt.Errorf("%s: %.300s", name, parts[2])
	}
	return decode(parts[3], value)
}
