package contract

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/esorun/esorun/sdk"
)

// Descriptor holds that a host can list the language, find its files and set its options.
func Descriptor(d sdk.Descriptor) error {
	if d.Name == "" || strings.Trim(d.Name, "abcdefghijklmnopqrstuvwxyz0123456789-_") != "" {
		return fmt.Errorf("the name %q must be lower-case letters, digits, '-' and '_'", d.Name)
	}
	if d.Summary == "" || strings.Contains(d.Summary, "\n") {
		return fmt.Errorf("the summary %q must be one line", d.Summary)
	}
	for i, extension := range d.Extensions {
		if slices.Contains(strings.Split(extension, "."), "") || strings.ContainsAny(extension, `/\* `) {
			return fmt.Errorf("the extension %q must be the end of a file's name, without the leading dot", extension)
		}
		if slices.Contains(d.Extensions[:i], extension) {
			return fmt.Errorf("the extension %q is listed twice", extension)
		}
	}
	isTaken := map[string]bool{}
	for _, option := range d.Options {
		for _, name := range append([]string{option.Name}, option.Aliases...) {
			if name == "" || strings.ContainsAny(name, "= \t\n") {
				return fmt.Errorf("-o KEY=VALUE cannot set an option named %q", name)
			}
			if isTaken[name] {
				return fmt.Errorf("two options are named %q", name)
			}
			isTaken[name] = true
		}
		if err := checkOption(option); err != nil {
			return fmt.Errorf("the option %s: %w", option.Name, err)
		}
	}
	return nil
}

func checkOption(option sdk.Option) error {
	switch typ := option.Default.Type(); {
	case option.Help == "":
		return errors.New("it has no Help")
	case option.Range != nil && typ != sdk.IntType:
		return errors.New("it has a Range, but its Default is no integer")
	case len(option.Choices) > 0 && typ != sdk.IntType && typ != sdk.TextType:
		return errors.New("it has Choices, but its Default is neither a string nor an integer")
	}
	if _, err := option.Accept(option.Default); err != nil {
		return fmt.Errorf("it refuses its own default, %v: %w", option.Default, err)
	}
	for _, choice := range option.Choices {
		if _, err := option.Parse(choice); err != nil {
			return fmt.Errorf("it refuses its own choice %q: %w", choice, err)
		}
	}
	return nil
}
