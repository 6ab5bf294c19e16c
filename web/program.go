package web

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"trellis/web/internal/compress"
)

// programNames are the page's WebAssembly programs. The first is needed for the first price.
var programNames = []string{"calculator", "files"}

// A program is one of them, as the build left it.
type program struct {
	name         string
	gzip, brotli []byte
	size         int // unpacked
	sha256       string
}

func loadProgram(name string, read func(name string) []byte) (program, error) {
	p := program{name: name, gzip: read(name + ".wasm.gz"), brotli: read(name + ".wasm.br")}
	wasm, err := compress.Gunzip(p.gzip)
	if err != nil {
		return p, fmt.Errorf("the embedded WebAssembly is damaged: %w", err)
	}
	p.size, p.sha256 = len(wasm), digest(wasm)
	return p, nil
}

func digest(data []byte) string {
	sum := sha256.Sum256(data)
	return base64.StdEncoding.EncodeToString(sum[:])
}

// tag is the element from which script/load.js learns of the program.
func (p program) tag(content string) string {
	return `<script type="text/plain" id="program-` + p.name + `">` + content + "</script>"
}

// partSize is how many bytes of a program go into each of its scripts.
const partSize = 120_000

// addProgram adds a program's files, and returns its tag.
//
// The file is in gzip, so that a host need not compress. A frame that may not
// fetch it takes the same bytes as scripts, in parts so that it can show progress.
func (s *Site) addProgram(p program, use use) string {
	f := newFile(p.gzip, use)
	// The page tells by its first bytes whether a program is still packed.
	f.proof, f.brotli, f.gzip = proof{SHA256: p.sha256}, func() []byte { return p.brotli }, nil
	name := s.addHashed(p.name, ".wasm.gz", f)
	var parts []string
	for part := range slices.Chunk(p.gzip, partSize) {
		partName := fmt.Sprintf("%s.%s.wasm.%d.js", p.name, f.hash[:nameHash], len(parts))
		script := newFile(partScript(partName, part), spare)
		script.immutable, script.brotli = true, nil
		s.files[partName], parts = script, append(parts, partName)
	}
	described, _ := json.Marshal(map[string]any{ // these always encode
		"file": name, "packed": len(p.gzip), "size": p.size, "sha256": p.sha256, "parts": parts,
	})
	return p.tag(string(described))
}

// A part is a script in UTF-16, which by its byte-order mark overrides whatever a host says of it. Each unit
// of its string is then two bytes of the program. One that a string cannot hold is written as escapeUnit, and
// itself with the top bit turned over. That adds 3% to the size, where base64 would add a third.
const escapeUnit, topBit = 0xE000, 0x8000

func partScript(name string, data []byte) []byte {
	units := utf16.Encode([]rune("\ufefftrellisParts[" + strconv.Quote(name) + `]="`))
	for pair := range slices.Chunk(data, 2) {
		var padded [2]byte
		copy(padded[:], pair)
		unit := binary.LittleEndian.Uint16(padded[:])
		if unit == escapeUnit || utf16.IsSurrogate(rune(unit)) || strings.ContainsRune("\n\r\"\\", rune(unit)) {
			units, unit = append(units, escapeUnit), unit^topBit
		}
		units = append(units, unit)
	}
	script, _ := binary.Append(nil, binary.LittleEndian, append(units, '"')) // units always encode
	return script
}
