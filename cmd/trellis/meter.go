package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync/atomic"
	"time"
)

// A meter shows a batch's progress on one line of a terminal. It reads the
// input too, to know how much of it is done.
type meter struct {
	in    io.Reader
	size  int64
	read  atomic.Int64
	out   io.Writer
	live  bool
	shown time.Time
	width int
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	null, nullErr := os.Stat(os.DevNull)
	return err == nil && info.Mode()&os.ModeCharDevice != 0 && (nullErr != nil || !os.SameFile(info, null))
}

func (m *meter) Read(p []byte) (int, error) {
	n, err := m.in.Read(p)
	m.read.Add(int64(n))
	return n, err
}

func (m *meter) show(rows int) {
	if !m.live || time.Since(m.shown) < 100*time.Millisecond {
		return
	}
	line := fmt.Sprintf("%d rows done", rows)
	// A small file is read whole before much of it is priced.
	if m.size > 4<<20 {
		line += fmt.Sprintf(", %d%%", 100*m.read.Load()/m.size)
	}
	fmt.Fprint(m.out, "\r", line)
	m.shown, m.width = time.Now(), len(line)
}

func (m *meter) erase() {
	if m.width > 0 {
		fmt.Fprint(m.out, "\r", strings.Repeat(" ", m.width), "\r")
		m.width = 0
	}
}

func (m *meter) say(sentence string) {
	m.erase()
	fmt.Fprintln(m.out, sentence)
}
