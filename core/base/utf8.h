/* Recognising UTF-8. */
#ifndef SPL_BASE_UTF8_H
#define SPL_BASE_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Whether the code point is within Unicode's range, and is not a surrogate. */
static inline bool spl_is_character(uint32_t code) {
    return code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
}

/* The bytes that a character takes in UTF-8. */
static inline size_t spl_utf8_encoded_size(uint32_t code) {
    return (size_t)1 + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
}

/* The bytes in the UTF-8 character at `text`, which is before `end`; 0 if it is not one. */
size_t spl_utf8_size(const char *text, const char *end);

#endif
