/* The limits on what the core reads. sparseplan(5) states them. */
#ifndef SPL_CONFIG_LIMITS_H
#define SPL_CONFIG_LIMITS_H

enum {
    SPL_FILE_LIMIT = 1024 << 20, /* bytes in a file that a plugin reads */
    SPL_YAML_LIMIT = 256 << 20,  /* bytes in a YAML file */
    SPL_ITEM_LIMIT = 12000000,   /* list items and map entries in a YAML file */
    SPL_ALIAS_LIMIT = 1000000,   /* values that a YAML file's aliases stand for */
    SPL_NESTING_LIMIT = 32,      /* lists and maps within each other */
    SPL_SENSOR_LIMIT = 16,       /* sensors in a list */
    SPL_FOOTPRINT_LIMIT = 256,   /* vertices */
    SPL_PADDED_LIMIT = 2048,     /* vertices of a footprint with its padding */
    SPL_PARAM_LIMIT = 256        /* parameters that a plugin declares */
};

/* The largest size of any coordinate or length. */
#define SPL_COORDINATE_LIMIT 1e12

#endif
