package main

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
)

// check judges the file that holds a command's output.
type check func(output string) error

func prints(want string) check {
	return func(output string) error {
		got, err := os.ReadFile(output)
		if err == nil && string(got) != want {
			return fmt.Errorf("it printed %.100q, not %q", got, want)
		}
		return err
	}
}

// printsAmidBanner suits a peer that surrounds the program's output with its own.
func printsAmidBanner(want string) check {
	return func(output string) error {
		got, err := os.ReadFile(output)
		if err == nil && !strings.Contains(string(got), want) {
			return fmt.Errorf("it did not print %q, but %.500q", want, got)
		}
		return err
	}
}

func printsFile(want string) check {
	return func(output string) error {
		gotSum, gotErr := checksum(output)
		wantSum, wantErr := checksum(want)
		if err := errors.Join(gotErr, wantErr); err != nil || bytes.Equal(gotSum, wantSum) {
			return err
		}
		return fmt.Errorf("its output is not %s", want)
	}
}

// agreement returns a check for several commands to share: each must print what the first one did.
func agreement() check {
	var first []byte
	return func(output string) error {
		sum, err := checksum(output)
		if err != nil {
			return err
		}
		if first == nil {
			first = sum
		}
		if !bytes.Equal(sum, first) {
			return errors.New("its output differs from that of the row's first run")
		}
		return nil
	}
}

func checksum(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return hash.Sum(nil), err
}
