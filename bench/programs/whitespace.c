// A plain interpreter of Whitespace 0.3, as the peer of examples/plugins/esorun-lang-whitespace:
//
//	whitespace FILE
//
// It parses the program and resolves its labels before it runs, and then switches on each instruction. Like the
// plugin it has 64-bit numbers, and checks for overflow and for a stack that is too short.
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum operation {
	PUSH, COPY, SLIDE, // these take a number
	LABEL, CALL, JUMP, JZ, JN, // and these a label
	DUP, SWAP, DROP, ADD, SUB, MUL, DIV, MOD, STORE, RETRIEVE, RET, END, PRINTC, PRINTN, READC, READN, OPERATIONS
};

static const char *const spellings[OPERATIONS] = {
	"SS", "STS", "STL",
	"LSS", "LST", "LSL", "LTS", "LTT",
	"SLS", "SLT", "SLL", "TSSS", "TSST", "TSSL", "TSTS", "TSTT", "TTS", "TTT", "LTL", "LLL", "TLSS", "TLST", "TLTS", "TLTT",
};

struct instruction {
	enum operation operation;
	int64_t operand; // a number, or the index of the instruction after a label
};

// These are no powers of two: arrays at such distances collide in the cache, which made a run up to three times as long.
enum { MAX_TOKENS = 4000000, STACK_SIZE = 1000000, HEAP_SIZE = 20000000 };

static char tokens[MAX_TOKENS];
static struct instruction code[MAX_TOKENS];
static int64_t stack[STACK_SIZE], heap[HEAP_SIZE];
static const struct instruction *returns[STACK_SIZE];

// The labels that are defined, and for each instruction the one that it names.
static struct label {
	const char *name;
	int64_t target;
} labels[MAX_TOKENS];
static const char *named[MAX_TOKENS];

static void require(int condition, const char *problem) {
	if (!condition) {
		fprintf(stderr, "whitespace: %s\n", problem);
		exit(1);
	}
}

static void read_tokens(const char *path) {
	FILE *file = fopen(path, "r");
	if (!file) {
		perror(path);
		exit(1);
	}
	size_t count = 0;
	for (int c = getc(file); c != EOF; c = getc(file)) {
		require(count + 1 < MAX_TOKENS, "the program is too long");
		if (c == ' ' || c == '\t' || c == '\n') {
			tokens[count++] = c == ' ' ? 'S' : c == '\t' ? 'T' : 'L';
		}
	}
	fclose(file);
}

static int64_t number(const char *digits) {
	require(*digits, "a number has no sign");
	int64_t value = 0;
	for (const char *digit = digits + 1; *digit; digit++) {
		require(value <= INT64_MAX / 2, "a number is too large");
		value = 2 * value + (*digit == 'T');
	}
	return *digits == 'T' ? -value : value;
}

static int compare_labels(const void *a, const void *b) {
	return strcmp(((const struct label *)a)->name, ((const struct label *)b)->name);
}

static void parse(void) {
	size_t count = 0, label_count = 0;
	for (char *next = tokens; next[0] && next[1];) {
		int operation = 0;
		while (strncmp(next, spellings[operation], strlen(spellings[operation])) != 0) {
			operation++;
			require(operation < OPERATIONS, "unknown instruction");
		}
		next += strlen(spellings[operation]);
		const char *operand = next;
		if (operation <= JN) {
			next += strcspn(next, "L");
			require(*next, "an operand has no end");
			*next++ = '\0';
		}
		if (operation == LABEL) {
			labels[label_count++] = (struct label){operand, (int64_t)count};
			continue;
		}
		named[count] = operation > LABEL && operation <= JN ? operand : NULL;
		code[count++] = (struct instruction){operation, operation <= SLIDE ? number(operand) : 0};
	}
	code[count].operation = END;

	qsort(labels, label_count, sizeof *labels, compare_labels);
	for (size_t i = 0; i < count; i++) {
		if (named[i]) {
			const struct label key = {named[i], 0};
			const struct label *found = bsearch(&key, labels, label_count, sizeof *labels, compare_labels);
			require(found != NULL, "undefined label");
			code[i].operand = found ? found->target : 0;
		}
	}
}

