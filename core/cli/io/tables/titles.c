/* Taking a title apart into its words, and finding what they mean together. */
#include "core/cli/io/tables/titles.h"

#include "core/cli/io/tables/vocabulary.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_WORD = 64, GLUED_LIMIT = 4, W_AXIS = 3 };

/* A run of letters or of digits, in lower case. */
typedef struct token {
    char text[LONGEST_WORD + 1];
    size_t size;
    bool is_bracketed;
} token;

typedef struct scanner {
    const char *at;
    const char *end;
    size_t depth; /* of brackets */
} scanner;

static bool is_letter(char byte) {
    return isalpha((unsigned char)byte) || (unsigned char)byte > 0x7F;
}

/* A word ends where letters meet digits or signs, and at a capital as in startX or XStart. */
static bool ends_word(const char *at, const char *end) {
    const unsigned char last = (unsigned char)at[-1];
    const unsigned char next = (unsigned char)at[0];
    if (isdigit(last) || !is_letter(*at)) {
        return !isdigit(last) || !isdigit(next);
    }
    return next == 0xC2 || (next == 0xB0 && last < 0x80) ||
           (isupper(next) && (islower(last) || (at + 1 < end && islower((unsigned char)at[1]))));
}

static bool next_token(scanner *scan, token *word) {
    for (; scan->at < scan->end; scan->at++) {
        if (strncmp(scan->at, "\xC2\xA0", 2) == 0) {
            scan->at++;
        } else if (is_letter(*scan->at) || isdigit((unsigned char)*scan->at)) {
            break;
        }
        scan->depth += *scan->at == '(' || *scan->at == '[';
        scan->depth -= scan->depth > 0 && (*scan->at == ')' || *scan->at == ']');
    }
    *word = (token){.is_bracketed = scan->depth > 0};
    while (scan->at < scan->end && (word->size == 0 || !ends_word(scan->at, scan->end))) {
        if (word->size < LONGEST_WORD) {
            word->text[word->size++] = (char)tolower((unsigned char)*scan->at);
        }
        scan->at++;
    }
    return word->size > 0;
}

static bool is_role(cli_word word) {
    return word.kind == CLI_WORD_START || word.kind == CLI_WORD_GOAL;
}

static bool is_quantity(cli_word word) {
    return word.kind == CLI_WORD_AXIS || word.kind == CLI_WORD_HEADING;
}

static bool is_unit(cli_word word) {
    return word.kind == CLI_WORD_ANGLE_UNIT || word.kind == CLI_WORD_METRE ||
           word.kind == CLI_WORD_LENGTH_UNIT;
}

/* Words that were written as one, such as "goalx" or "syaw". */
typedef struct glued_words {
    cli_word words[GLUED_LIMIT];
    size_t count;
    bool has_role;
    bool has_quantity;
    bool has_letter; /* one of them is a single letter */
} glued_words;

/* Single letters spell many words by chance, so they count only beside an axis or a heading. */
static bool unglue(const char *text, size_t size, glued_words *found) {
    if (size == 0) {
        return found->has_quantity || !found->has_letter;
    }
    for (size_t length = size; length > 0 && found->count < GLUED_LIMIT; length--) {
        const cli_word word = cli_look_up(text, length);
        const bool fits = is_role(word)       ? !found->has_role
                          : is_quantity(word) ? !found->has_quantity
                          : is_unit(word)     ? found->has_quantity
                                              : length > 1 || !found->has_quantity;
        if (!fits || word.kind == CLI_WORD_UNKNOWN || word.kind == CLI_WORD_PROSE) {
            continue;
        }
        glued_words tried = *found;
        tried.words[tried.count++] = word;
        tried.has_role |= is_role(word);
        tried.has_quantity |= is_quantity(word);
        tried.has_letter |= length == 1;
        if (unglue(text + length, size - length, &tried)) {
            *found = tried;
            return true;
        }
    }
    return false;
}

