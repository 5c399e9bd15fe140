package opp

import (
	"path/filepath"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/esorun/esorun/sdk"
)

const includeMark = directiveMark + "<"

// An analysis is made again after each key, so these bound its names of files, and the length of a path to them.
const (
	maxOfferedPaths     = 10_000
	maxOfferedPathBytes = 4096
)

// offers returns the scopes that complete OPP's own words and the paths of includes. They serve a line in a
// dropped block too, since only a directive can end that.
func (a *analyser) offers() []sdk.Scope {
	startingLine, withinLine := sdk.Scope{Exclusive: true}, sdk.Scope{Exclusive: true}
	for _, word := range ownWords {
		symbol := sdk.Symbol{Name: directiveMark + string(word.sign), Class: sdk.ClassKeyword, Signature: word.form, Help: word.help}
		if startsPredefined(symbol.Name) {
			symbol.Class = sdk.ClassMacro
			withinLine.Symbols = append(withinLine.Symbols, symbol)
		}
		startingLine.Symbols = append(startingLine.Symbols, symbol)
	}

	paths := pathOffers{analyser: a, numbers: map[pathListing]int{}}
	end := -1
	for text := range strings.SplitSeq(a.files[0].Text, "\n") {
		end += len(text) + 1
		text = strings.TrimLeftFunc(text, unicode.IsSpace)
		whole := sdk.Span{Start: end - len(text), End: end}
		switch typed := strings.TrimRightFunc(text, unicode.IsSpace); {
		case strings.HasPrefix(text, includeMark):
			paths.add(within(whole, len(includeMark), len(text)-len(includeMark)))
		case typed == "#" || typed == directiveMark:
			startingLine.Offered = append(startingLine.Offered, within(whole, 0, len(typed)))
		default:
			withinLine.Offered = append(withinLine.Offered, bareMarks(text, whole)...)
		}
	}
	return append(paths.scopes, startingLine, withinLine)
}

// bareMarks returns each "##" of a line that no sign follows yet.
func bareMarks(text string, line sdk.Span) (marks []sdk.Span) {
	for rest, found := text, true; found; {
		if _, rest, found = strings.Cut(rest, directiveMark); found && (rest == "" || strings.IndexByte(" \t)\"?", rest[0]) >= 0) {
			marks = append(marks, within(line, len(text)-len(rest)-len(directiveMark), len(directiveMark)))
		}
	}
	return marks
}

// pathOffers has a scope for each folder that the path of an include leads through.
type pathOffers struct {
	*analyser
	scopes  []sdk.Scope
	numbers map[pathListing]int // in scopes
	listed  int
}

type pathListing struct {
	folder     string
	withHidden bool // names that start with a dot are left out until that is typed
}

// add offers at each name of a path what lies in the folder before it.
func (o *pathOffers) add(operand sdk.Span) {
	text, folder, name, nameStart := o.text(operand), "", "", 0
	for at := 0; at <= maxOfferedPathBytes && o.listed < maxOfferedPaths && o.ctx.Err() == nil; {
		plain, length := unescapeFirst(text[at:])
		if isHalfEscape := text[at:] == `\`; isHalfEscape || length > 0 && plain[0] != '/' {
			name, at = name+plain, at+length
			continue
		}
		o.offer(pathListing{filepath.Clean(folder), strings.HasPrefix(name, ".")}, within(operand, nameStart, at-nameStart))
		if at += length; length == 0 {
			return
		}
		folder, name, nameStart = folder+name+plain, "", at
	}
}

func (o *pathOffers) offer(listing pathListing, name sdk.Span) {
	number, isKnown := o.numbers[listing]
	if !isKnown {
		number, o.numbers[listing] = len(o.scopes), len(o.scopes)
		o.scopes = append(o.scopes, sdk.Scope{Symbols: o.list(listing), Exclusive: true})
	}
	o.scopes[number].Offered = append(o.scopes[number].Offered, name)
}

// list looks where [processor.find] does. A file's name comes with the dot that ends the directive.
func (o *pathOffers) list(listing pathListing) (symbols []sdk.Symbol) {
	if o.options.List == nil {
		return nil
	}
	for _, folder := range placesOf(listing.folder, o.files[0].Name) {
		for _, name := range o.options.List(folder) {
			canBeWritten := utf8.ValidString(name) && !strings.ContainsAny(name, "\\\r\n")
			if !canBeWritten || strings.HasPrefix(name, ".") && !listing.withHidden || o.listed == maxOfferedPaths {
				continue
			}
			if name = strings.ReplaceAll(name, ".", `\.`); !strings.HasSuffix(name, "/") {
				name += "."
			}
			symbols = append(symbols, sdk.Symbol{Name: name, Class: sdk.ClassModule})
			o.listed++
		}
	}
	return symbols
}
