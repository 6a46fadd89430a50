"""Where the library is. `make install` puts its whole path here."""

LIBRARY = "libsparseplan.so.1"