/* What the words of a title have said so far. */
typedef struct title_reading {
    cli_title title;
    unsigned kinds;    /* a bit for each kind of word */
    unsigned axes;     /* and for each axis */
    unsigned roles[2]; /* and for each role, from whole words and from single letters */
    double vagueness;  /* the least of any word for a heading */
    bool is_rate;
} title_reading;

static bool has(const title_reading *read, cli_word_kind kind) { return read->kinds >> kind & 1; }

static bool has_quantity(const title_reading *read) {
    return read->axes || has(read, CLI_WORD_HEADING) || has(read, CLI_WORD_ROTATION);
}

static void note_stranger(title_reading *read, const token *word) {
    read->title.strangers += !word->is_bracketed;
    for (size_t i = 0; i < word->size; i++) {
        read->title.family = 31 * read->title.family + (unsigned char)word->text[i];
    }
}

static void note_unit(cli_title *title, cli_word word) {
    title->has_unit = true;
    if (word.kind == CLI_WORD_ANGLE_UNIT) {
        title->angle_unit = word.value;
    } else {
        title->is_foreign_length = word.kind == CLI_WORD_LENGTH_UNIT;
    }
}

static void note_word(title_reading *read, cli_word word, bool is_abbreviated) {
    read->kinds |= 1U << word.kind;
    if (is_role(word)) {
        read->roles[is_abbreviated] |= word.kind == CLI_WORD_START ? CLI_START : CLI_GOAL;
    } else if (word.kind == CLI_WORD_AXIS) {
        read->axes |= 1U << (unsigned)word.value;
    } else if (word.kind == CLI_WORD_HEADING || word.kind == CLI_WORD_ROTATION) {
        read->vagueness = word.value < read->vagueness ? word.value : read->vagueness;
    } else if (is_unit(word)) {
        note_unit(&read->title, word);
    }
}

static bool spells(const token *word, const char *text) { return strcmp(word->text, text) == 0; }

static void note_token(title_reading *read, const token *word, bool is_last) {
    if (isdigit((unsigned char)*word->text)) {
        read->title.number = 0;
        for (size_t i = 0; i < word->size; i++) {
            read->title.number = 10 * read->title.number + (uint32_t)(word->text[i] - '0');
        }
        read->title.number++;
        return;
    }
    if (read->title.has_unit && (spells(word, "s") || spells(word, "sec"))) {
        read->is_rate = true;
        return;
    }
    if (spells(word, "in") && !is_last) {
        return; /* as in "x in mm" */
    }
    const cli_word whole = cli_look_up(word->text, word->size);
    const bool is_aside =
        word->is_bracketed && has_quantity(read) && !is_unit(whole) && !is_role(whole);
    glued_words glued = {0};
    if (spells(word, "px") && !has_quantity(read) && !word->is_bracketed) {
        note_word(read, cli_look_up("x", 1), true);
    } else if (!is_aside && whole.kind != CLI_WORD_UNKNOWN) {
        note_word(read, whole, word->size == 1);
        if (whole.kind == CLI_WORD_LABEL || whole.kind == CLI_WORD_PROSE) {
            note_stranger(read, word);
        }
    } else if (!is_aside && unglue(word->text, word->size, &glued)) {
        for (size_t i = 0; i < glued.count; i++) {
            note_word(read, glued.words[i], true);
        }
    } else {
        note_stranger(read, word);
    }
}

static cli_quantity quantity_of(const title_reading *read) {
    const bool turns = has(read, CLI_WORD_QUATERNION) || has(read, CLI_WORD_ROTATION);
    const bool moves = has(read, CLI_WORD_VELOCITY) || read->is_rate;
    /* Beside another axis, w is the world's frame. */
    const unsigned axes = read->axes == 1U << W_AXIS ? read->axes : read->axes & ~(1U << W_AXIS);
    if (has(read, CLI_WORD_OTHER) || (axes & (axes - 1))) {
        return CLI_NO_QUANTITY;
    }
    const unsigned axis = axes ? (unsigned)__builtin_ctz(axes) : 0;
    /* A turn about z that has a unit of angle is no part of a quaternion. */
    if (has(read, CLI_WORD_HEADING) ||
        (has(read, CLI_WORD_ROTATION) && (!axes || read->title.angle_unit > 0))) {
        return moves || (axes && axis < 2) ? CLI_NO_QUANTITY : CLI_HEADING;
    }
    if (!axes || (moves && (turns || axis == W_AXIS))) {
        return CLI_NO_QUANTITY;
    }
    return (cli_quantity)((turns || axis == W_AXIS ? CLI_QX : moves ? CLI_VX : CLI_X) + axis);
}

