package main

import (
	"io/fs"
	"os"
	"path"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

func readCatalog(t *testing.T) (fs.FS, map[string]language) {
	repository := os.DirFS("../..")
	languages, err := catalog(repository)
	if err != nil {
		t.Fatal(err)
	}
	byName := map[string]language{}
	for _, l := range languages {
		byName[l.Name] = l
	}
	return repository, byName
}

func exampleOf(l language, name string) (example, bool) {
	i := slices.IndexFunc(l.Examples, func(e example) bool { return e.Name == name })
	if i < 0 {
		return example{}, false
	}
	return l.Examples[i], true
}

// A built-in language has a folder of examples, so this also notices one that the playground lacks.
func TestCatalogHasEveryExample(t *testing.T) {
	repository, languages := readCatalog(t)
	outputs, _ := fs.Glob(repository, "examples/*/*.out")
	var missing []string
	for _, output := range outputs {
		if _, ok := exampleOf(languages[path.Base(path.Dir(output))], strings.TrimSuffix(path.Base(output), ".out")); !ok {
			missing = append(missing, output)
		}
	}
	if want := []string{"examples/intj/modules.out"}; !slices.Equal(missing, want) {
		t.Errorf("the catalog lacks %v, want only %v, which imports files", missing, want)
	}
}

func TestExamplesTakeTheirArgsFiles(t *testing.T) {
	_, languages := readCatalog(t)
	for _, test := range []struct {
		language, name, arguments string
		options                   map[string]string
	}{
		{"bf", "cell-width", "", map[string]string{"cell_bits": "16"}},
		{"just", "sort", "31 -4 15 9 2", map[string]string{}},
		{"justif", "hello.opp", "", map[string]string{"opp": "true", "defines": "NAME=Ada"}},
	} {
		if got, _ := exampleOf(languages[test.language], test.name); got.Arguments != test.arguments || !reflect.DeepEqual(got.Options, test.options) {
			t.Errorf("%s: got %q and %v", test.name, got.Arguments, got.Options)
		}
	}
}

func TestCatalogOffersNoPermission(t *testing.T) {
	_, languages := readCatalog(t)
	if got := languages["intj"].Options; len(got) != 2 || got[0].Name != "print_stack" || got[1].Name != "seed" {
		t.Errorf("got %+v", got)
	}
}

func TestDialectLeavesItsLanguageAlone(t *testing.T) {
	_, languages := readCatalog(t)
	commands := func(l language) string {
		return l.Options[slices.IndexFunc(l.Options, func(o option) bool { return o.Name == "commands" })].Default
	}
	if ook := languages["ook"]; ook.Base != "bf" || ook.Title != "Ook!" || !strings.HasPrefix(commands(ook), "Ook. Ook?\n") || commands(languages["bf"]) != "" {
		t.Errorf("got %+v", ook)
	}
}

func TestEveryLanguageHasAGuide(t *testing.T) {
	repository, languages := readCatalog(t)
	for _, l := range languages {
		if html, err := guide(repository, l); err != nil || !strings.HasPrefix(string(html), "<h3>"+l.Title+"</h3>\n<p>") {
			t.Errorf("%s: got %.80q, %v", l.Name, html, err)
		}
	}
}

func TestGuideIsTheOpeningOfAManual(t *testing.T) {
	repository := fstest.MapFS{
		"docs/a.md": {Data: []byte("# A\n\nSee [the `<b>` page](b.md).\n\n## Words\n\n## Options\n\nMore.\n")},
		"docs/b.md": {Data: []byte("# B\n")},
	}
	want := "<h3>A</h3>\n<p>See the <code>&lt;b&gt;</code> page.</p>\n<h4>Words</h4>\n"
	if got, err := guide(repository, language{Name: "a", Base: "a"}); string(got) != want || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
	if _, err := guide(repository, language{Name: "b", Base: "b"}); err == nil {
		t.Error("a manual without Options gave a guide")
	}
}
