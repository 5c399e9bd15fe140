package debugger

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/esorun/esorun/internal/debug"
	"github.com/esorun/esorun/internal/ui/report"
	"github.com/esorun/esorun/sdk"
)

const (
	listedLines      = 11
	listedCharacters = 100 // of each line
)

// list shows the lines around a place. Without one it shows those around the chosen frame, or goes on
// after its last listing.
func (d *debugger) list(argument string) error {
	return d.Interruptibly(func(ctx context.Context) error {
		from, err := d.listingStart(ctx, argument)
		if err != nil {
			return err
		}
		text, err := d.session.Text(ctx, from.File)
		if err != nil {
			return err
		}
		var lines []string
		number := 0
		for line := range strings.Lines(text) {
			if number++; number >= from.Line+listedLines {
				break
			} else if number >= from.Line {
				lines = append(lines, strings.TrimSuffix(line, "\n"))
			}
		}
		if len(lines) == 0 {
			d.unlisted = sdk.Position{}
			return usageErrorf("%s ends with line %d", from.File, number)
		}
		d.unlisted = sdk.Position{File: from.File, Line: from.Line + len(lines)}
		d.Say(d.drawListing(from, lines))
		return nil
	})
}

func (d *debugger) listingStart(ctx context.Context, argument string) (sdk.Position, error) {
	centre := d.framePosition()
	switch {
	case argument != "":
		place, err := parsePlace(argument)
		if err != nil {
			return sdk.Position{}, err
		}
		line := place.Line
		place.Line, place.Column = min(line, 1), 0 // A line needs no instruction to be listed.
		location, err := d.session.Locate(ctx, place)
		if err != nil {
			return sdk.Position{}, err
		}
		centre = sdk.Position{File: location.Position.File, Line: cmp.Or(line, location.Position.Line)}
	case d.unlisted.Line > 0:
		return d.unlisted, nil
	case centre.Line == 0:
		return d.listingStart(ctx, "1")
	}
	return sdk.Position{File: centre.File, Line: max(centre.Line-listedLines/2, 1)}, nil
}

// drawListing marks the line of the chosen frame with an arrow, and each that has a breakpoint with a star.
func (d *debugger) drawListing(from sdk.Position, lines []string) string {
	here, stops, width := d.framePosition(), d.session.Stops(), len(strconv.Itoa(from.Line+len(lines)-1))
	var text strings.Builder
	for i, line := range lines {
		isHere := func(at sdk.Position) bool { return at.File == from.File && at.Line == from.Line+i }
		star, arrow, column := " ", " ", 0
		if slices.ContainsFunc(stops, func(stop debug.Stop) bool { return isHere(stop.Position) }) {
			star = "*"
		}
		if isHere(here) {
			arrow, column = ">", here.Column
		}
		row := strings.TrimRight(fmt.Sprintf("%s%s%*d | %s", star, arrow, width+1, from.Line+i, around(line, column)), " ")
		if isHere(here) {
			row = d.Style().Highlight(row)
		}
		text.WriteString(row + "\n")
	}
	return text.String()
}

// around cuts a long line down to the part around a column.
func around(line string, column int) string {
	characters := []rune(line)
	from := max(min(column-listedCharacters/2, len(characters)-listedCharacters), 0)
	to := min(from+listedCharacters, len(characters))
	part := report.Escape(string(characters[from:to]))
	if from > 0 {
		part = "..." + part
	}
	if to < len(characters) {
		part += "..."
	}
	return part
}
