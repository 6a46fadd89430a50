/* Recognising UTF-8. */
#include "core/base/utf8.h"

size_t spl_utf8_size(const char *text, const char *end) {
    const unsigned char lead = (unsigned char)*text;
    if (lead < 0x80) {
        return 1;
    }
    const size_t size = (size_t)2 + (lead >= 0xe0) + (lead >= 0xf0);
    if (lead < 0xc0 || lead >= 0xf8 || (size_t)(end - text) < size) {
        return 0;
    }
    uint32_t code = lead & (0x7fU >> size);
    for (size_t i = 1; i < size; i++) {
        if (((unsigned char)text[i] & 0xc0) != 0x80) {
            return 0;
        }
        code = code << 6 | ((unsigned char)text[i] & 0x3f);
    }
    return spl_is_character(code) && spl_utf8_encoded_size(code) == size ? size : 0;
}
