/* Turns YAML as people save it into the plain UTF-8 that libyaml reads. */
#ifndef SPL_CONFIG_ENCODING_H
#define SPL_CONFIG_ENCODING_H

#include <sparseplan/plugin.h>

/* Stands for each byte that was not UTF-8. That does no harm in a comment. */
#define SPL_REPLACEMENT "\xef\xbf\xbd"

typedef struct spl_yaml_text {
    const char *bytes;
    size_t size;
    char *owned;   /* NULL while `bytes` are still the caller's; to be released with the host */
    bool replaced; /* it holds SPL_REPLACEMENT in place of other bytes */
} spl_yaml_text;

/* Decodes UTF-16 and UTF-32, drops a byte-order mark, and repairs what libyaml would refuse though
 * its meaning is plain. Every line keeps its number. False if there is no memory. */
bool spl_yaml_normalise(spl_yaml_text *text, spl_host *host);

#endif
