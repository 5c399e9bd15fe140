package justif

import (
	"strings"
	"unicode"
)

// hintForHash explains the '#' that code starts with, which JUSTIF has no use for.
func hintForHash(code string, isPreprocessed bool) string {
	const enableOPP = "OPP directives need --opp or a file named *." + oppExtension
	const noSign = "a comment needs no sign, since letters are whitespace"
	word := code[1 : len(code)-len(strings.TrimLeftFunc(code[1:], unicode.IsLetter))]
	switch spelling := spellInOPP(word); {
	case spelling != "" && isPreprocessed:
		return "OPP writes #" + word + " as " + spelling
	case spelling != "":
		return "OPP writes #" + word + " as " + spelling + "; " + enableOPP
	case !isPreprocessed:
		return enableOPP + "; " + noSign
	}
	return "an OPP directive starts its line with ##; " + noSign
}

// spellInOPP returns OPP's form of a directive of the C preprocessor, or "" for any other word.
func spellInOPP(directive string) string {
	switch directive {
	case "define":
		return "##:NAME BODY"
	case "undef":
		return "##-NAME"
	case "include":
		return `##<lib\.opp. for the file lib.opp`
	case "if", "ifdef":
		return "##~(~A|~A)|~(~A|~A), which holds if A is defined"
	case "ifndef":
		return "##~A|~A"
	case "elif":
		return "##@ and a condition"
	case "else":
		return "##@"
	case "endif":
		return "##."
	}
	return ""
}