cli_title cli_read_title(cli_field field) {
    title_reading read = {.vagueness = LONGEST_WORD};
    scanner scan = {field.bytes, field.bytes + field.size, 0};
    token words[2];
    size_t count = 0;
    bool more = next_token(&scan, &words[0]);
    const bool is_time = spells(&words[0], "t");
    for (; more; count++) {
        more = next_token(&scan, &words[(count + 1) % 2]);
        note_token(&read, &words[count % 2], !more);
    }
    cli_title *title = &read.title;
    const unsigned roles = read.roles[0] ? read.roles[0] : read.roles[1];
    title->role = roles == (CLI_START | CLI_GOAL) ? CLI_NO_ROLE : (cli_role)roles;
    title->quantity = quantity_of(&read);
    title->vagueness = title->quantity == CLI_HEADING ? (uint32_t)read.vagueness : 0;
    title->is_prose = has(&read, CLI_WORD_PROSE);
    title->is_label = !has_quantity(&read) && (count == 0 || has(&read, CLI_WORD_LABEL) || is_time);
    return *title;
}

/* The letters and digits before any bracket or comma, in lower case. */
static token squeeze(const char *at, const char *end) {
    token word = {0};
    for (; at < end && !strchr("([,", *at) && word.size < LONGEST_WORD; at++) {
        if (isalnum((unsigned char)*at)) {
            word.text[word.size++] = (char)tolower((unsigned char)*at);
        }
    }
    return word;
}

bool cli_title_is_named(cli_field field, const char *name, cli_role *role) {
    const token title = squeeze(field.bytes, field.bytes + field.size);
    const token wanted = squeeze(name, name + strlen(name));
    if (title.size < wanted.size) {
        return false;
    }
    const size_t spare = title.size - wanted.size;
    const bool ends = strcmp(title.text + spare, wanted.text) == 0;
    if (!ends && strncmp(title.text, wanted.text, wanted.size) != 0) {
        return false;
    }
    const cli_word rest = cli_look_up(ends ? title.text : title.text + wanted.size, spare);
    *role = !is_role(rest) ? CLI_NO_ROLE : rest.kind == CLI_WORD_START ? CLI_START : CLI_GOAL;
    return spare == 0 || is_role(rest);
}

cli_title cli_read_stated_units(const char *line) {
    cli_title stated = {0};
    scanner scan = {line, line + strcspn(line, "\n"), 0};
    bool lists_units = false;
    bool follows_in = false;
    bool conflicts = false;
    for (token word; next_token(&scan, &word); follows_in = spells(&word, "in")) {
        const cli_word meaning = cli_look_up(word.text, word.size);
        if (is_unit(meaning) && !spells(&word, "in") &&
            (lists_units || follows_in || word.is_bracketed)) {
            conflicts |= meaning.kind == CLI_WORD_ANGLE_UNIT && stated.angle_unit > 0 &&
                         stated.angle_unit != meaning.value;
            note_unit(&stated, meaning);
        }
        lists_units |= spells(&word, "unit") || spells(&word, "units");
    }
    stated.angle_unit = conflicts ? 0 : stated.angle_unit;
    return stated;
}

cli_title cli_read_unit(cli_field field) {
    cli_title unit = {0};
    scanner scan = {field.bytes, field.bytes + field.size, 0};
    token word;
    if (next_token(&scan, &word) && is_unit(cli_look_up(word.text, word.size))) {
        note_unit(&unit, cli_look_up(word.text, word.size));
    }
    return unit;
}
