package main

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// gatherNotices writes the licences of the code built into the page, and into the command with it.
func gatherNotices() error {
	page, pageErr := modulesOf([]string{"GOOS=js", "GOARCH=wasm"}, "./cmd/wasm/...")
	// Windows has every module that the other systems have, and one more.
	command, commandErr := modulesOf([]string{"GOOS=windows", "GOARCH=amd64"}, "./cmd/trellis")
	if err := errors.Join(pageErr, commandErr); err != nil {
		return err
	}
	maps.Copy(command, page)
	return errors.Join(writeNotices("notices.txt", page), writeNotices("command-notices.txt", command))
}

// modulesOf returns the folder of each other module that some packages are built from, by its name and version.
func modulesOf(env []string, pattern string) (map[string]string, error) {
	const line = `{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}{{"\t"}}{{.Dir}}{{end}}{{end}}`
	listed, listErr := goOutput(env, "list", "-deps", "-f", line, pattern)
	toolchain, envErr := goOutput(nil, "env", "GOVERSION", "GOROOT")
	version, root, _ := strings.Cut(strings.TrimSpace(toolchain), "\n")
	modules := map[string]string{"The Go runtime and standard library, " + version: root}
	for module := range strings.Lines(listed) {
		if name, dir, found := strings.Cut(strings.TrimSpace(module), "\t"); found {
			modules[name] = dir
		}
	}
	return modules, errors.Join(listErr, envErr)
}

var noticeFile = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|patents)(\.(txt|md))?$`)

func writeNotices(name string, modules map[string]string) error {
	var text strings.Builder
	text.WriteString("Trellis is built with the software below, under these licences.\n")
	for _, module := range slices.Sorted(maps.Keys(modules)) {
		entries, err := os.ReadDir(modules[module])
		entries = slices.DeleteFunc(entries, func(entry os.DirEntry) bool { return !noticeFile.MatchString(entry.Name()) })
		if len(entries) == 0 {
			return errors.Join(fmt.Errorf("found no licence for %s", module), err)
		}
		fmt.Fprintf(&text, "\n\n%s\n%s\n", module, strings.Repeat("=", len(module)))
		for _, entry := range entries {
			notice, err := os.ReadFile(filepath.Join(modules[module], entry.Name()))
			if err != nil {
				return err
			}
			fmt.Fprintf(&text, "\n%s", notice)
		}
	}
	return write(name, []byte(text.String()))
}

func goOutput(env []string, args ...string) (string, error) {
	cmd := exec.Command("go", args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), env...), os.Stderr
	output, err := cmd.Output()
	return string(output), err
}
