package wire

import (
	"strings"

	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

func mapSlice[From, To any](items []From, convert func(From) To) []To {
	var converted []To
	for _, item := range items {
		converted = append(converted, convert(item))
	}
	return converted
}

// keyOf reads a table of enumeration values backwards. An unknown value gives the zero key.
func keyOf[Key, Value comparable](table map[Key]Value, wanted Value) (found Key) {
	for key, value := range table {
		if value == wanted {
			return key
		}
	}
	return found
}

// ValidUTF8 makes text fit for a protobuf string, which has to be UTF-8.
func ValidUTF8(text string) string { return strings.ToValidUTF8(text, "\uFFFD") }

// EncodeLanguage describes a language and its optional calls.
func EncodeLanguage(language sdk.Language) *pb.Language {
	d := language.Describe()
	encoded := &pb.Language{Name: d.Name, Summary: d.Summary, Extensions: d.Extensions, Options: mapSlice(d.Options, encodeOption), AsciiOnly: d.ASCIIOnly}
	if _, ok := language.(sdk.Disassembler); ok {
		encoded.Capabilities = append(encoded.Capabilities, pb.Capability_CAPABILITY_DISASSEMBLE)
	}
	if _, ok := language.(sdk.Recogniser); ok {
		encoded.Capabilities = append(encoded.Capabilities, pb.Capability_CAPABILITY_RECOGNISE)
	}
	if _, ok := language.(sdk.Interactive); ok {
		encoded.Capabilities = append(encoded.Capabilities, pb.Capability_CAPABILITY_SESSION)
	}
	if _, ok := language.(sdk.Tracer); ok {
		encoded.Capabilities = append(encoded.Capabilities, pb.Capability_CAPABILITY_DEBUG, pb.Capability_CAPABILITY_FULL_DEBUG, pb.Capability_CAPABILITY_TRACE,
			pb.Capability_CAPABILITY_PROFILE)
	}
	if _, ok := language.(sdk.Analyser); ok {
		encoded.Capabilities = append(encoded.Capabilities, pb.Capability_CAPABILITY_ANALYSE)
	}
	if _, ok := language.(sdk.Compiler); ok {
		encoded.Capabilities = append(encoded.Capabilities, pb.Capability_CAPABILITY_COMPILE)
	}
	return encoded
}

// DecodeDescriptor reads what [EncodeLanguage] wrote, less the capabilities.
func DecodeDescriptor(l *pb.Language) sdk.Descriptor {
	return sdk.Descriptor{
		Name: l.GetName(), Summary: l.GetSummary(), Extensions: l.GetExtensions(),
		Options: mapSlice(l.GetOptions(), decodeOption), ASCIIOnly: l.GetAsciiOnly(),
	}
}

func encodeOption(o sdk.Option) *pb.Option {
	encoded := &pb.Option{Name: o.Name, Aliases: o.Aliases, Help: o.Help, DefaultValue: encodeValue(o.Default), Choices: o.Choices, Permission: o.Permission}
	if o.Range != nil {
		encoded.Range = &pb.Range{Min: o.Range.Min, Max: o.Range.Max}
	}
	return encoded
}

func decodeOption(o *pb.Option) sdk.Option {
	decoded := sdk.Option{Name: o.GetName(), Aliases: o.GetAliases(), Help: o.GetHelp(), Default: decodeValue(o.GetDefaultValue()), Choices: o.GetChoices(), Permission: o.GetPermission()}
	if bounds := o.GetRange(); bounds != nil {
		decoded.Range = &sdk.Range{Min: bounds.GetMin(), Max: bounds.GetMax()}
	}
	return decoded
}

func encodeValue(v sdk.Value) *pb.Value {
	switch v.Type() {
	case sdk.IntType:
		return &pb.Value{Value: &pb.Value_Number{Number: v.Int()}}
	case sdk.TextType:
		return &pb.Value{Value: &pb.Value_Text{Text: ValidUTF8(v.Text())}}
	case sdk.ListType:
		return &pb.Value{Value: &pb.Value_List{List: &pb.TextList{Items: mapSlice(v.List(), ValidUTF8)}}}
	}
	return &pb.Value{Value: &pb.Value_Flag{Flag: v.Bool()}}
}

func decodeValue(v *pb.Value) sdk.Value {
	switch v.GetValue().(type) {
	case *pb.Value_Number:
		return sdk.Int(v.GetNumber())
	case *pb.Value_Text:
		return sdk.Text(v.GetText())
	case *pb.Value_List:
		return sdk.List(v.GetList().GetItems()...)
	}
	return sdk.Bool(v.GetFlag())
}

// EncodeProgram addresses a program to a language.
func EncodeProgram(language string, p sdk.Program) *pb.Program {
	encoded := &pb.Program{
		Language: language, Name: []byte(p.Source.Name), Text: ValidUTF8(p.Source.Text),
		Options: map[string]*pb.Value{}, Sandbox: p.Sandbox, Folder: []byte(p.Folder),
	}
	for name, value := range p.Options {
		encoded.Options[name] = encodeValue(value)
	}
	return encoded
}

// DecodeProgram reads what [EncodeProgram] wrote, less the language.
func DecodeProgram(p *pb.Program) sdk.Program {
	decoded := sdk.Program{
		Source:  sdk.Source{Name: string(p.GetName()), Text: p.GetText()},
		Options: map[string]sdk.Value{}, Sandbox: p.GetSandbox(), Folder: string(p.GetFolder()),
	}
	for name, value := range p.GetOptions() {
		decoded.Options[name] = decodeValue(value)
	}
	return decoded
}
