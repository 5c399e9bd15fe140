package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"testing"
	"time"
)

var (
	member = file{"bin/tool", 0o755, []byte("content")}
	date   = time.Date(2026, time.March, 4, 5, 6, 8, 0, time.UTC)
)

func must[Value any](value Value, err error) Value {
	if err != nil {
		panic(err)
	}
	return value
}

func checkMember(t *testing.T, name string, info fs.FileInfo, content io.Reader) {
	t.Helper()
	got := must(io.ReadAll(content))
	if name != "top/bin/tool" || info.Mode() != member.mode || !info.ModTime().Equal(date) || !bytes.Equal(got, member.content) {
		t.Errorf("got %s, %v, %v, %q", name, info.Mode(), info.ModTime(), got)
	}
}

func TestTarKeepsModeAndDate(t *testing.T) {
	packed := must(packTar("top", []file{member}, date))
	archive := tar.NewReader(must(gzip.NewReader(bytes.NewReader(packed))))
	header := must(archive.Next())
	checkMember(t, header.Name, header.FileInfo(), archive)
}

func TestZipKeepsModeAndDate(t *testing.T) {
	packed := must(packZip("top", []file{member}, date))
	first := must(zip.NewReader(bytes.NewReader(packed), int64(len(packed)))).File[0]
	checkMember(t, first.Name, first.FileInfo(), must(first.Open()))
}
