package ir

// PrintNumber writes its first operand in decimal, and a newline.
var PrintNumber = Service{Name: "print_number", Run: printNumber}

// PrintByte writes the low byte of its first operand.
var PrintByte = Service{Name: "print_byte", Shortcut: WritesByte, Run: printByte}

func printNumber(rt Runtime, number, _ int64) (int64, error) {
	if err := rt.Console().PrintInt(number); err != nil {
		return 0, err
	}
	return 0, rt.Console().PrintByte('\n')
}

func printByte(rt Runtime, value, _ int64) (int64, error) {
	return 0, rt.Console().PrintByte(byte(value))
}
