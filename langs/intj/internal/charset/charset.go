// Package charset decodes a stream that names its encoding, as the response to a request does. It is apart from
// package textfile, which every language uses, because its tables take half a megabyte even when compressed.
package charset

import (
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/esorun/esorun/internal/text/textfile"
)

// NewReader is [textfile.NewDeclaredReader] for the charset parameter of a Content-Type header. An empty or
// unknown one is ignored.
func NewReader(r io.Reader, charset string) io.Reader {
	return textfile.NewDeclaredReader(r, encodingOf(charset))
}

// encodingOf returns the encoding that browsers take a charset's name for, or nil if the text must tell. It
// knows the usual names of the encodings of the WHATWG Encoding Standard, and UTF-32.
//
// Package htmlindex has such a table, but builds its maps, and those of package language, whenever the
// process starts.
func encodingOf(charset string) encoding.Encoding {
	name := strings.NewReplacer("-", "", "_", "", " ", "").Replace(strings.ToLower(charset))
	switch name {
	case "utf8", "usascii", "ascii":
		return textfile.LenientUTF8{}
	case "utf16le":
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case "utf16be":
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case "utf32le":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case "utf32be":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case "shiftjis", "sjis", "xsjis", "windows31j", "ms932", "cp932":
		return japanese.ShiftJIS
	case "eucjp", "xeucjp":
		return japanese.EUCJP
	case "iso2022jp":
		return japanese.ISO2022JP
	case "euckr", "ksc56011987", "ksc5601", "windows949", "cp949":
		return korean.EUCKR
	case "gb18030", "gbk", "xgbk", "gb2312", "cp936":
		return simplifiedchinese.GB18030
	case "big5", "big5hkscs", "cp950":
		return traditionalchinese.Big5
	}
	return codePageOf(name)
}

// codePageOf is encodingOf for the encodings with one byte for each character.
func codePageOf(name string) encoding.Encoding {
	switch name {
	case "windows1250", "cp1250":
		return charmap.Windows1250
	case "windows1251", "cp1251":
		return charmap.Windows1251
	case "windows1252", "cp1252", "iso88591", "latin1":
		return charmap.Windows1252
	case "windows1253", "cp1253":
		return charmap.Windows1253
	case "windows1254", "cp1254", "iso88599", "latin5":
		return charmap.Windows1254
	case "windows1255", "cp1255":
		return charmap.Windows1255
	case "windows1256", "cp1256":
		return charmap.Windows1256
	case "windows1257", "cp1257":
		return charmap.Windows1257
	case "windows1258", "cp1258":
		return charmap.Windows1258
	case "windows874", "cp874", "iso885911", "tis620":
		return charmap.Windows874
	case "iso88592", "latin2":
		return charmap.ISO8859_2
	case "iso88593", "latin3":
		return charmap.ISO8859_3
	case "iso88594", "latin4":
		return charmap.ISO8859_4
	case "iso88595":
		return charmap.ISO8859_5
	case "iso88596":
		return charmap.ISO8859_6
	case "iso88597":
		return charmap.ISO8859_7
	case "iso88598", "iso88598i":
		return charmap.ISO8859_8
	case "iso885910", "latin6":
		return charmap.ISO8859_10
	case "iso885913":
		return charmap.ISO8859_13
	case "iso885914":
		return charmap.ISO8859_14
	case "iso885915", "latin9":
		return charmap.ISO8859_15
	case "iso885916":
		return charmap.ISO8859_16
	case "koi8r", "koi8":
		return charmap.KOI8R
	case "koi8u":
		return charmap.KOI8U
	case "ibm866", "cp866":
		return charmap.CodePage866
	case "macintosh", "xmacroman":
		return charmap.Macintosh
	case "xmaccyrillic":
		return charmap.MacintoshCyrillic
	}
	return nil
}
