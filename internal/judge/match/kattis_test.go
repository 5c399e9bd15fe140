package match

import (
	"flag"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

var (
	validator = flag.String("kattis-validator", "", "the path of default_validator, built from Kattis/problemtools")
	pairs     = flag.Int("kattis-pairs", 3000, "how many pairs of texts it is asked about")
)

// kindredTokens are groups of tokens that are the same by some rule, or nearly so.
var kindredTokens = [][]string{
	{"yes", "YES", "Yes", "ye", "yess", "yes\x00", "yes\x00no", "\x00"},
	{"ä", "Ä", "\xe4", "\xc4", "[", "{", "@", "`", "k", "K", "\u212a", "\uFEFFk", "k\u00a0", "k\x85", "k\x1c"},
	{"1", "1.0", "+1", "01", "1.", "1e0", "10E-1", ".1e1", "1.0009", "1.0011", "0.999", "1x", "1f", "1,0", "1\x00", "0x1", "0X.8P1", "0b1", "1_0"},
	{"0", "-0", "0.001", "-0.0011", "1e-400", ".", "-", "+-0", "e0", "0x0"},
	{"1000000", "1e6", "1000999", "1001001", "999000", "0xF4240"},
	{"nan", "NaN", "-nan", "nan(1)", "inf", "INF", "infinity", "1e999", "1E999", "1e308"},
}

var separators = []string{" ", "\n", "\r\n", "\t", "\v", "\f", "  \n\n"}

// randomPair returns an answer, and an output that is mostly like it.
func randomPair(random *rand.Rand) (answer, output string) {
	pick := func(choices []string) string { return choices[random.IntN(len(choices))] }
	for range random.IntN(4) {
		group := kindredTokens[random.IntN(len(kindredTokens))]
		token := pick(group)
		answer += token + pick(separators)
		if random.IntN(2) == 0 {
			token = pick(group)
		}
		switch random.IntN(20) {
		case 0: // It is left out.
		case 1:
			output += token
		case 2:
			output += pick(separators) + token + " " + token
		default:
			output += token + pick(separators)
		}
	}
	return answer, output
}

func TestTokensAgreeWithKattis(t *testing.T) {
	if *validator == "" {
		t.Skip("-kattis-validator names the peer")
	}
	const exitAccepted, exitWrong = 42, 43
	folder := t.TempDir()
	answerFile := filepath.Join(folder, "answer")
	random, accepted := rand.New(rand.NewPCG(1, 2)), 0
	for i := range *pairs {
		answer, output := randomPair(random)
		if err := os.WriteFile(answerFile, []byte(answer), 0o666); err != nil {
			t.Fatal(err)
		}
		rule, args := Rule{Mode: Tokens, IgnoreCase: i%3 > 0}, []string{os.DevNull, answerFile, folder}
		if !rule.IgnoreCase {
			args = append(args, "case_sensitive")
		}
		if i%2 == 0 {
			rule.Tolerance = new(1e-3)
			args = append(args, "float_tolerance", strconv.FormatFloat(*rule.Tolerance, 'g', -1, 64))
		}
		peer := exec.CommandContext(t.Context(), *validator, args...)
		peer.Stdin = strings.NewReader(output)
		err := peer.Run()
		code := peer.ProcessState.ExitCode()
		if code != exitAccepted && code != exitWrong {
			t.Fatalf("the validator failed: %v", err)
		}
		if mismatch, _ := rule.Compare(strings.NewReader(answer), strings.NewReader(output)); (mismatch == nil) != (code == exitAccepted) {
			t.Errorf("%q against %q with %q: the validator exits with %d, and we find %v", answer, output, args[3:], code, mismatch)
		}
		if code == exitAccepted {
			accepted++
		}
	}
	t.Logf("%d of %d were accepted", accepted, *pairs)
	if accepted < *pairs/5 || accepted > *pairs*4/5 {
		t.Error("the pairs are too one-sided to tell much")
	}
}