static int64_t *cell(int64_t address) {
	require(address >= 0 && address < HEAP_SIZE, "bad address");
	return &heap[address];
}

static int64_t floored_modulo(int64_t x, int64_t y) {
	require(y != 0, "division by zero");
	int64_t remainder = y == -1 ? 0 : x % y;
	return remainder != 0 && (remainder < 0) != (y < 0) ? remainder + y : remainder;
}

static int64_t floored_quotient(int64_t x, int64_t y) {
	require(y != 0 && (x != INT64_MIN || y != -1), "division by zero, or overflow");
	return x / y - (x % y != 0 && (x < 0) != (y < 0));
}

#define NEED(items) require(depth >= (items), "the stack is too short")
#define ROOM() require(depth < STACK_SIZE, "the stack is full")
#define TOP stack[depth - 1]

static void run(void) {
	int64_t depth = 0, calls = 0;
	for (const struct instruction *next = code;;) {
		const struct instruction *in = next++;
		int64_t value;
		switch (in->operation) {
		case PUSH: ROOM(); stack[depth++] = in->operand; break;
		case DUP: NEED(1); ROOM(); value = TOP; stack[depth++] = value; break;
		case COPY: require(in->operand >= 0 && in->operand < depth, "bad copy"); ROOM(); value = stack[depth - 1 - in->operand]; stack[depth++] = value; break;
		case SLIDE: require(in->operand >= 0 && in->operand < depth, "bad slide"); value = TOP; depth -= in->operand; TOP = value; break;
		case SWAP: NEED(2); value = TOP; TOP = stack[depth - 2]; stack[depth - 2] = value; break;
		case DROP: NEED(1); depth--; break;
		case ADD: NEED(2); value = stack[--depth]; require(!__builtin_add_overflow(TOP, value, &TOP), "overflow"); break;
		case SUB: NEED(2); value = stack[--depth]; require(!__builtin_sub_overflow(TOP, value, &TOP), "overflow"); break;
		case MUL: NEED(2); value = stack[--depth]; require(!__builtin_mul_overflow(TOP, value, &TOP), "overflow"); break;
		case DIV: NEED(2); value = stack[--depth]; TOP = floored_quotient(TOP, value); break;
		case MOD: NEED(2); value = stack[--depth]; TOP = floored_modulo(TOP, value); break;
		case STORE: NEED(2); depth -= 2; *cell(stack[depth]) = stack[depth + 1]; break;
		case RETRIEVE: NEED(1); TOP = *cell(TOP); break;
		case CALL: require(calls < STACK_SIZE, "too many calls"); returns[calls++] = next; next = &code[in->operand]; break;
		case RET: require(calls > 0, "a return without a call"); next = returns[--calls]; break;
		case JUMP: next = &code[in->operand]; break;
		case JZ: NEED(1); if (stack[--depth] == 0) next = &code[in->operand]; break;
		case JN: NEED(1); if (stack[--depth] < 0) next = &code[in->operand]; break;
		case PRINTC: NEED(1); putchar((int)stack[--depth]); break;
		case PRINTN: NEED(1); printf("%" PRId64, stack[--depth]); break;
		case READC: NEED(1); value = getchar(); *cell(stack[--depth]) = value == EOF ? 0 : value; break;
		case READN: NEED(1); require(scanf("%" SCNd64, cell(stack[--depth])) == 1, "expected a number"); break;
		default: return;
		}
	}
}

int main(int argc, char **argv) {
	require(argc == 2, "usage: whitespace FILE");
	read_tokens(argv[1]);
	parse();
	run();
	return 0;
}
