// Package webdriver drives Chromium, Firefox and WebKit alike, for the tests that must hold in all three.
package webdriver

import (
	"encoding/json"
	"fmt"
	"net"
	"os/exec"
	"strconv"
	"time"
)

// A Session is one browser with a new profile.
type Session struct {
	send  transport
	Close func()
}

// A command is one of WebDriver's, by its name in Firefox's Marionette and its path over HTTP.
type command struct{ name, path string }

// A transport sends a command and decodes the value that comes back.
type transport func(c command, parameters map[string]any, value any) error

// Browsers start a session in each engine. The folder is for its profile.
var Browsers = map[string]func(dir string) (*Session, error){
	"chromium": startChromium, "firefox": startFirefox, "webkit": startWebKit,
}

// Visit goes to an address and waits for it to load.
func (s *Session) Visit(address string) error {
	return s.send(command{"Navigate", "/url"}, map[string]any{"url": address}, new(any))
}

// Eval returns the value of a JavaScript expression, which may await.
func (s *Session) Eval(expression string) (value any, err error) {
	script := "const done = arguments[0]; (async () => (" + expression + "))()" +
		".then((value) => done({value}), (error) => done({thrown: String(error)}))"
	var result struct {
		Value  any
		Thrown string
	}
	err = s.send(command{"ExecuteAsyncScript", "/execute/async"},
		map[string]any{"script": script, "args": []any{}}, &result)
	if err == nil && result.Thrown != "" {
		err = fmt.Errorf("the page threw %s", result.Thrown)
	}
	return result.Value, err
}

// Enter sends later commands to a frame of the top page, or with −1 to that page.
func (s *Session) Enter(frame int) error {
	enter := command{"SwitchToFrame", "/frame"}
	err := s.send(enter, map[string]any{"id": nil}, new(any))
	if err != nil || frame < 0 {
		return err
	}
	return s.send(enter, map[string]any{"id": frame}, new(any))
}

// Type sends keys to the element that a selector finds.
func (s *Session) Type(selector, text string) error {
	return s.onElement(selector, command{"ElementSendKeys", "/value"}, map[string]any{"text": text})
}

// Click presses the element that a selector finds.
func (s *Session) Click(selector string) error {
	return s.onElement(selector, command{"ElementClick", "/click"}, map[string]any{})
}

func (s *Session) onElement(selector string, c command, parameters map[string]any) error {
	var element map[string]string
	query := map[string]any{"using": "css selector", "value": selector}
	if err := s.send(command{"FindElement", "/element"}, query, &element); err != nil {
		return err
	}
	id := element["element-6066-11e4-a52e-4f735466cecf"] // the key that the standard gives
	parameters["id"], c.path = id, "/element/"+id+c.path
	return s.send(c, parameters, new(any))
}

// decode reads a command's answer, which holds its value or its error.
func decode(answer []byte, value any) error {
	var failure struct {
		Value struct{ Error, Message string }
	}
	if json.Unmarshal(answer, &failure) == nil && failure.Value.Error != "" {
		return fmt.Errorf("%s: %s", failure.Value.Error, failure.Value.Message)
	}
	return json.Unmarshal(answer, &struct{ Value any }{value})
}

// launch starts a program that is to listen on a free port of this machine, and waits until it does.
func launch(program func(port string) *exec.Cmd) (connection net.Conn, stop func(), err error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, nil, err
	}
	address := listener.Addr().(*net.TCPAddr)
	listener.Close()
	cmd := program(strconv.Itoa(address.Port))
	if err := cmd.Start(); err != nil {
		return nil, nil, err
	}
	stop = func() {
		_ = cmd.Process.Kill() // it may have ended already
		_ = cmd.Wait()
	}
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(50 * time.Millisecond) {
		if connection, err = net.DialTCP("tcp", nil, address); err == nil {
			return connection, stop, nil
		}
	}
	stop()
	return nil, nil, err
}
