ACLOCAL_AMFLAGS = -I m4

plugindir = $(libdir)/sparseplan

AM_CPPFLAGS = -D_POSIX_C_SOURCE=200809L -I$(top_srcdir)/core/include -I$(top_srcdir)
WARNINGS = -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes
# Fused multiply-adds would make results differ from one processor to the next.
COMMON_CFLAGS = -std=c17 -fvisibility=hidden -ffp-contract=off -fno-math-errno $(WERROR)
AM_CFLAGS = $(COMMON_CFLAGS) $(WARNINGS)
PLUGIN_LDFLAGS = -module -avoid-version -shared -Wl,--version-script=$(srcdir)/plugins/exports.map

TEST_CFLAGS = $(COMMON_CFLAGS) -Wall -Wextra $(CRITERION_CFLAGS)
AM_TESTS_ENVIRONMENT = \
	export SPARSEPLAN_PLUGIN_PATH='$(abs_builddir)/.libs' \
	SPARSEPLAN='$(abs_builddir)/sparseplan' \
	SPARSEPLAN_PLUGINS='$(plugin_LTLIBRARIES:.la=)' \
	SPARSEPLAN_SOURCE='$(abs_srcdir)' \
	PYTHON='$(PYTHON)' CC='$(CC)' CXX='$(CXX)' CFLAGS='$(CFLAGS) $(LDFLAGS)';

# Each folder's fragment adds to these. Plugins are built at the top, so that .libs holds them all.
bin_PROGRAMS =
EXTRA_PROGRAMS =
check_PROGRAMS =
check_LTLIBRARIES =
noinst_LTLIBRARIES =
plugin_LTLIBRARIES =
dist_man_MANS =
TESTS =
CLEANFILES = $(EXTRA_PROGRAMS)
EXTRA_DIST = .ci .clang-format .clang-tidy .flake8 CONTRIBUTING.md docs mypy.ini \
	plugins/exports.map quickstart tests/tally

# The tests link the core's insides; the installed library exports only the embedding API.
noinst_LTLIBRARIES += libcore.la
libcore_la_SOURCES =
libcore_la_CPPFLAGS = $(AM_CPPFLAGS) $(YAML_CFLAGS) -DSPL_PLUGIN_DIR='"$(plugindir)"'
libcore_la_LIBADD = libgeometry.la $(YAML_LIBS) -ldl -lm

lib_LTLIBRARIES = libsparseplan.la
libsparseplan_la_SOURCES =
libsparseplan_la_LIBADD = libcore.la
libsparseplan_la_LDFLAGS = -version-info 2:0:1 -no-undefined

pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = sparseplan.pc

# Plugins are opened by dlopen(), so libtool's records of them are only clutter. Without those,
# libtool cannot uninstall them.
install-data-hook:
	cd '$(DESTDIR)$(plugindir)' && rm -f $(plugin_LTLIBRARIES)

uninstall-local:
	for plugin in $(plugin_LTLIBRARIES:.la=.so); do rm -f '$(DESTDIR)$(plugindir)'/$$plugin; done

EXTRA_DIST += tests/host/installed tests/support/global_planner.txt tests/support/kit.sh
installcheck-local:
	PKG_CONFIG_PATH='$(pkgconfigdir)' SPARSEPLAN='$(bindir)/sparseplan' CC='$(CC)' \
	PYTHON='$(PYTHON)' CFLAGS='$(CFLAGS) $(LDFLAGS)' '$(abs_srcdir)/tests/host/installed'

include core/include/local.am
include core/base/local.am
include core/geometry/local.am
include core/config/local.am
include core/host/local.am
include core/planner/local.am
include core/planner/graphs/bends/local.am
include core/planner/graphs/contact/local.am
include core/planner/graphs/cost_grid/local.am
include core/planner/graphs/lattice/local.am
include core/planner/graphs/primitives/local.am
include core/planner/graphs/subproblems/local.am
include core/planner/graphs/visibility2d/local.am
include core/planner/graphs/visibility3d/local.am
include core/planner/refine/local.am
include core/planner/scene/local.am
include core/planner/search/local.am
include core/cli/local.am
include models/local.am
include plugins/searchers/local.am
include plugins/sensors/local.am
include python/local.am
include configs/local.am
include examples/local.am
include man/local.am
include bench/local.am

if HAVE_CRITERION
include tests/support/local.am
include tests/abi/local.am
include tests/cli/local.am
include tests/conformance/local.am
include tests/differential/local.am
include tests/fuzz/local.am
include tests/geometry/local.am
include tests/host/local.am
include tests/layout/local.am
include tests/manual/local.am
include tests/models/local.am
include tests/paper/local.am
include tests/planner/local.am
include tests/python/local.am
include tests/refine/local.am
include tests/searchers/local.am
include tests/sensors/local.am
else
check-local:
	@echo 'The tests need Criterion (Debian: libcriterion-dev). Install it and configure again.' >&2
	@exit 1
endif
