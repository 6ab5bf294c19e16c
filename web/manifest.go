package web

import (
	"encoding/json"
	"fmt"
)

// addManifest adds what makes the page installable, and returns the tags that name it.
func (s *Site) addManifest() string {
	var icons []map[string]string
	addIcon := func(name string, size int, purpose string) string {
		f := newFile(icon(size, purpose == "maskable"), extra)
		f.brotli, f.gzip = nil, nil
		name = s.addHashed(name, ".png", f)
		icons = append(icons, map[string]string{
			"src": name, "sizes": fmt.Sprintf("%dx%[1]d", size), "type": "image/png", "purpose": purpose,
		})
		return name
	}
	small, full := addIcon("icon-192", 192, "any"), addIcon("icon-maskable", 512, "maskable")
	addIcon("icon-512", 512, "any")
	manifest, _ := json.Marshal(map[string]any{ // strings always encode
		"name": "Trellis", "short_name": "Trellis", "description": description, "start_url": "./", "scope": "./",
		"display": "standalone", "background_color": "#f6f7f9", "theme_color": "#0b63c5", "icons": icons,
	})
	// An installed app looks for its manifest where it first found it, so this name never changes.
	s.files["manifest.webmanifest"] = newFile(manifest, extra)
	return fmt.Sprintf(`<link rel="manifest" href="manifest.webmanifest"><link rel="icon" href="%s">`+
		`<link rel="apple-touch-icon" href="%s">`, small, full)
}
