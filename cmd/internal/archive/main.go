// Command archive packs a folder as .zip or .tar.gz, so that make dist needs no other tools.
//
// Usage: archive OUT DIR
package main

import (
	"archive/tar"
	"archive/zip"
	"compress/gzip"
	"errors"
	"log"
	"os"
	"strings"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: archive OUT.zip|OUT.tar.gz DIR")
	}
	if err := pack(os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func pack(name, dir string) error {
	out, err := os.Create(name)
	if err != nil {
		return err
	}
	if strings.HasSuffix(name, ".zip") {
		w := zip.NewWriter(out)
		return errors.Join(w.AddFS(os.DirFS(dir)), w.Close(), out.Close())
	}
	zipped := gzip.NewWriter(out)
	w := tar.NewWriter(zipped)
	return errors.Join(w.AddFS(os.DirFS(dir)), w.Close(), zipped.Close(), out.Close())
}
